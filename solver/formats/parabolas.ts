/** Rows of points that stand for parabolas end to end: a vertex, a middle, a vertex and so on. */
import { between, minus, plus, scaled, type Point } from '../geometry/point.ts';

/** Gauss's rule on [0, 1] that is exact up to the fifth degree. */
export const gaussRule = [
  { at: 0.5 - Math.sqrt(0.15), weight: 5 / 18 },
  { at: 0.5, weight: 8 / 18 },
  { at: 0.5 + Math.sqrt(0.15), weight: 5 / 18 },
];

/** On the parabola that starts at position `first`. */
export function parabolaPoint(points: readonly Point[], first: number, t: number): Point {
  const [start, middle, end] = points.slice(first, first + 3);
  return plus(between(start, end, t), minus(middle, between(start, end, 0.5)), 4 * t * (1 - t));
}

export function parabolaVelocity(points: readonly Point[], first: number, t: number): Point {
  const [start, middle, end] = points.slice(first, first + 3);
  return plus(minus(end, start), scaled(minus(middle, between(start, end, 0.5)), 4 - 8 * t));
}

/** The row's part, by Green's theorem, in the integral of y^power over the area on its left. */
export function momentOf(points: readonly Point[], power: 0 | 1): number {
  let sum = 0;
  for (let first = 0; first + 2 < points.length; first += 2) {
    for (const { at, weight } of gaussRule) {
      sum -=
        weight * parabolaPoint(points, first, at)[1] ** (power + 1) * parabolaVelocity(points, first, at)[0];
    }
  }
  return sum / (power + 1);
}
