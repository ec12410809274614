/**
 * The state of a perfect gas, with unit free-stream density and speed.
 *
 * The unknowns are a fixed linear map of the conservative variables: the changes of pressure, velocity and entropy
 * that they would be near the free stream. The method is that of the conservative variables, but zero is the free
 * stream, one norm suits all four, and the equations are nearly symmetric, which keeps Galerkin reduced models
 * stable (Barone, Kalashnikova, Segalman and Thornquist 2009).
 */
import type { FacetPlace, Fields } from '../../discretization/form.ts';
import { add, call, div, mul, neg, sqrt, square, sub, zero, type Scalar } from '../../symbolic/scalar.ts';
import { dot, scaled, transposed, type Tensor, type Vector } from '../../symbolic/tensor.ts';

export interface Gas {
  readonly gamma: number;
  readonly prandtl: number;
  readonly mach: Scalar;
  /** In radians. */
  readonly alpha: Scalar;
  /** One over the Reynolds number; absent for inviscid flow. */
  readonly viscosity: Scalar | undefined;
  readonly turbulent: boolean;
}

/** Density, the two momenta and total energy; in turbulent flow also density times the model's viscosity. */
export type State = Vector;

export interface Primitives {
  readonly density: Scalar;
  readonly velocity: Vector;
  readonly pressure: Scalar;
  readonly enthalpy: Scalar;
  readonly sound: Scalar;
  /** What the flow carries along, per mass. */
  readonly carried: Vector;
}

export function primitives({ gamma }: Gas, [density, mx, my, energy, ...rest]: State): Primitives {
  const perMass = (values: Vector): Vector => scaled(div(1, density), values);
  const velocity = perMass([mx, my]);
  const pressure = mul(gamma - 1, sub(energy, mul(0.5, dot(velocity, [mx, my]))));
  const [enthalpy, ratio] = perMass([add(energy, pressure), pressure]);
  return { density, velocity, pressure, enthalpy, sound: sqrt(mul(gamma, ratio)), carried: perMass(rest) };
}

export function conserved(
  { gamma }: Gas,
  density: Scalar,
  velocity: Vector,
  pressure: Scalar,
  carried: Vector,
): State {
  const energy = add(div(pressure, gamma - 1), mul(0.5, density, dot(velocity, velocity)));
  return [density, ...scaled(density, velocity), energy, ...scaled(density, carried)];
}

export function freeStream(gas: Gas): Primitives {
  const { gamma, mach, alpha, viscosity = zero, turbulent } = gas;
  const sound = div(1, mach);
  return {
    density: mul(),
    velocity: [call('cos', alpha), call('sin', alpha)],
    pressure: div(square(sound), gamma),
    enthalpy: add(div(square(sound), gamma - 1), 0.5),
    sound,
    // The level of Spalart and Rumsey (2007) for a flow that is turbulent from the leading edge.
    carried: turbulent ? [mul(3, viscosity)] : [],
  };
}

export function freeState(gas: Gas): State {
  const { density, velocity, pressure, carried } = freeStream(gas);
  return conserved(gas, density, velocity, pressure, carried);
}

/** The model's viscosity is about this large in a boundary layer. */
const eddyScale = ({ viscosity = zero }: Gas): Scalar => sqrt(viscosity);

/** The change of the state for a change of the unknowns. */
function change(gas: Gas, [acoustic, u, v, entropic, ...rest]: Vector): State {
  const { velocity, sound } = freeStream(gas);
  const density = div(sub(acoustic, mul(Math.sqrt(gas.gamma - 1), entropic)), sound);
  return [
    density,
    ...[u, v].map((own, k) => add(own, mul(velocity[k], density))),
    add(div(mul(sound, acoustic), gas.gamma - 1), dot(velocity, [u, v]), mul(0.5, density)),
    ...scaled(eddyScale(gas), rest),
  ];
}

/** The unknowns that give a state: the inverse of `stateOf`. */
export function unknownsFor(gas: Gas, state: State): Vector {
  const excess = freeState(gas).map((level, k) => sub(state[k], level));
  const unit = (k: number): Vector => state.map((_, j) => (j === k ? mul() : zero));
  return state.map((_, k) => dot(weighting(gas, unit(k)), excess));
}

/** The transposed inverse of `change`: the test functions of the conservation laws. */
function weighting(gas: Gas, [acoustic, u, v, entropic, ...rest]: Vector): Vector {
  const { velocity, sound } = freeStream(gas);
  const heat = div(entropic, Math.sqrt(gas.gamma - 1));
  const energy = div(mul(gas.gamma - 1, add(acoustic, heat)), sound);
  return [
    add(mul(0.5, energy), neg(dot(velocity, [u, v])), neg(mul(sound, heat))),
    ...[u, v].map((own, k) => sub(own, mul(velocity[k], energy))),
    energy,
    ...scaled(div(1, eddyScale(gas)), rest),
  ];
}

/** One entry, and one row of two derivatives, for each conservation law. */
export interface Local {
  readonly value: Vector;
  readonly gradient: Tensor;
}

export function unknowns({ flow, eddy }: Fields): Local {
  return {
    value: [...flow.value, ...(eddy ? [eddy.value[0]] : [])],
    gradient: [...flow.gradient, ...(eddy ? [eddy.gradient[0]] : [])].map((row) => row.slice(0, 2)),
  };
}

const mapped = ({ value, gradient }: Local, map: (vector: Vector) => Vector): Local => ({
  value: map(value),
  gradient: transposed(transposed(gradient).map(map)),
});

export function stateOf(gas: Gas, fields: Fields): Local {
  const { value, gradient } = mapped(unknowns(fields), (vector) => change(gas, vector));
  return { value: freeState(gas).map((level, k) => add(level, value[k])), gradient };
}

/** The speed at which a facet advances. */
export const sweepOf = ({ normal, meshVelocity }: FacetPlace): Scalar => dot(normal, meshVelocity);

/** The state is counted from a uniform one, so the flux through a moving facet has this too. */
export const sweptLevel = (gas: Gas, at: FacetPlace): Vector =>
  scaled(sweepOf(at), stateOf(gas, at.uniform).value);

export const testOf = (gas: Gas, test: Fields): Local =>
  mapped(unknowns(test), (vector) => weighting(gas, vector));

/** The gradient of each conserved quantity per mass, from the second on. */
export function specificGradients({ value, gradient }: Local): Tensor {
  return gradient
    .slice(1)
    .map((row, k) =>
      row.map((slope, j) => div(sub(slope, mul(div(value[k + 1], value[0]), gradient[0][j])), value[0])),
    );
}
