/** Curves in a plane, which unlike the traces of a history may turn back on themselves. */
import { formatTick, roundStep } from '../text/numbers.ts';
import type { Point } from '../viewport/bounds.ts';

export interface Curve {
  /** For the legend, which lists each title once. */
  title: string;
  /** A CSS colour. */
  colour: string;
  /** One that is not finite breaks the line. */
  points: Point[];
  /** Of the starting design. */
  faint?: boolean;
  dashed?: boolean;
  /** Whether each point is an iterate that can be picked. */
  dots?: boolean;
  /** Whether it is rings round its points, with no line. */
  rings?: boolean;
}

export type Range = [low: number, high: number];

export interface Graph {
  xTitle: string;
  yTitle: string;
  curves: Curve[];
  /** By default an axis spans the curves. */
  xRange?: Range;
  yRange?: Range;
  /** Whether y runs downwards, as the pressure coefficient does. */
  flipped?: boolean;
  /** Whether a unit of y is as long as one of x. */
  trueShape?: boolean;
  /** Of y, whose range is then in decades. */
  logarithmic?: boolean;
  /** Whether x counts something. */
  wholeX?: boolean;
  /** The least room for the labels of y. */
  leftPixels?: number;
  /** Whether it has no y axis and no grid. */
  bare?: boolean;
}

/** A dot on a graph, and with `rule` an upright line through it. */
export interface Cursor {
  at: Point;
  rule?: boolean;
}

/** Spans the finite values, with a margin. */
export function rangeOf(values: number[]): Range {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  const [low, high] = [Math.min, Math.max].map((pick) => finite.reduce((a, b) => pick(a, b)));
  const size = Math.max(-low, high);
  const margin = high - low > 1e-9 * size ? 0.06 * (high - low) : 0.01 * size || 1;
  return [low - margin, high + margin];
}

/** Widens one of the ranges about its middle, until both have the same scale in a box of this size. */
export function toSameScale(ranges: Range[], pixels: number[]): Range[] {
  const unit = Math.max(...ranges.map(([low, high], axis) => (high - low) / pixels[axis]));
  return ranges.map(([low, high], axis) => [
    (low + high - unit * pixels[axis]) / 2,
    (low + high + unit * pixels[axis]) / 2,
  ]);
}

/** Round values: at least two, and if possible no more than `most`. */
export function ticksIn([low, high]: Range, most: number): { value: number; label: string }[] {
  const step = roundStep((high - low) / Math.max(most / 2.5, 2.01));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, position) => {
    const value = (first + position) * step;
    return { value, label: formatTick(value, step) };
  });
}

/** Of points that follow each other in one column of pixels, the first, the lowest, the highest and the last. */
export function thinned(pixels: Point[]): Point[] {
  const kept: Point[] = [];
  const columnOf = (at: number): number => (Number.isFinite(pixels[at][1]) ? Math.round(pixels[at][0]) : NaN);
  for (let first = 0, next = 1; first < pixels.length; first = next++) {
    let [low, high] = [first, first];
    for (; next < pixels.length && columnOf(next) === columnOf(first); next++) {
      if (pixels[next][1] < pixels[low][1]) low = next;
      if (pixels[next][1] > pixels[high][1]) high = next;
    }
    for (const at of new Set([first, Math.min(low, high), Math.max(low, high), next - 1]))
      kept.push(pixels[at]);
  }
  return kept;
}

/** SVG path data. */
export function pathThrough(points: Point[]): string {
  const isFinite = (point: Point | undefined): boolean => point?.every(Number.isFinite) ?? false;
  return points
    .map((point, at) =>
      isFinite(point)
        ? `${isFinite(points[at - 1]) ? 'L' : 'M'}${point.map((own) => own.toFixed(1)).join()}`
        : '',
    )
    .join('');
}
