/** The negative variant of the Spalart-Allmaras model, with no trip (Allmaras, Johnson and Spalart 2012). */
import {
  add,
  div,
  max,
  min,
  mul,
  neg,
  pow,
  select,
  sqrt,
  square,
  sub,
  type Scalar,
} from '../../symbolic/scalar.ts';
import { dot } from '../../symbolic/tensor.ts';
import { specificGradients, type Local, type State } from './gas.ts';

const [cb1, cb2, sigma, kappa] = [0.1355, 0.622, 2 / 3, 0.41];
const [cw1, cw2, cw3] = [cb1 / kappa ** 2 + (1 + cb2) / sigma, 0.3, 2];
const [cv1, cv2, cv3, ct3, cn1] = [7.1, 0.7, 0.9, 1.2, 16];

/** The branches get only the values they are meant for, so that neither has a derivative that is not finite. */
const positivePart = (state: State, viscosity: Scalar): Scalar => max(div(state[4], viscosity), 0);
const fv1 = (chi: Scalar): Scalar => div(pow(chi, 3), add(pow(chi, 3), cv1 ** 3));

/** Dynamic, as are the other viscosities here. */
export function eddyViscosity(state: State, viscosity: Scalar): Scalar {
  const chi = positivePart(state, viscosity);
  return mul(viscosity, chi, fv1(chi));
}

export function diffusivity(state: State, viscosity: Scalar): Scalar {
  const cube = pow(min(div(state[4], viscosity), 0), 3);
  return div(add(viscosity, mul(state[4], div(add(cn1, cube), sub(cn1, cube)))), sigma);
}

export function source(state: Local, viscosity: Scalar, wallDistance: Scalar): Scalar {
  const [[, uy], [vx], , slope] = specificGradients(state);
  const [density] = state.value;
  const vorticity = sqrt(add(square(sub(vx, uy)), 1e-8));
  const perDistance = div(1, add(square(wallDistance), 1e-24));
  const chi = positivePart(state.value, viscosity);
  const [positive, negative] = [div(mul(chi, viscosity), density), div(min(state.value[4], 0), density)];

  const fv2 = sub(1, div(chi, add(1, mul(chi, fv1(chi)))));
  const frequency = mul(positive, perDistance, 1 / kappa ** 2);
  const extra = mul(frequency, fv2);
  const margin = add(extra, mul(cv2, vorticity));
  const low = select(margin, mul(-cv2, vorticity), extra);
  const bent = div(
    mul(vorticity, add(mul(cv2 ** 2, vorticity), mul(cv3, low))),
    sub(mul(cv3 - 2 * cv2, vorticity), low),
  );
  const modified = add(vorticity, select(margin, extra, bent));
  const r = min(div(frequency, modified), 10);
  const g = add(r, mul(cw2, sub(pow(r, 6), r)));
  const fw = mul(g, pow(div(1 + cw3 ** 6, add(pow(g, 6), cw3 ** 6)), 1 / 6));

  const production = mul(cb1, add(mul(modified, positive), mul(1 - ct3, vorticity, negative)));
  const destruction = mul(cw1, perDistance, sub(mul(fw, square(positive)), square(negative)));
  return add(
    mul(density, add(production, neg(destruction), mul(cb2 / sigma, dot(slope, slope)))),
    neg(div(mul(diffusivity(state.value, viscosity), dot(state.gradient[0], slope)), density)),
  );
}
