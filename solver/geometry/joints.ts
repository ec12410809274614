/** Joins curves where their ends and corners touch each other or the interior of a curve. */
import { InputError } from '../errors.ts';
import { indexExtents } from './box-index.ts';
import { curvePath, type Curve } from './curve.ts';
import { originOf, pieceOf, sidesByJoint, tracePiece, type Network, type Piece } from './piece.ts';
import { between, distance, formatLength, formatPoint, minus, plus, rounding, type Point } from './point.ts';

/**
 * Distances that count as touching, relative to the shortest piece involved. A loose end has to join
 * something, so it may be as far off as coordinates typed to five digits are.
 */
const LOOSE_END = 5e-5;
const TOUCHING = 1e-7;

interface Cut {
  readonly s: number;
  readonly joint: number;
}

/** The piece between two cuts, bent by the small offsets that bring its ends onto the joints. */
function cutPiece(curves: readonly Curve[], index: number, first: Cut, last: Cut, joints: Point[]): Piece {
  const curve = curves[index];
  const [from, to] = [first.s, last.s];
  const [start, end] = [joints[first.joint], joints[last.joint]];
  const common = {
    curve: index,
    from,
    to,
    start: first.joint,
    end: last.joint,
    length: (to - from) * curve.length,
  };
  if (curve.straight) {
    const point = (s: number): Point => (s === to ? end : between(start, end, (s - from) / (to - from)));
    return { ...common, straight: true, samples: [from, to], point };
  }
  const [startOffset, endOffset] = [minus(start, curve.point(from)), minus(end, curve.point(to))];
  const margin = (to - from) / (4 * curve.samples.length);
  const inner = curve.samples.filter((s) => s > from + margin && s < to - margin);
  return {
    ...common,
    straight: false,
    samples: [from, ...(inner.length > 0 ? inner : [(from + to) / 2]), to],
    point(s) {
      if (s === from || s === to) return s === from ? start : end;
      return plus(curve.point(s), between(startOffset, endOffset, (s - from) / (to - from)));
    },
  };
}

class Joiner {
  private readonly curves: readonly Curve[];
  private readonly joints: Point[] = [];
  private readonly cuts: Cut[][];

  constructor(curves: readonly Curve[]) {
    this.curves = curves;
    const known = new Map<string, number>();
    this.cuts = curves.map(({ corners }) =>
      corners.map(({ s, point }) => {
        const joint = known.get(point.join()) ?? this.joints.push(point) - 1;
        known.set(point.join(), joint);
        return { s, joint };
      }),
    );
  }

  network(): Network {
    const pieces = this.cuts.flatMap((cuts, curve) =>
      cuts.slice(1).map((cut, i) => cutPiece(this.curves, curve, cuts[i], cut, this.joints)),
    );
    return { joints: this.joints, pieces };
  }

  /** For each joint, how many sides leave it and the length of the shortest. */
  private surroundings(network: Network): { degree: number; size: number }[] {
    return sidesByJoint(network).map((sides) => ({
      degree: sides.length,
      size: Math.min(...sides.map((side) => network.pieces[pieceOf(side)].length)),
    }));
  }

  /** Merges each joint with those that touch it; with `loose`, each loose end with the nearest joint. */
  mergeJoints(loose: boolean): void {
    const { joints } = this;
    const around = this.surroundings(this.network());
    const search = indexExtents(joints.map((point) => [point, point, 0]));
    const merged = joints.map((_, joint) => joint);
    const root = (joint: number): number => (merged[joint] === joint ? joint : root(merged[joint]));
    joints.forEach((point, joint) => {
      const { degree, size } = around[joint];
      if (loose ? degree !== 1 : degree === 0) return;
      const reach = (other: number): number =>
        (loose ? LOOSE_END : TOUCHING) * Math.min(size, around[other].size) + rounding(point);
      const near = search([point, point, reach(joint)])
        .filter((other) => other !== joint && around[other].degree > 0)
        .filter((other) => distance(point, joints[other]) <= reach(other))
        .sort((a, b) => distance(point, joints[a]) - distance(point, joints[b]));
      for (const other of loose ? near.slice(0, 1) : near) merged[root(joint)] = root(other);
    });
    this.cuts.forEach((cuts, curve) => {
      this.cuts[curve] = cuts.map(({ s, joint }) => ({ s, joint: root(joint) }));
    });
  }

