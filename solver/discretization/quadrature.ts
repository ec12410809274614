/** Quadrature on the reference simplex. */
import { range, type Reference } from './simplex.ts';

export interface Rule {
  readonly points: readonly Reference[];
  readonly weights: readonly number[];
}

/** Gauss-Legendre on [0, 1]. */
function gauss(count: number): Rule {
  const roots = range(count).map((i) => {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 8; iteration++) {
      let [before, value] = [1, x];
      for (let k = 2; k <= count; k++)
        [before, value] = [value, ((2 * k - 1) * x * value - (k - 1) * before) / k];
      slope = (count * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    return { point: [(x + 1) / 2], weight: 1 / ((1 - x * x) * slope * slope) };
  });
  return { points: roots.map(({ point }) => point), weights: roots.map(({ weight }) => weight) };
}

/** A product of Gauss rules on the cube, collapsed onto the simplex. */
function collapsed(dimension: number, degree: number): Rule {
  if (dimension === 0) return { points: [[]], weights: [1] };
  const base = collapsed(dimension - 1, degree);
  const line = gauss(Math.ceil((degree + dimension) / 2));
  return {
    points: line.points.flatMap(([t]) => base.points.map((point) => [...point.map((x) => x * (1 - t)), t])),
    weights: line.points.flatMap(([t], i) =>
      base.weights.map((weight) => weight * line.weights[i] * (1 - t) ** (dimension - 1)),
    ),
  };
}

const root15 = Math.sqrt(15);
/** Each orbit is a share of the volume, then all but one of a point's barycentric coordinates. */
type SymmetricRule = { degree: number; orbits: number[][] };

/** Radon 1948; Dunavant 1985. */
const triangleRules: SymmetricRule[] = [
  { degree: 2, orbits: [[1 / 3, 1 / 6, 1 / 6]] },
  {
    degree: 5,
    orbits: [
      [9 / 40, 1 / 3, 1 / 3],
      [(155 - root15) / 1200, (6 - root15) / 21, (6 - root15) / 21],
      [(155 + root15) / 1200, (6 + root15) / 21, (6 + root15) / 21],
    ],
  },
  {
    degree: 6,
    orbits: [
      [0.116786275726379, 0.24928674517091, 0.24928674517091],
      [0.050844906370207, 0.063089014491502, 0.063089014491502],
      [0.082851075618374, 0.053145049844817, 0.310352451033784],
    ],
  },
];

const onAxis = (weight: number, a: number): number[] => [weight, a, a, a];
/** Hammer, Marlowe and Stroud 1956; Walkington 2000. */
const tetrahedronRules: SymmetricRule[] = [
  { degree: 2, orbits: [onAxis(1 / 4, (5 - Math.sqrt(5)) / 20)] },
  {
    degree: 5,
    orbits: [
      onAxis(0.11268792571801585, 0.3108859192633006),
      onAxis(0.073493043116362, 0.092735250310891),
      [0.042546020777081466, 0.04550370412564965, 0.04550370412564965, 0.5 - 0.04550370412564965],
    ],
  },
];
const symmetricRules: Partial<Record<number, SymmetricRule[]>> = { 2: triangleRules, 3: tetrahedronRules };

/** All ways to pick all but one of the shares, in order. */
const arrangements = (shares: readonly number[]): number[][] =>
  shares.length === 1
    ? [[]]
    : shares.flatMap((x, i) => arrangements(shares.toSpliced(i, 1)).map((rest) => [x, ...rest]));

function symmetric(orbits: number[][]): Rule {
  const points: Reference[] = [];
  const weights: number[] = [];
  for (const [weight, ...given] of orbits) {
    for (const point of arrangements([...given, given.reduce((rest, share) => rest - share, 1)])) {
      if (points.some((other) => other.every((x, k) => Math.abs(x - point[k]) < 1e-12))) continue;
      points.push(point);
      weights.push(weight / (given.length === 2 ? 2 : 6));
    }
  }
  return { points, weights };
}

/** Exact for polynomials up to `degree`. */
export function simplexRule(dimension: number, degree: number): Rule {
  const tabulated = symmetricRules[dimension]?.find((rule) => rule.degree >= degree);
  return tabulated ? symmetric(tabulated.orbits) : collapsed(dimension, degree);
}

/** The same on the facet opposite the last vertex. */
export function facetRule(dimension: number, degree: number): Rule {
  const { points, weights } = simplexRule(dimension - 1, degree);
  return { points: points.map((point) => [...point, 0]), weights };
}

/** Plain values at some points, with no integration. */
export const pointRule = (points: readonly Reference[]): Rule => ({ points, weights: points.map(() => 1) });
