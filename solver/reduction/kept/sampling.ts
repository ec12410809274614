/** Points in the unit cube. The same seed gives the same points. */
import { range } from '../../discretization/simplex.ts';

export type Random = () => number;

/** Uniform in [0, 1): a Weyl sequence through a bit mixer. */
export function randomFrom(seed: number): Random {
  let counter = Math.imul(seed + 1, 0x2545f491);
  return () => {
    let bits = (counter = (counter + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

export const shuffled = (count: number, random: Random): number[] =>
  range(count)
    .map((i) => ({ i, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ i }) => i);

export function distance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let squares = 0;
  for (let k = 0; k < a.length; k++) squares += (a[k] - b[k]) ** 2;
  return Math.sqrt(squares);
}

/** One point in each slice of each axis (McKay, Beckman and Conover, 1979): of several draws, the most spread out. */
export function latinHypercube(count: number, dimension: number, random: Random, draws = 1): number[][] {
  const designs = range(draws).map(() => {
    const orders = range(dimension).map(() => shuffled(count, random));
    return range(count).map((i) => orders.map((order) => (order[i] + random()) / count));
  });
  const gap = (points: number[][]): number =>
    Math.min(...points.map((a, i) => Math.min(...points.slice(0, i).map((b) => distance(a, b)))));
  const gaps = draws > 1 ? designs.map(gap) : [0];
  return designs[gaps.indexOf(Math.max(...gaps))];
}

/** All the corners, or so many at random. */
export const corners = (most: number, dimension: number, random: Random): number[][] =>
  range(Math.min(most, 2 ** dimension)).map((i) =>
    range(dimension).map((k) => (2 ** dimension > most ? Math.round(random()) : (i >> k) & 1)),
  );

/** Crowds a point toward the faces as Chebyshev's points are, since a model extrapolates worse than it interpolates. */
export const towardFaces = (point: readonly number[]): number[] =>
  point.map((x) => (1 - Math.cos(Math.PI * x)) / 2);
