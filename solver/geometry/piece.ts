/** Pieces of curves, and the spans whose chords stand in for them in geometric tests. */
import { clamp, distance, dot, minus, rounding, segmentDistance, turn, type Point } from './point.ts';

/** The smooth part of a curve between two joints. Its parameter is the curve's own fraction s. */
export interface Piece {
  readonly curve: number;
  readonly from: number;
  readonly to: number;
  /** The joints at `from` and `to`. */
  readonly start: number;
  readonly end: number;
  readonly length: number;
  readonly straight: boolean;
  /** Ascending fractions from `from` to `to`, close enough together that no bend hides between two. */
  readonly samples: readonly number[];
  point(s: number): Point;
}

/** Pieces that meet only at joints. */
export interface Network<Kind extends Piece = Piece> {
  readonly joints: readonly Point[];
  readonly pieces: readonly Kind[];
}

/**
 * A side is a piece with a direction of travel: 2 * piece as written, 2 * piece + 1 against it. The area it
 * belongs to is on its left.
 */
export const pieceOf = (side: number): number => side >> 1;
export const isForward = (side: number): boolean => (side & 1) === 0;
export const opposite = (side: number): number => side ^ 1;

export function originOf({ pieces }: Network, side: number): number {
  const piece = pieces[pieceOf(side)];
  return isForward(side) ? piece.start : piece.end;
}

/** The sides that leave each joint. */
export function sidesByJoint(network: Network): number[][] {
  const sides = network.joints.map((): number[] => []);
  for (let side = 0; side < 2 * network.pieces.length; side++) sides[originOf(network, side)].push(side);
  return sides;
}

/** The vector from a side's origin to its point at a short distance `reach`. */
export function departure(network: Network, side: number, reach: number): Point {
  const piece = network.pieces[pieceOf(side)];
  const origin = network.joints[originOf(network, side)];
  const [from, to] = isForward(side) ? [piece.from, piece.to] : [piece.to, piece.from];
  const offset = (fraction: number): Point => minus(piece.point(from + fraction * (to - from)), origin);
  let fraction = reach / piece.length;
  for (let correction = 0; correction < 3 && !piece.straight; correction++) {
    fraction = Math.min(0.5, (fraction * reach) / Math.hypot(...offset(fraction)));
  }
  return offset(fraction);
}

const LARGEST_TURN = 0.11;
const LARGEST_IMBALANCE = 0.05;
const SHORTEST_SPAN = 1e-6;

/** An interval of a piece. Neighbouring spans share the very same `Point` object. */
export class Span {
  readonly piece: Piece;
  readonly from: number;
  readonly to: number;
  readonly start: Point;
  readonly end: Point;
  readonly middle: Point;
  /** Of the chord. */
  readonly length: number;
  /** How far the curve strays from the chord. */
  readonly sag: number;
  private parts: readonly [Span, Span] | undefined;

  constructor(piece: Piece, from: number, to: number, start: Point, end: Point) {
    this.piece = piece;
    this.from = from;
    this.to = to;
    this.start = start;
    this.end = end;
    this.middle = piece.point((from + to) / 2);
    this.length = distance(start, end);
    // Across an inflection the middle can lie on the chord while the rest does not.
    const offset = (point: Point): number => segmentDistance(point, start, end);
    this.sag = piece.straight
      ? 0
      : Math.max(offset(this.middle), (4 / 3) * offset(piece.point(0.75 * from + 0.25 * to)));
  }

  /** The angle through which the tangent turns, as for a circular arc with this sag. */
  get turning(): number {
    return (8 * Math.max(0, this.sag - rounding(this.middle))) / this.length;
  }

  /** Splits the span for good: `leaves` returns the halves from now on. */
  halves(): readonly [Span, Span] {
    const half = (this.from + this.to) / 2;
    return (this.parts ??= [
      new Span(this.piece, this.from, half, this.start, this.middle),
      new Span(this.piece, half, this.to, this.middle, this.end),
    ]);
  }

  leaves(): Span[] {
    return this.parts ? this.parts.flatMap((part) => part.leaves()) : [this];
  }

  /** The point of the whole piece nearest to a `target` close to this span, with the direction there. */
  project(target: Point): { s: number; point: Point; direction: Point } {
    const { piece } = this;
    const step = (this.to - this.from) / 100;
    let s = (this.from + this.to) / 2;
    let direction = minus(this.end, this.start);
    for (let iteration = 0; iteration < 6; iteration++) {
      const [before, after] = [Math.max(piece.from, s - step), Math.min(piece.to, s + step)];
      direction = minus(piece.point(after), piece.point(before));
      const along = dot(minus(target, piece.point(s)), direction) / dot(direction, direction);
      s = clamp(s + along * (after - before), piece.from, piece.to);
    }
    return { s, point: piece.point(s), direction };
  }
}

function flatten(span: Span): Span[] {
  const { piece, start, middle, end } = span;
  if (piece.straight || span.to - span.from < SHORTEST_SPAN * (piece.to - piece.from)) return [span];
  const bend = Math.max(span.turning, 2 * Math.abs(turn(minus(middle, start), minus(end, middle))));
  const imbalance = Math.abs(distance(start, middle) - distance(middle, end)) / span.length;
  return bend > LARGEST_TURN || imbalance > LARGEST_IMBALANCE ? span.halves().flatMap(flatten) : [span];
}

/** Spans that cover a piece in order, each nearly straight and travelled at nearly constant speed. */
export function tracePiece(piece: Piece, joints: readonly Point[]): Span[] {
  const { samples } = piece;
  const points = [joints[piece.start], ...samples.slice(1, -1).map((s) => piece.point(s)), joints[piece.end]];
  return samples
    .slice(1)
    .flatMap((to, i) => flatten(new Span(piece, samples[i], to, points[i], points[i + 1])));
}
