/** The fluxes of the Euler equations. */
import { add, div, max, mul, neg, sqrt, square, sub, zero, type Scalar } from '../../symbolic/scalar.ts';
import { dot, minus, scaled, trace, type Tensor, type Vector } from '../../symbolic/tensor.ts';
import { primitives, specificGradients, type Gas, type Local, type State } from './gas.ts';

/** Through a surface with this normal, of any length. */
export function eulerFlux(gas: Gas, state: State, normal: Vector): Vector {
  const { velocity, pressure } = primitives(gas, state);
  const speed = dot(velocity, normal);
  const pushed = [zero, normal[0], normal[1], speed];
  return state.map((quantity, k) => add(mul(speed, quantity), mul(pressure, pushed[k] ?? zero)));
}

/** Wave speeds are rounded off below these shares of the speed of sound, which also bars expansion shocks. */
const rounding = { acoustic: 0.05, convective: 0.01 };

/** Roe (1981), along a unit normal from `left` to `right`, through a surface that advances at `sweep`. */
export function roeFlux(gas: Gas, left: State, right: State, normal: Vector, sweep: Scalar): Vector {
  const [a, b] = [primitives(gas, left), primitives(gas, right)];
  const ratio = sqrt(div(b.density, a.density));
  const mean = (x: Scalar, y: Scalar): Scalar => div(add(x, mul(ratio, y)), add(1, ratio));
  const density = mul(ratio, a.density);
  const velocity = a.velocity.map((own, k) => mean(own, b.velocity[k]));
  const [enthalpy, kinetic] = [mean(a.enthalpy, b.enthalpy), mul(0.5, dot(velocity, velocity))];
  const soundSquared = mul(gas.gamma - 1, sub(enthalpy, kinetic));
  const [sound, speed] = [sqrt(soundSquared), dot(velocity, normal)];
  const size = (wave: Scalar, share: number): Scalar =>
    sqrt(add(square(wave), mul(share ** 2, soundSquared)));
  const relative = sub(speed, sweep);
  const [faster, slower] = [add(relative, sound), sub(relative, sound)].map((wave) =>
    size(wave, rounding.acoustic),
  );
  const drift = size(relative, rounding.convective);

  // |A| jump = |u.n| jump + what the two acoustic waves add, along (1, u, H) and (0, n, u.n).
  const [even, odd] = [sub(mul(0.5, add(faster, slower)), drift), mul(0.5, sub(faster, slower))];
  const pressureJump = div(sub(b.pressure, a.pressure), sound);
  const speedJump = mul(density, dot(minus(b.velocity, a.velocity), normal));
  const along = div(add(mul(even, pressureJump), mul(odd, speedJump)), sound);
  const across = add(mul(odd, pressureJump), mul(even, speedJump));
  const carried = [mul(), ...velocity, enthalpy, ...a.carried.map((own, k) => mean(own, b.carried[k]))];
  const pushed = [zero, normal[0], normal[1], speed];
  const [out, back] = [left, right].map((state) =>
    minus(eulerFlux(gas, state, normal), scaled(sweep, state)),
  );
  return left.map((own, k) => {
    const damping = add(
      mul(drift, sub(right[k], own)),
      mul(along, carried[k]),
      mul(across, pushed[k] ?? zero),
    );
    return mul(0.5, sub(add(out[k], back[k]), damping));
  });
}

/** The compression across a resolved length, as a share of the speed of sound, at which a shock begins. */
const onset = 0.05;

/**
 * The rate, to be multiplied by the square of the resolved length, at which a shock is smeared. It follows the
 * compression across that length (von Neumann and Richtmyer 1950; Moro, Nguyen and Peraire 2016), and falls as its
 * cube in smooth flow. It acts inside each element; the Roe flux does the same between them (Hartmann 2006).
 */
export function shockRate(gas: Gas, state: Local, resolved: Tensor): Scalar {
  const [[ux], [, vy]] = specificGradients(state);
  const compression = max(neg(add(ux, vy)), 0);
  const squared = div(
    mul(square(compression), 0.5, trace(resolved)),
    square(primitives(gas, state.value).sound),
  );
  return div(mul(compression, squared), add(squared, onset ** 2));
}
