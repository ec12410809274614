import type { Border, Outline } from '../geometry/outline.ts';
import { isForward, opposite, originOf, pieceOf } from '../geometry/piece.ts';
import { minus, scaled, unit, type Point } from '../geometry/point.ts';

/** The unit tangent of a side, in its direction of travel, at the fraction s of its curve. */
export function tangentOf(outline: Outline, side: number, s: number): Point {
  const piece = outline.pieces[pieceOf(side)];
  const written = piece.straight
    ? unit(minus(outline.joints[piece.end], outline.joints[piece.start]))
    : outline.curves[piece.curve].tangent(s);
  return isForward(side) ? written : scaled(written, -1);
}

/** The fraction of its curve at which a side starts. */
export function startOf({ pieces }: Outline, side: number): number {
  return isForward(side) ? pieces[pieceOf(side)].from : pieces[pieceOf(side)].to;
}

export const startTangent = (outline: Outline, side: number): Point =>
  tangentOf(outline, side, startOf(outline, side));

/** From 0 at a piece's start to 1 at its end. */
export const withinPiece = ({ from, to }: Border, s: number): number => (s - from) / (to - from);

/** Sides that follow each other, measured by the fraction of their total length. */
export class Path {
  readonly sides: readonly number[];
  /** One more than there are sides. */
  readonly joints: readonly number[];
  readonly length: number;
  readonly closed: boolean;
  private readonly outline: Outline;
  private readonly fractions: readonly number[];
  private readonly positions: ReadonlyMap<number, number>;

  /** An `open` path has two ends even where they meet. */
  constructor(outline: Outline, sides: readonly number[], open = false) {
    this.outline = outline;
    this.sides = sides;
    this.joints = [...sides, opposite(sides[sides.length - 1])].map((side) => originOf(outline, side));
    this.closed = !open && this.joints[0] === this.joints[sides.length];
    const reached = [0];
    sides.forEach((side, i) => reached.push(reached[i] + outline.pieces[pieceOf(side)].length));
    this.length = reached[sides.length];
    this.fractions = reached.map((length) => length / this.length);
    this.positions = new Map(sides.map((side, position) => [pieceOf(side), position]));
  }

  /** The position in `sides` of a piece, or -1. */
  positionOf(piece: number): number {
    return this.positions.get(piece) ?? -1;
  }

  /** From 0 at the start of the side at `position` to 1 at its end. */
  withinSide(position: number, s: number): number {
    const side = this.sides[position];
    const part = withinPiece(this.outline.pieces[pieceOf(side)], s);
    return isForward(side) ? part : 1 - part;
  }

  fractionAt(position: number, s: number): number {
    const part = this.withinSide(position, s);
    return (1 - part) * this.fractions[position] + part * this.fractions[position + 1];
  }
}
