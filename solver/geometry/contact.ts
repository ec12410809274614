/** Finds where pieces meet away from their joints. */
import { InputError } from '../errors.ts';
import { indexExtents, type Extent } from './box-index.ts';
import { curvePath } from './curve.ts';
import { tracePiece, type Network, type Span } from './piece.ts';
import {
  between,
  clamp,
  cross,
  distance,
  formatPoint,
  minus,
  rounding,
  segmentDistance,
  side,
  turn,
  type Point,
} from './point.ts';

/** Pieces nearer than this, relative to the shorter one, are in contact. */
const CONTACT = 1e-9;
/** Pieces may leave a joint as a cusp, so contact is excused this near to it, relative to the shorter one. */
const CUSP_ZONE = 1e-3;
/** Twice as far as any excused contact: from here on the two sides of a cusp are in their true order. */
export const PAST_CUSP = 4 * CUSP_ZONE;
/** Chords are refined until the space between them is this many times their sag. */
const CLEARANCE = 3;

export interface Contact {
  readonly kind: 'crossing' | 'overlap' | 'tangency';
  readonly point: Point;
  readonly spans: readonly [Span, Span];
}

const shorterPiece = (a: Span, b: Span): number => Math.min(a.piece.length, b.piece.length);
const contactDistance = (a: Span, b: Span): number => CONTACT * shorterPiece(a, b) + rounding(a.middle);

/** The least distance between two chords, and a point where it is reached. */
function closestApproach(a: Span, b: Span): { gap: number; point: Point } {
  const [before, after] = [side(b.start, b.end, a.start), side(b.start, b.end, a.end)];
  if (before * after < 0 && side(a.start, a.end, b.start) * side(a.start, a.end, b.end) < 0) {
    // On chords of one line the signs are rounding noise, so the distance is measured all the same.
    const point = between(a.start, a.end, before / (before - after));
    const gap = segmentDistance(point, b.start, b.end);
    if (gap <= contactDistance(a, b)) return { gap, point };
  }
  return [a.start, a.end, b.start, b.end]
    .map((point, i) => {
      const other = i < 2 ? b : a;
      return { gap: segmentDistance(point, other.start, other.end), point };
    })
    .reduce((best, next) => (next.gap < best.gap ? next : best));
}

function inCusp(a: Span, b: Span, joints: readonly Point[]): boolean {
  const zone = CUSP_ZONE * shorterPiece(a, b);
  if (a.length > zone || b.length > zone) return false;
  return [a.piece.start, a.piece.end].some(
    (joint) =>
      (joint === b.piece.start || joint === b.piece.end) && distance(joints[joint], a.middle) < 2 * zone,
  );
}

/** Halves two spans until their chords are clear of each other, or returns a point of contact. */
function separate(a: Span, b: Span, joints: readonly Point[]): Point | undefined {
  const tolerance = contactDistance(a, b);
  const shared = [a.start, a.end].find((point) => point === b.start || point === b.end);
  let first = a.sag > b.sag;
  if (shared) {
    const [alongA, alongB] = [a, b].map(({ start, end }) => minus(start === shared ? end : start, shared));
    const shorter = a.length < b.length ? a : b;
    if (Math.abs(turn(alongA, alongB)) > a.turning + b.turning + tolerance / shorter.length) return undefined;
    if (a.sag + b.sag === 0) return shorter.middle;
    if (inCusp(a, b, joints)) return undefined;
    if (shorter.length < tolerance) return shared;
    first = shorter === b;
  } else {
    const { gap, point } = closestApproach(a, b);
    if (gap > CLEARANCE * (a.sag + b.sag) + tolerance || inCusp(a, b, joints)) return undefined;
    if (a.sag + b.sag < tolerance) return point;
  }
  const [halved, other] = first ? [a, b] : [b, a];
  const [head, tail] = halved.halves();
  return separate(head, other, joints) ?? separate(tail, other, joints);
}

/** Tells the kinds apart by where one piece is, relative to the other, a little before and after the point. */
function classify(point: Point, a: Span, b: Span): Contact {
  const [probe, other] = a.length < b.length ? [a, b] : [b, a];
  const { piece } = probe;
  const offsetAt = (s: number): number => {
    const near = piece.point(s);
    const foot = other.project(near);
    return distance(near, foot.point) * (cross(foot.direction, minus(near, foot.point)) < 0 ? -1 : 1);
  };
  const { s } = probe.project(point);
  const step = (probe.to - probe.from) / 2;
  // Halfway to an end at most: the pieces may meet again there.
  const offsets = [Math.max(s - step, (piece.from + s) / 2), Math.min(s + step, (s + piece.to) / 2)]
    .filter((near) => Math.abs(near - s) > step / 1000)
    .map(offsetAt);
  const spans = [a, b] as const;
  if (offsets.some((offset) => Math.abs(offset) <= 10 * contactDistance(a, b)))
    return { kind: 'overlap', point, spans };
  if (!(offsets[0] * offsets[1] > 0)) return { kind: 'crossing', point, spans };
  // Contact starts well short of the tangent point, which is at the vertex of the offset's parabola.
  const fine = Math.min(step / 8, s - piece.from, piece.to - s);
  const [before, here, after] = [s - fine, s, s + fine].map(offsetAt);
  const vertex = s - fine * clamp((after - before) / (2 * (after + before - 2 * here)) || 0, -1, 1);
  return { kind: 'tangency', point: piece.point(vertex), spans };
}

/**
 * Traces each piece so finely that chords are as far apart as the curves are, to a fair approximation.
 * `contacts` ends with the first crossing or overlap, if there is one.
 */
export function traceNetwork({ joints, pieces }: Network): { traces: Span[][]; contacts: Contact[] } {
  const coarse = pieces.map((piece) => tracePiece(piece, joints));
  const spans = coarse.flat();
  const extents = spans.map((span): Extent => [
    span.start,
    span.end,
    CLEARANCE * span.sag + contactDistance(span, span),
  ]);
  const search = indexExtents(extents);
  const contacts: Contact[] = [];
  for (const [index, a] of spans.entries()) {
    for (const b of search(extents[index]).flatMap((other) => (other > index ? [spans[other]] : []))) {
      const point = separate(a, b, joints);
      if (!point) continue;
      const contact = classify(point, a, b);
      const { kind } = contact;
      const reach = Math.min(a.length, b.length) / 2;
      if (kind === 'tangency' && contacts.some((known) => distance(known.point, point) < reach)) continue;
      contacts.push(contact);
      if (kind !== 'tangency') return { traces: coarse, contacts };
    }
  }
  return { traces: coarse.map((trace) => trace.flatMap((span) => span.leaves())), contacts };
}

export function contactError({ kind, point, spans: [a, b] }: Contact): InputError {
  const other = a.piece.curve === b.piece.curve ? 'itself' : `curves[${a.piece.curve}]`;
  const place = formatPoint(point, shorterPiece(a, b));
  const messages = {
    crossing: `This curve crosses ${other} at ${place}. Move them apart, or let a curve end at that point.`,
    overlap: `This curve runs along ${other} at ${place}. Draw each stretch once, also where two regions share it.`,
    tangency: `This curve grazes ${other} at ${place}. Move them apart, or let a curve end at that point.`,
  };
  return new InputError(messages[kind], curvePath(b.piece.curve));
}
