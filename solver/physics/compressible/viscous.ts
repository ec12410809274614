/** The viscous fluxes, and the symmetric interior penalty that joins elements (Hartmann and Houston 2008). */
import { add, mul, sub, zero, type Scalar } from '../../symbolic/scalar.ts';
import { apply, dot, inner, minus, scaled, type Tensor, type Vector } from '../../symbolic/tensor.ts';
import { primitives, specificGradients, type Gas, type Local, type State } from './gas.ts';
import { diffusivity, eddyViscosity } from './spalart-allmaras.ts';

const turbulentPrandtl = 0.9;

/** One row for each conservation law. It is linear in the gradient. */
export function viscousFlux(gas: Gas, state: Local, adiabatic = false): Tensor {
  const { viscosity = zero, turbulent, gamma, prandtl } = gas;
  const { velocity } = primitives(gas, state.value);
  const [du, dv, energySlope, ...carried] = specificGradients(state);
  const eddy = turbulent ? eddyViscosity(state.value, viscosity) : zero;
  const bulk = mul(2 / 3, add(du[0], dv[1]));
  const shear = add(du[1], dv[0]);
  const stress = [
    [sub(mul(2, du[0]), bulk), shear],
    [shear, sub(mul(2, dv[1]), bulk)],
  ].map((row) => scaled(add(viscosity, eddy), row));
  const conductivity = adiabatic
    ? zero
    : add(mul(gamma / prandtl, viscosity), mul(gamma / turbulentPrandtl, eddy));
  const heat = energySlope.map((slope, j) => mul(conductivity, sub(slope, dot(velocity, [du[j], dv[j]]))));
  return [
    [zero, zero],
    ...stress,
    stress.map((row, j) => add(dot(row, velocity), heat[j])),
    ...carried.map((slope) => scaled(diffusivity(state.value, viscosity), slope)),
  ];
}

const outer = (jump: State, normal: Vector): Tensor => jump.map((each) => scaled(each, normal));

/** The flux out through a facet, for a state whose gradient is corrected by the penalty on its jump. */
export function penalizedFlux(
  gas: Gas,
  state: Local,
  jump: State,
  normal: Vector,
  penalty: Scalar,
  adiabatic = false,
): Vector {
  const steps = outer(scaled(penalty, jump), normal);
  const gradient = state.gradient.map((row, k) => minus(row, steps[k]));
  return apply(viscousFlux(gas, { value: state.value, gradient }, adiabatic), normal);
}

/** The term that makes the method symmetric, and so consistent for the adjoint too. */
export function symmetryTerm(
  gas: Gas,
  value: State,
  jump: State,
  normal: Vector,
  test: Local,
  adiabatic = false,
): Scalar {
  return inner(viscousFlux(gas, { value, gradient: outer(jump, normal) }, adiabatic), test.gradient);
}
