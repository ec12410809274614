/** Boundary conditions of compressible flow, all of them weak. */
import type { Coefficient, Condition, FacetPlace } from '../../discretization/form.ts';
import { add, div, max, mul, neg, pow, square, sub, zero, type Scalar } from '../../symbolic/scalar.ts';
import { apply, dot, minus, plus, scaled, type Vector } from '../../symbolic/tensor.ts';
import { conserved, freeState, freeStream, primitives, stateOf, sweepOf, sweptLevel, testOf } from './gas.ts';
import type { Gas, Local, State } from './gas.ts';
import { roeFlux } from './inviscid.ts';
import { penalizedFlux, symmetryTerm, viscousFlux } from './viscous.ts';

/** Pressures and temperatures are shares of the free stream's own. */
export type GasBoundary =
  | { kind: 'symmetry' | 'farfield' }
  /** A wall moves with the mesh, unless it `rests` as that slides along it. */
  | { kind: 'wall'; rests?: boolean }
  | { kind: 'inlet'; totalPressure: Coefficient; totalTemperature: Coefficient }
  | { kind: 'outlet'; pressure: Coefficient }
  | { kind: 'state'; density: Coefficient; velocity: readonly Coefficient[]; pressure: Coefficient };

/** The state outside. The Roe flux takes from it only the waves that come in. */
function outside(gas: Gas, boundary: GasBoundary, state: State, { position }: FacetPlace): State {
  const { gamma } = gas;
  const [free, own] = [freeStream(gas), primitives(gas, state)];
  switch (boundary.kind) {
    case 'wall':
    case 'symmetry':
    case 'farfield':
      return freeState(gas);
    case 'state': {
      const velocity = boundary.velocity.map((each) => each(position));
      return conserved(gas, boundary.density(position), velocity, boundary.pressure(position), free.carried);
    }
    case 'outlet':
      return conserved(
        gas,
        own.density,
        own.velocity,
        mul(free.pressure, boundary.pressure(position)),
        own.carried,
      );
    case 'inlet': {
      // The totals, the free stream's direction, and the speed inside.
      const speed = max(dot(own.velocity, free.velocity), 0);
      const enthalpy = mul(free.enthalpy, boundary.totalTemperature(position));
      const left = max(sub(enthalpy, mul(0.5, square(speed))), mul(0.1, enthalpy));
      const cooling = div(mul(left, free.enthalpy), mul(enthalpy, sub(free.enthalpy, 0.5)));
      const pressure = mul(
        free.pressure,
        boundary.totalPressure(position),
        pow(cooling, gamma / (gamma - 1)),
      );
      const density = div(mul(gamma / (gamma - 1), pressure), left);
      return conserved(gas, density, scaled(speed, free.velocity), pressure, free.carried);
    }
  }
}

/** The flux out through the boundary, and for viscous flow the state that is imposed there. */
interface Exchange {
  readonly flux: Vector;
  readonly imposed?: State;
}

function exchange(gas: Gas, boundary: GasBoundary, at: FacetPlace, state: Local, penalty: Scalar): Exchange {
  const normal = at.normal.slice(0, 2);
  const [{ value }, sweep] = [state, sweepOf(at)];
  const [density, mx, my, energy, ...carried] = value;
  const withViscous = (
    flux: Vector,
    imposed: State,
    kept = (viscous: Vector): Vector => viscous,
  ): Exchange => {
    if (!gas.viscosity) return { flux };
    const own = { value: imposed, gradient: state.gradient };
    const viscous = penalizedFlux(gas, own, minus(value, imposed), normal, penalty, isSolid(boundary));
    return { flux: minus(flux, kept(viscous)), imposed };
  };

  if (isSolid(boundary)) {
    const slips = boundary.kind === 'symmetry' || !gas.viscosity;
    const through = sub(dot([mx, my], normal), mul(density, sweep));
    const rests = boundary.kind === 'wall' && boundary.rests;
    const velocity = rests ? scaled(sweep, normal) : at.meshVelocity.slice(0, 2);
    const imposed = slips
      ? [density, ...minus([mx, my], scaled(through, normal)), energy, ...carried]
      : [density, ...scaled(density, velocity), energy, ...carried.map(() => zero)];
    const normalOnly = (size: Scalar): Vector => [
      zero,
      ...scaled(size, normal),
      mul(size, sweep),
      ...carried.map(() => zero),
    ];
    // The pressure that stops the flow through the wall. Without its second part, nothing would damp that flow.
    const { pressure, sound } = primitives(gas, imposed);
    const flux = normalOnly(add(pressure, mul(sound, through)));
    return withViscous(
      flux,
      imposed,
      slips ? (viscous) => normalOnly(dot(viscous.slice(1, 3), normal)) : undefined,
    );
  }
  const beyond = outside(gas, boundary, value, at);
  const flux = roeFlux(gas, value, beyond, normal, sweep);
  if (!gas.viscosity || boundary.kind === 'inlet' || boundary.kind === 'state')
    return withViscous(flux, beyond);
  const gradient = state.gradient.map((row) => minus(row, scaled(dot(row, normal), normal)));
  return { flux: minus(flux, apply(viscousFlux(gas, { value, gradient }), normal)) };
}

const isSolid = (boundary: GasBoundary): boolean => boundary.kind === 'wall' || boundary.kind === 'symmetry';

/** `penalty` is to be divided by the element's height. */
export function gasCondition(gas: Gas, boundary: GasBoundary, penalty: Scalar): Condition {
  const across = (at: FacetPlace): Exchange =>
    exchange(gas, boundary, at, stateOf(gas, at.fields), div(mul(2, penalty), at.height));
  return {
    wall: boundary.kind === 'wall',
    form(at, fields) {
      const [{ flux: own, imposed }, test] = [across(at), testOf(gas, fields)];
      const flux = plus(own, sweptLevel(gas, at));
      if (!imposed) return dot(flux, test.value);
      const jump = minus(stateOf(gas, at.fields).value, imposed);
      return add(
        dot(flux, test.value),
        neg(symmetryTerm(gas, imposed, jump, at.normal.slice(0, 2), test, isSolid(boundary))),
      );
    },
    load: (at) => minus(across(at).flux.slice(1, 3), scaled(freeStream(gas).pressure, at.normal)),
  };
}
