/** Free-form deformation of a boundary by a Bernstein lattice around it (Sederberg and Parry, 1986). */
import { InputError, type CasePath } from '../errors.ts';
import type { Airfoil } from '../geometry/airfoil.ts';
import { bernstein } from '../geometry/bernstein.ts';
import type { Outline } from '../geometry/outline.ts';
import { formatPoint, minus, type Point } from '../geometry/point.ts';
import type { ChainBasis } from './basis.ts';
import { pointOn, reachOf, samplesOf } from './bounds.ts';
import type { Path } from './path.ts';

export interface LatticeSettings {
  readonly count: number;
  /** Control points along each axis. */
  readonly lattice?: readonly number[];
  /** Two opposite corners. */
  readonly box?: readonly (readonly number[])[];
}

/** Points that stay, and how much of the correction that holds each is applied at a place. */
interface Anchors {
  readonly points: readonly Point[];
  shares(position: number, s: number): number[];
}

function anchorsOf(outline: Outline, chain: Path, airfoil: Airfoil | undefined): Anchors {
  if (airfoil) {
    const { leadingEdge, corners } = airfoil.section;
    return {
      points: [leadingEdge, corners.upper, corners.lower],
      shares(_, s) {
        const { side, x } = airfoil.station(s);
        return side === 'upper' ? [1 - x, x, 0] : [1 - x, 0, x];
      },
    };
  }
  if (chain.closed) return { points: [], shares: () => [] };
  return {
    points: [0, chain.sides.length].map((end) => outline.joints[chain.joints[end]]),
    shares: (position, s) => [1 - chain.fractionAt(position, s), chain.fractionAt(position, s)],
  };
}

/** For each axis, its least and greatest coordinate. */
function boxOf(outline: Outline, chain: Path, given: LatticeSettings['box'], path: CasePath): number[][] {
  const tight = [0, 1].map((axis) => reachOf(outline, chain, axis).map(({ value }) => value));
  if (!given) return tight;
  const box = [0, 1].map((axis) => given.map((corner) => corner[axis]).sort((a, b) => a - b));
  const play = 0.01 * chain.length;
  if (box.some(([low, high], axis) => low > tight[axis][0] + play || high < tight[axis][1] - play)) {
    const [from, to] = [0, 1].map((end) => formatPoint([tight[0][end], tight[1][end]], chain.length));
    throw new InputError(`The box must hold the whole boundary, which reaches from ${from} to ${to}.`, path);
  }
  return box;
}

function doublesBack(outline: Outline, chain: Path, axis: number): boolean {
  const values = samplesOf(outline, chain).map(({ point }) => point[axis]);
  const steps = values.slice(1).map((value, i) => value - values[i]);
  return [-1, 1].every((sign) => steps.some((step) => sign * step > 1e-9 * chain.length));
}

/**
 * The lattice is long along the chord, the line between the ends of an open boundary, or the longer side of the box;
 * `across` is the other axis. Where ends stay, so do its first and last control points along that length.
 */
export function latticeBasis(
  outline: Outline,
  chain: Path,
  { count, lattice, box: givenBox }: LatticeSettings,
  airfoil: Airfoil | undefined,
  path: CasePath,
): { basis: ChainBasis; across: Point } {
  const box = boxOf(outline, chain, givenBox, [...path, 'box']);
  const anchors = anchorsOf(outline, chain, airfoil);
  const sizes = box.map(([low, high]) => high - low);
  const [dx, dy] = anchors.points.length > 0 ? minus(anchors.points[1], anchors.points[0]) : sizes;
  const axis = Math.abs(dy) > (1 + 1e-9) * Math.abs(dx) ? 1 : 0;
  const held = Number(anchors.points.length > 0);
  const layers = count > 1 && doublesBack(outline, chain, axis) ? 2 : 1;
  const length = Math.ceil(count / layers) + 2 * held;
  const [columns, rows] = lattice ?? (axis === 0 ? [length, layers] : [layers, length]);

  // From the top row down, and each row from left to right.
  const free = Array.from({ length: columns * rows }, (_, i) => [
    i % columns,
    rows - 1 - Math.floor(i / columns),
  ]).filter((index) => index[axis] >= held && index[axis] < [columns, rows][axis] - held);
  if (lattice && free.length !== count) {
    const ends = held ? `, since its first and last ${axis === 0 ? 'columns' : 'rows'} stay` : '';
    throw new InputError(
      `A lattice of ${columns} by ${rows} has ${free.length} free control points${ends}. Make "count" agree with it, or leave it out.`,
      [...path, 'lattice'],
    );
  }
  // With an odd count, the last control point moves with the one across from it.
  const variableOf = free.map((index, i) =>
    i < count ? i : free.findIndex((other) => other[axis] === index[axis]),
  );

  const weights = [new Float64Array(columns), new Float64Array(rows)];
  const fill = (point: Point, values: Float64Array): Float64Array => {
    for (const k of [0, 1])
      bernstein(sizes[k] > 1e-12 * chain.length ? (point[k] - box[k][0]) / sizes[k] : 0.5, weights[k]);
    values.fill(0);
    free.forEach(([column, row], i) => (values[variableOf[i]] += weights[0][column] * weights[1][row]));
    return values;
  };
  const atAnchors = anchors.points.map((point) => fill(point, new Float64Array(count)));
  const values = new Float64Array(count);
  return {
    across: axis === 0 ? [0, 1] : [1, 0],
    basis(position, s) {
      fill(pointOn(outline, chain, { position, s }), values);
      anchors.shares(position, s).forEach((share, anchor) => {
        for (let i = 0; i < count; i++) values[i] -= share * atAnchors[anchor][i];
      });
      return values;
    },
  };
}
