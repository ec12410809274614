/** The lines across a block of layers: how far they reach, and in which direction, without crossing. */
import { indexExtents } from '../geometry/box-index.ts';
import { cross, minus, norm, plus, turn, type Point } from '../geometry/point.ts';

/** The most that the block's height changes per unit distance. */
const STEEPEST_RIM = 0.5;
/** The share of their distance by which two columns may draw together over their height. */
const MOST_CONVERGENCE = 0.5;
/** The share that a column may take of the way to a wall that faces it. */
const MOST_OF_GAP = 1 / 3;

export const heading = (angle: number): Point => [Math.cos(angle), Math.sin(angle)];

/** The least values, at or above the given ones, that fall by at most `limits[i]` from i to i + 1. */
function limitFall(values: readonly number[], limits: readonly number[]): number[] {
  const raised = [...values];
  limits.forEach((limit, i) => (raised[i + 1] = Math.max(raised[i + 1], raised[i] - limit)));
  return raised;
}

const negated = (values: readonly number[]): number[] => values.map((value) => -value);

/** The greatest values, at or below the given ones, that fall by at most `limits[i]` from i to i + 1. */
const limitFallFromBelow = (values: readonly number[], limits: readonly number[]): number[] =>
  negated(limitFall(negated(values).reverse(), limits.toReversed())).reverse();

/** The angle of the normal on the right at each vertex of a path, without jumps of 2 pi. It is exact on a circle. */
function normalAngles(chords: readonly Point[]): number[] {
  let outward = Math.atan2(-chords[0][0], chords[0][1]);
  const first = outward;
  const inner = chords.slice(1).map((after, i) => {
    const bend = turn(chords[i], after);
    outward += bend;
    return outward - (bend * norm(after)) / (norm(chords[i]) + norm(after));
  });
  return [first, ...inner, outward];
}

/** Lowers the columns that face another part of the path, as in a cove. */
function clearTops(feet: readonly Point[], normals: readonly number[], tops: readonly number[]): number[] {
  const search = indexExtents(feet.slice(1).map((foot, i) => [feet[i], foot, 0]));
  return feet.map((foot, i) => {
    const direction = heading(normals[i]);
    return search([foot, plus(foot, direction, tops[i] / MOST_OF_GAP), 0]).reduce((top, edge) => {
      const [start, end] = [minus(feet[edge], foot), minus(feet[edge + 1], foot)];
      const [left, right] = [cross(direction, start), cross(direction, end)];
      const reach = cross(start, end) / (right - left);
      return left >= 0 && right < 0 && reach > 0 ? Math.min(top, MOST_OF_GAP * reach) : top;
    }, tops[i]);
  });
}

/** Columns on the right of the path through `feet`: as high as `wanted` and square to it, as far as there is room. */
export function standColumns(
  feet: readonly Point[],
  wanted: readonly number[],
): { top: number; direction: Point }[] {
  const chords = feet.slice(1).map((foot, i) => minus(foot, feet[i]));
  const normals = normalAngles(chords);
  const slopes = chords.map((chord) => STEEPEST_RIM * norm(chord));
  const rising = negated(limitFall(negated(clearTops(feet, normals, wanted)), slopes));
  const tops = limitFallFromBelow(rising, slopes);
  // The mean of the two envelopes spreads the turn at a hollow corner evenly over both sides.
  const limits = chords.map((chord, i) => (MOST_CONVERGENCE * norm(chord)) / Math.max(tops[i], tops[i + 1]));
  const [above, below] = [limitFall(normals, limits), limitFallFromBelow(normals, limits)];
  return tops.map((top, i) => ({ top, direction: heading((above[i] + below[i]) / 2) }));
}