  /** Cuts curves where a joint, or one of the points of `tangency`, lies on their interior. */
  cutAtJoints(tangencies: readonly Point[]): void {
    const { joints } = this;
    const network = this.network();
    const around = this.surroundings(network);
    const spans = network.pieces.flatMap((piece) => tracePiece(piece, joints));
    const search = indexExtents(
      spans.map(({ start, end, sag, piece }) => [start, end, 2 * sag + LOOSE_END * piece.length]),
    );
    for (const point of tangencies) around[joints.push(point) - 1] = { degree: 2, size: Infinity };
    joints.forEach((point, joint) => {
      const { degree, size } = around[joint];
      if (degree === 0) return;
      const reach = (piece: Piece, ratio: number): number =>
        ratio * Math.min(size, piece.length) + rounding(point);
      const hosts = search([point, point, rounding(point)])
        .map((index) => spans[index])
        .filter(({ start, end }) => start !== point && end !== point)
        .map((span) => ({ piece: span.piece, ...span.project(point) }))
        .map((host) => ({ ...host, gap: distance(host.point, point) }))
        .filter(({ piece, gap }) => gap <= reach(piece, degree === 1 ? LOOSE_END : TOUCHING))
        .filter(({ piece, s }) => this.isNewCut(piece.curve, s, joint, 4 * reach(piece, LOOSE_END)))
        .sort((a, b) => a.gap - b.gap);
      for (const { piece, s, gap } of hosts) {
        const touches = gap <= hosts[0].gap + reach(piece, TOUCHING);
        if (!touches || !this.isNewCut(piece.curve, s, joint, reach(piece, LOOSE_END))) continue;
        this.cuts[piece.curve].push({ s, joint });
      }
      // The joint goes to the curve, so that a straight wall stays straight.
      if (hosts.length > 0) joints[joint] = (hosts.find(({ piece }) => piece.straight) ?? hosts[0]).point;
    });
    for (const cuts of this.cuts) cuts.sort((a, b) => a.s - b.s);
  }

  private isNewCut(curve: number, s: number, joint: number, reach: number): boolean {
    const { length } = this.curves[curve];
    return this.cuts[curve].every((cut) => Math.abs(cut.s - s) * length > (cut.joint === joint ? reach : 0));
  }

  snapToAxis(): void {
    this.surroundings(this.network()).forEach(({ degree, size }, joint) => {
      const [x, y] = this.joints[joint];
      if (degree > 0 && Math.abs(y) <= TOUCHING * size) this.joints[joint] = [x, 0];
    });
  }
}

/** Cuts the curves into pieces at their corners, where others end on them, and at the given points. */
export function joinCurves(
  curves: readonly Curve[],
  tangencies: readonly Point[],
  hasAxis: boolean,
): Network {
  const joiner = new Joiner(curves);
  joiner.mergeJoints(false);
  joiner.mergeJoints(true);
  joiner.cutAtJoints(tangencies);
  if (hasAxis) joiner.snapToAxis();
  return joiner.network();
}

/** Throws if a curve ends in the open. */
export function checkClosed(network: Network): void {
  const { joints, pieces } = network;
  const sides = sidesByJoint(network);
  const loose = sides.filter((leaving) => leaving.length === 1).flat();
  if (loose.length === 0) return;
  const [point, ...otherLooseEnds] = loose.map((side) => joints[originOf(network, side)]);
  const others =
    otherLooseEnds.length > 0
      ? otherLooseEnds
      : joints.filter((other, joint) => other !== point && sides[joint].length > 0);
  const nearest = others.reduce((a, b) => (distance(point, b) < distance(point, a) ? b : a));
  throw new InputError(
    `The outline has a gap: this curve ends at ${formatPoint(point)}, where it meets no other. ` +
      `The nearest other ${otherLooseEnds.length > 0 ? 'loose ' : ''}end is at ${formatPoint(nearest)}, ` +
      `${formatLength(distance(point, nearest))} away. Move the end onto another curve, or add a curve to close the gap.`,
    curvePath(pieces[pieceOf(loose[0])].curve),
  );
}
