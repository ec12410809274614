/** An output of a trained model over one or two of its inputs, with the others held. */
import type { SnapshotRecord } from '../../main/workspace/api.ts';
import { rangeOf, type Curve, type Graph } from '../chart/graph.ts';
import { formatNumber } from '../text/numbers.ts';
import type { NamedInput } from './inputs.ts';

type Point = Curve['points'][number];

/** Predictions on an even grid over the ranges of `axes`, the first of which runs fastest. */
export interface Response {
  axes: NamedInput[];
  /** The point that the grid passes through. */
  held: number[];
  /** Along each axis. */
  count: number;
  /** Empty where the reduced model did not converge. */
  results: Map<string, number>[];
}

/** Each grid has the points of the one before. */
const counts = [
  [5, 9, 17, 33, 65],
  [3, 5, 9, 17, 33],
];
/** The first grid is there at a glance, and the last is worth waiting for. */
const seconds = { first: 0.3, last: 8 };

/** The grids to draw one after the other, for a model that takes this long for a point. */
export function gridCounts(axes: number, online: number): number[] {
  const all = counts[axes - 1];
  const finest = (limit: number): number => all.findLastIndex((count) => count ** axes * online <= limit);
  return all.slice(Math.max(0, finest(seconds.first)), Math.max(1, finest(seconds.last)) + 1);
}

const along = ({ range: [low, high] }: NamedInput, step: number, count: number): number =>
  Math.min(high, low + ((high - low) * step) / (count - 1));

export const gridPoints = (axes: NamedInput[], held: number[], count: number): number[][] =>
  Array.from({ length: count ** axes.length }, (_, at) =>
    axes.reduce(
      (point, axis, k) => point.with(axis.position, along(axis, Math.floor(at / count ** k) % count, count)),
      held,
    ),
  );

export const valuesOf = ({ results }: Response, output: string): Float64Array =>
  Float64Array.from(results, (own) => own.get(output) ?? NaN);

/** Bilinear, at fractions of the two ranges. */
export function interpolate(values: Float64Array, count: number, fractions: number[]): number {
  const [[i, s], [j, t]] = fractions.map((fraction) => {
    const cell = Math.min(count - 2, Math.floor(fraction * (count - 1)));
    return [cell, fraction * (count - 1) - cell];
  });
  const row = (first: number): number => (1 - s) * values[first] + s * values[first + 1];
  return (1 - t) * row(j * count + i) + t * row((j + 1) * count + i);
}

/** The model along the first axis: one curve, or one for each value of the second. */
export function responseLines(response: Response, output: string): Graph {
  const { axes, count } = response;
  const values = valuesOf(response, output);
  const curves = Array.from({ length: values.length / count }, (_, row): Curve => ({
    title: axes.length > 1 ? `${axes[1].title} ${formatNumber(along(axes[1], row, count))}` : 'Reduced model',
    colour: 'var(--accent)',
    points: Array.from({ length: count }, (_, at) => [along(axes[0], at, count), values[row * count + at]]),
  }));
  return { xTitle: axes[0].title, yTitle: output, curves };
}

const gap: Point = [NaN, NaN];
export const presentPoint = (point: Point): Curve => ({
  title: '',
  colour: 'var(--sample)',
  points: [point],
  rings: true,
});

/**
 * Only a full solve on the plotted line has a value to compare with the curve. All others are ticks on the axis.
 * `present` is where the sliders are, and the value there.
 */
export function curveGraph(
  response: Response,
  output: string,
  solves: SnapshotRecord[],
  present: Point,
): Graph {
  const { axes, held } = response;
  const [{ position }] = axes;
  const lines = responseLines(response, output);
  const onLine = solves
    .filter(({ point }) => point.every((value, k) => k === position || value === held[k]))
    .map(({ point, outputs }): Point => [point[position], outputs[output] ?? NaN]);
  const [low, high] = rangeOf([...lines.curves[0].points, ...onLine, present].map(([, y]) => y));
  const ticks = solves.flatMap(({ point: { [position]: x } }): Point[] => [
    [x, low],
    [x, low + 0.045 * (high - low)],
    gap,
  ]);
  const curves: Curve[] = [
    ...lines.curves,
    { title: '', colour: 'var(--muted)', points: ticks },
    { title: '', colour: 'var(--text)', points: onLine.flatMap((point) => [point, gap]), dots: true },
    presentPoint(present),
  ];
  return { ...lines, curves, yRange: [low, high] };
}

/** What lies over the colours of a map. */
export function mapGraph({ axes }: Response, solves: SnapshotRecord[], present: number[]): Graph {
  const [x, y] = axes;
  const placed = (point: number[]): Point => [point[x.position], point[y.position]];
  const inside = (point: number[]): boolean =>
    axes.every(({ position, range: [low, high] }) => point[position] >= low && point[position] <= high);
  const points = solves.flatMap(({ point }) => (inside(point) ? [placed(point), gap] : []));
  return {
    xTitle: x.title,
    yTitle: y.title,
    xRange: x.range,
    yRange: y.range,
    curves: [
      { title: '', colour: 'var(--canvas)', points, dots: true },
      ...(inside(present) ? [presentPoint(placed(present))] : []),
    ],
  };
}
