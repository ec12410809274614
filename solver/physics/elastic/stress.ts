/** The stress in an isotropic solid, written in the displacement's gradient so that small strains keep their digits. */
import {
  abs,
  add,
  call,
  div,
  mul,
  neg,
  one,
  select,
  sqrt,
  square,
  sub,
  zero,
  type Scalar,
} from '../../symbolic/scalar.ts';
import {
  adjugate,
  axes,
  determinant,
  inner,
  product,
  scaled,
  symmetricPart,
  trace,
  transposed,
  type Tensor,
} from '../../symbolic/tensor.ts';

export type Law = 'linear' | 'st-venant-kirchhoff' | 'neo-hookean';

export interface Lame {
  readonly mu: Scalar;
  readonly lambda: Scalar;
}

export interface Response {
  /** Force per undeformed area: the first stress of Piola and Kirchhoff. */
  readonly nominal: Tensor;
  readonly cauchy: Tensor;
  /** Green's, unless the law is linear. */
  readonly strain: Tensor;
  /** Per undeformed volume. */
  readonly energy: Scalar;
}

export const lame = (young: Scalar, poisson: Scalar): Lame => ({
  mu: div(young, mul(2, add(1, poisson))),
  lambda: div(mul(young, poisson), mul(add(1, poisson), sub(1, mul(2, poisson)))),
});

const times = (factor: Scalar, a: Tensor): Tensor => a.map((row) => scaled(factor, row));
const plusDiagonal = (a: Tensor, value: Scalar): Tensor => a.map((row, i) => row.with(i, add(row[i], value)));
const withThird = (a: Tensor, value: Scalar): Tensor => a.with(2, [zero, zero, value]);
/** e + h^T h / 2. */
const green = (h: Tensor): Tensor => {
  const [linear, squared] = [symmetricPart(h), product(transposed(h), h)];
  return axes.map((i) =>
    axes.map((j) => add(linear[i][j], mul(0.5, squared[Math.min(i, j)][Math.max(i, j)]))),
  );
};
/** Takes an undeformed area's normal to the deformed one's, times the ratio of the areas (Nanson). */
export const cofactors = (h: Tensor): Tensor => transposed(adjugate(plusDiagonal(h, one)));

function hooke({ mu, lambda }: Lame, given: Tensor, planeStress: boolean): Omit<Response, 'cauchy'> {
  const thinning = mul(neg(div(lambda, add(lambda, mul(2, mu)))), trace(given));
  const strain = planeStress ? withThird(given, thinning) : given;
  const stress = plusDiagonal(times(mul(2, mu), strain), mul(lambda, trace(strain)));
  const nominal = planeStress ? withThird(stress, zero) : stress;
  return { nominal, strain, energy: mul(0.5, inner(nominal, strain)) };
}

function stVenantKirchhoff(moduli: Lame, h: Tensor, planeStress: boolean): Response {
  const { nominal: second, strain, energy } = hooke(moduli, green(h), planeStress);
  const f = plusDiagonal(h, one);
  const volume = mul(determinant(f), planeStress ? sqrt(add(1, mul(2, strain[2][2]))) : 1);
  const nominal = product(f, second);
  return { nominal, cauchy: times(div(1, volume), product(nominal, transposed(f))), strain, energy };
}

/** ln det(I + h). */
function logVolume(h: Tensor): Scalar {
  const growth = add(trace(h), trace(adjugate(h)), determinant(h));
  const series = [5, 4, 3, 2, 1].reduce((rest, k) => mul(growth, sub(1 / k, rest)), zero);
  return select(sub(abs(growth), 1e-3), call('log', add(1, growth)), series);
}

const expm1 = (x: Scalar): Scalar => mul(2, call('sinh', mul(0.5, x)), call('exp', mul(0.5, x)));

/** The logarithm of the stretch across a plate that leaves no stress there, by Newton's method on a convex function. */
function logThinning({ mu, lambda }: Lame, logArea: Scalar): Scalar {
  let guess = zero;
  for (let step = 0; step < 6; step++) {
    const growth = expm1(mul(2, guess));
    const stress = add(mul(mu, growth), mul(lambda, add(logArea, guess)));
    guess = sub(guess, div(stress, add(mul(2, mu, add(1, growth)), lambda)));
  }
  return guess;
}

/** W = mu (I1 - 3) / 2 - mu ln J + lambda (ln J)^2 / 2 (Bonet and Wood 2008, section 6.4.3). */
function neoHookean(moduli: Lame, given: Tensor, planeStress: boolean): Response {
  const { mu, lambda } = moduli;
  const across = planeStress ? logThinning(moduli, logVolume(given)) : zero;
  const h = planeStress ? withThird(given, expm1(across)) : given;
  const logJ = add(logVolume(given), across);
  const whole = plusDiagonal(times(mul(2, mu), green(transposed(h))), mul(lambda, logJ));
  const kirchhoff = planeStress ? withThird(whole, zero) : whole;
  const cauchy = times(div(1, determinant(plusDiagonal(h, one))), kirchhoff);
  const strain = green(h);
  const energy = add(mul(mu, sub(trace(strain), logJ)), mul(0.5, lambda, square(logJ)));
  return { nominal: product(cauchy, cofactors(h)), cauchy, strain, energy };
}

/** `h` is the gradient of the displacement. */
export function respond(law: Law, moduli: Lame, h: Tensor, planeStress: boolean): Response {
  switch (law) {
    case 'linear': {
      const response = hooke(moduli, symmetricPart(h), planeStress);
      return { ...response, cauchy: response.nominal };
    }
    case 'st-venant-kirchhoff':
      return stVenantKirchhoff(moduli, h, planeStress);
    case 'neo-hookean':
      return neoHookean(moduli, h, planeStress);
  }
}
