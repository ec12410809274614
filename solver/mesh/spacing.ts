/** Divides an interval into steps of a wanted length. */
import type { Piece } from '../geometry/piece.ts';
import { clamp, distance, intervalOf, type Point } from '../geometry/point.ts';
import { checkSteps } from './cost.ts';

/** How many steps it takes to reach each of some places. */
export interface Tally {
  readonly places: readonly number[];
  readonly counts: readonly number[];
}

type Step = (place: number) => number;

/** A step along a curve is measured in this many parts, so that it is the mean of the sizes it passes. */
export const PARTS = 8;

/** With one part, each step is exactly what `step` asks at its start. `to` may be below `from`. */
export function march(from: number, to: number, step: Step, parts = 1): Tally {
  const places = [from];
  const counts = [0];
  for (let place = from; place !== to;) {
    const [length, left] = [step(place), Math.abs(to - place)];
    counts.push(counts[counts.length - 1] + Math.min(1 / parts, left / length));
    place = left > length / parts ? place + (Math.sign(to - from) * length) / parts : to;
    checkSteps(places.push(place));
  }
  return { places, counts };
}

export const stepsIn = ({ counts }: Tally): number => counts[counts.length - 1];

/** Marches from both ends to the middle, so that symmetric steps give symmetric places. */
export function marchInward(from: number, to: number, step: Step, parts = 1): Tally {
  const [head, tail] = [from, to].map((end) => march(end, (from + to) / 2, step, parts));
  const steps = stepsIn(head) + stepsIn(tail);
  return {
    places: [...head.places, ...tail.places.toReversed().slice(1)],
    counts: [
      ...head.counts,
      ...tail.counts
        .toReversed()
        .slice(1)
        .map((count) => steps - count),
    ],
  };
}

/** The ends of a whole number of `steps`. The `first` and `last` few keep their length; the others take the rest. */
export function placeSteps(tally: Tally, steps: number, first = 0, last = 0): number[] {
  const { places, counts } = tally;
  return Array.from({ length: steps + 1 }, (_, i) => {
    if (i === steps) return places[places.length - 1];
    const count = i + (stepsIn(tally) - steps) * clamp((i - first) / (steps - first - last), 0, 1);
    const row = intervalOf(counts, count);
    const part = (count - counts[row]) / (counts[row + 1] - counts[row]);
    return places[row] + part * (places[row + 1] - places[row]);
  });
}

/** The fractions of a piece's vertices. The number of edges is a `multiple`, and a `share` at each end keep their size. */
export function spaceAlong(
  piece: Piece,
  sizeAt: (point: Point) => number,
  multiple: number,
  share = 0,
): number[] {
  const { from, to } = piece;
  const step: Step = (s) => {
    const [before, after] = [Math.max(from, s - 1e-4 * (to - from)), Math.min(to, s + 1e-4 * (to - from))];
    return (sizeAt(piece.point(s)) * (after - before)) / distance(piece.point(before), piece.point(after));
  };
  const tally = marchInward(from, to, step, PARTS);
  const edges = multiple * Math.max(1, Math.ceil((stepsIn(tally) - 0.4) / multiple));
  const kept = Math.floor(share * edges);
  return placeSteps(tally, edges, kept, kept);
}
