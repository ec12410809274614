/** The areas into which a network of pieces divides the plane. */
import { indexExtents, type Extent } from './box-index.ts';
import { PAST_CUSP } from './contact.ts';
import {
  departure,
  isForward,
  opposite,
  originOf,
  pieceOf,
  sidesByJoint,
  type Network,
  type Span,
} from './piece.ts';
import { rounding, segmentDistance, side as sideOf, type Point } from './point.ts';

/** The face around everything. */
export const OUTSIDE = -1;

/** A closed walk with one face on its left. */
export interface Loop {
  readonly sides: readonly number[];
  /** Positive around a face, negative around an island in one. */
  readonly area: number;
  /** The position of the loop that goes around the face, or `OUTSIDE`. */
  readonly face: number;
}

type Traces = readonly (readonly Span[])[];

/** How sides leave one joint. Tangents cannot order the sides of a cusp; points a little way out can. */
export function headings(network: Network, sides: readonly number[]): Point[] {
  const reach = PAST_CUSP * Math.min(...sides.map((side) => network.pieces[pieceOf(side)].length));
  return sides.map((side) => departure(network, side, reach));
}

/** For each side, the one that follows it with the same face on the left. */
function successors(network: Network): Int32Array {
  const next = new Int32Array(2 * network.pieces.length);
  for (const sides of sidesByJoint(network)) {
    if (sides.length > 2) {
      const angles = new Map(headings(network, sides).map(([x, y], i) => [sides[i], Math.atan2(y, x)]));
      sides.sort((a, b) => (angles.get(a) as number) - (angles.get(b) as number));
    }
    sides.forEach((side, i) => (next[opposite(side)] = sides[(i + sides.length - 1) % sides.length]));
  }
  return next;
}

function sumAround(sides: readonly number[], traces: Traces, term: (span: Span) => number): number {
  let sum = 0;
  for (const side of sides) {
    for (const span of traces[pieceOf(side)]) sum += isForward(side) ? term(span) : -term(span);
  }
  return sum;
}

/** How often a span crosses the ray from `point` toward +x, counted upward; NaN if the point is on it. */
function rayCrossings(span: Span, point: Point): number {
  const { start, end, sag } = span;
  const tolerance = 1e-9 * span.piece.length + rounding(point);
  const margin = 2 * sag + tolerance;
  if (point[1] < Math.min(start[1], end[1]) - margin || point[1] > Math.max(start[1], end[1]) + margin)
    return 0;
  if (segmentDistance(point, start, end) <= margin) {
    return sag < tolerance ? NaN : span.halves().reduce((sum, half) => sum + rayCrossings(half, point), 0);
  }
  const rise = Number(end[1] > point[1]) - Number(start[1] > point[1]);
  return rise * sideOf(start, end, point) > 0 ? rise : 0;
}

/** The innermost face around `point`, and whether the point lies on one of the loops that go around faces. */
export function faceAt(
  point: Point,
  loops: readonly Omit<Loop, 'face'>[],
  traces: Traces,
  candidates: Iterable<number> = loops.keys(),
): { face: number; onCurve: boolean } {
  let face = OUTSIDE;
  let onCurve = false;
  for (const index of candidates) {
    const { sides, area } = loops[index];
    if (area <= 0) continue;
    const winding = sumAround(sides, traces, (span) => rayCrossings(span, point));
    if (Number.isNaN(winding)) onCurve = true;
    else if (winding !== 0 && (face === OUTSIDE || area < loops[face].area)) face = index;
  }
  return { face, onCurve };
}

/** `faceAt` for many points: it tries only the loops whose boxes hold the point. */
export function faceFinder(
  loops: readonly Omit<Loop, 'face'>[],
  traces: Traces,
): (point: Point) => ReturnType<typeof faceAt> {
  if (loops.length === 0) return (point) => faceAt(point, loops, traces);
  const search = indexExtents(
    loops.map(({ sides }): Extent => {
      let [left, bottom, right, top, margin] = [Infinity, Infinity, -Infinity, -Infinity, 0];
      for (const { start, end, sag, piece } of sides.flatMap((side) => traces[pieceOf(side)])) {
        [left, right] = [Math.min(left, start[0], end[0]), Math.max(right, start[0], end[0])];
        [bottom, top] = [Math.min(bottom, start[1], end[1]), Math.max(top, start[1], end[1])];
        margin = Math.max(margin, 2 * sag + 1e-9 * piece.length);
      }
      return [[left, bottom], [right, top], margin];
    }),
  );
  return (point) => faceAt(point, loops, traces, search([point, point, rounding(point)]));
}

export function findLoops(network: Network, traces: Traces): Loop[] {
  const next = successors(network);
  const loopOf = new Int32Array(next.length).fill(-1);
  const walks: { sides: number[]; area: number; origin: Point }[] = [];
  for (let first = 0; first < next.length; first++) {
    if (loopOf[first] >= 0) continue;
    const sides: number[] = [];
    for (let side = first; loopOf[side] < 0; side = next[side]) {
      loopOf[side] = walks.length;
      sides.push(side);
    }
    const origin = network.joints[originOf(network, first)];
    // The triangle under each chord, and Archimedes' parabolic segment beyond it.
    const area = sumAround(
      sides,
      traces,
      ({ start, middle, end }) => sideOf(origin, start, end) / 2 + (2 / 3) * sideOf(start, middle, end),
    );
    walks.push({ sides, area, origin });
  }
  const find = faceFinder(walks, traces);
  return walks.map(({ sides, area, origin }, index) => ({
    sides,
    area,
    face: area > 0 ? index : find(origin).face,
  }));
}
