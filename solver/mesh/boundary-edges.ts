/** Divides the pieces of an outline into the edges of a mesh. */
import { PAST_CUSP } from '../geometry/contact.ts';
import { NONE, type Border, type Outline } from '../geometry/outline.ts';
import { between, clamp, intervalOf } from '../geometry/point.ts';
import { pieceOf, type Span } from '../geometry/piece.ts';
import { checkSteps } from './cost.ts';
import type { Corner } from './features.ts';
import type { Sizes } from './size-field.ts';

/** An edge that a triangulation must have, by its vertices, with the regions on its two sides. */
export interface FixedEdge {
  readonly piece: Pick<Border, 'left' | 'right'>;
  readonly start: number;
  readonly end: number;
}

/** It runs in the direction of the curve as written, between two fractions along it. */
export interface BoundaryEdge extends FixedEdge {
  readonly piece: Border;
  readonly from: number;
  readonly to: number;
}

export interface DividedBoundary<Edge extends FixedEdge = BoundaryEdge> {
  /** The x, y and wanted element size of each vertex. */
  readonly vertices: readonly number[];
  readonly edges: readonly Edge[];
}

const SHARP = Math.PI / 6;
const CUSP = Math.PI / 90;

type SizeAt = (x: number, y: number) => number;

/** Each piece is a source of its own size, so either of its regions gives the same values on it. */
const regionOf = ({ left, right }: Border): number => (left === NONE ? right : left);

/** Tabulates the integral of 1 / size along a piece, which counts edges, against the curve's fraction. */
function countEdges(trace: readonly Span[], sizeAt: SizeAt): { fractions: number[]; counts: number[] } {
  const fractions = [trace[0].from];
  const counts = [0];
  let size = sizeAt(...trace[0].start);
  for (const { from, to, start, end, length } of trace) {
    for (let done = 0; done < 1;) {
      const reached = Math.min(1, done + size / (2 * length));
      const nextSize = sizeAt(...between(start, end, reached));
      counts.push(counts[counts.length - 1] + (2 * (reached - done) * length) / (size + nextSize));
      checkSteps(fractions.push(from + reached * (to - from)));
      [done, size] = [reached, nextSize];
    }
  }
  return { fractions, counts };
}

/**
 * The fractions of a piece's vertices. A whole number of edges leaves a remainder to spread. It is kept away from
 * sharp corners, so that the vertices on the two sides of a thin wedge stand opposite each other.
 */
function dividePiece(
  piece: Border,
  trace: readonly Span[],
  sizeAt: SizeAt,
  sharp: readonly boolean[],
): number[] {
  const { fractions, counts } = countEdges(trace, sizeAt);
  const exact = counts[counts.length - 1];
  // A loop gets a multiple of four, so that an evenly divided circle keeps its two symmetries.
  const multiple = piece.start === piece.end ? 4 : 1;
  const edges = multiple * Math.max(1, Math.ceil((exact - 0.4) / multiple));
  const [first, last] = sharp.map((isSharp) => (isSharp && edges > 5 ? Math.floor(edges / 3) : 0));
  const inner = Array.from({ length: edges - 1 }, (_, i) => {
    const count = i + 1 + (exact - edges) * clamp((i + 1 - first) / (edges - first - last), 0, 1);
    const row = intervalOf(counts, count);
    const part = (count - counts[row]) / (counts[row + 1] - counts[row]);
    return fractions[row] + part * (fractions[row + 1] - fractions[row]);
  });
  return [piece.from, ...inner, piece.to];
}

/** For each side that leaves a cusp, the shortest first edge that is sure to keep clear of the other side. */
function tipLengths({ pieces }: Outline, corners: readonly Corner[]): Map<number, number> {
  const lengths = new Map<number, number>();
  for (const { sides } of corners.filter(({ angle }) => angle < CUSP)) {
    const length = PAST_CUSP * Math.min(...sides.map((side) => pieces[pieceOf(side)].length));
    for (const side of sides) lengths.set(side, Math.max(length, lengths.get(side) ?? 0));
  }
  return lengths;
}

/** Merges the edges at each end of a piece into one that is at least as long as asked. */
function bluntTips(piece: Border, fractions: readonly number[], lengths: readonly number[]): number[] {
  const [head, tail] = lengths.map((length) => (length / piece.length) * (piece.to - piece.from));
  const inner = fractions.filter((s) => s > piece.from + head && s < piece.to - tail);
  return [piece.from, ...inner, piece.to];
}

/** The edges between ascending `fractions` of each piece, which include its ends. */
export function boundaryEdges(
  { joints }: Outline,
  divisions: readonly { piece: Border; fractions: readonly number[] }[],
  sizes: Sizes,
): DividedBoundary {
  const vertices: number[] = [];
  const edges: BoundaryEdge[] = [];
  const jointVertices = new Map<number, number>();
  for (const { piece, fractions } of divisions) {
    const vertexAt = (s: number): number => {
      const joint = s === piece.from ? piece.start : s === piece.to ? piece.end : NONE;
      const known = jointVertices.get(joint);
      if (known !== undefined) return known;
      const [x, y] = joint === NONE ? piece.point(s) : joints[joint];
      const vertex = vertices.push(x, y, sizes.at(x, y, regionOf(piece))) / 3 - 1;
      if (joint !== NONE) jointVertices.set(joint, vertex);
      return vertex;
    };
    const along = fractions.map(vertexAt);
    for (let i = 1; i < along.length; i++) {
      edges.push({ piece, start: along[i - 1], end: along[i], from: fractions[i - 1], to: fractions[i] });
    }
  }
  return { vertices, edges };
}

export function divideBoundary(outline: Outline, sizes: Sizes, corners: readonly Corner[]): DividedBoundary {
  const sharpSides = new Set(corners.flatMap(({ angle, sides }) => (angle < SHARP ? sides : [])));
  const tips = tipLengths(outline, corners);
  const divisions = outline.pieces.map((piece, index) => {
    const sizeAt: SizeAt = (x, y) => sizes.at(x, y, regionOf(piece));
    const sharp = [sharpSides.has(2 * index), sharpSides.has(2 * index + 1)];
    const shortest = [tips.get(2 * index) ?? 0, tips.get(2 * index + 1) ?? 0];
    const fractions = bluntTips(piece, dividePiece(piece, outline.traces[index], sizeAt, sharp), shortest);
    return { piece, fractions };
  });
  return boundaryEdges(outline, divisions, sizes);
}
