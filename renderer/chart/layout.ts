/** Where the parts of a graph go in a box of pixels, for the window and for a report. */
import { formatNumber } from '../text/numbers.ts';
import {
  pathThrough,
  rangeOf,
  thinned,
  ticksIn,
  toSameScale,
  type Curve,
  type Graph,
  type Range,
} from './graph.ts';

type Point = Curve['points'][number];
type Tick = { value: number; label: string };

export interface Layout {
  box: { x: number; y: number; width: number; height: number };
  rules: { path: string; zero?: boolean }[];
  texts: { text: string; x: number; y: number; anchor: 'start' | 'middle' | 'end'; title?: boolean }[];
  /** `position` is among the curve's points. */
  curves: (Curve & {
    path: string;
    marks: { cx: number; cy: number; position: number; reading: string }[];
  })[];
  toPixel(point: Point): Point;
  /** The x at a pixel. */
  fromPixel(across: number): number;
}

const margin = { left: 44, right: 6, top: 17, bottom: 18 };
const letterPixels = 6.5;
const tickPixels = { x: 36, y: 18 };
/** Narrower than this, the title of the x axis takes a line of its own. */
const narrowPixels = 300;
/** A curve with more points is thinned. */
const mostPoints = 2000;
/** A logarithmic axis has no zero, and anything below this is rounding. */
export const logFloor = 1e-16;

const widthOf = (ticks: Tick[]): number =>
  letterPixels * Math.max(0, ...ticks.map(({ label }) => label.length));
const wholeTicks = ([low, high]: Range, most: number): Tick[] =>
  ticksIn([low, high], Math.min(most, 2.5 * (high - low))).filter(({ value }) => Number.isInteger(value));

/** The legend: each title once, and one entry for all of the starting design. */
export function keysOf(...graphs: Graph[]): Omit<Curve, 'points'>[] {
  const curves = graphs.flatMap((graph) => graph.curves);
  const titled = new Map(
    curves.flatMap((curve) => (curve.title && !curve.faint ? [[curve.title, curve]] : [])),
  );
  return [
    ...titled.values(),
    ...(curves.some(({ faint }) => faint) ? [{ title: 'Start', colour: 'var(--text)', faint: true }] : []),
  ];
}

export function layOut(graph: Graph, width: number, height: number, narrow = width < narrowPixels): Layout {
  const { xTitle, yTitle, logarithmic } = graph;
  const ordinate = (y: number): number => (logarithmic ? Math.log10(Math.max(y, logFloor)) : y);
  const points = graph.curves.flatMap((curve) => curve.points);
  const ordinates = points.map(([, y]) => ordinate(y));
  const decades = logarithmic ? ordinates.flatMap((y) => [Math.floor(y), Math.ceil(y)]) : ordinates;
  const spans = [
    graph.xRange ?? rangeOf(points.map(([x]) => x)),
    graph.yRange ??
      rangeOf(
        logarithmic && new Set(decades.filter(Number.isFinite)).size === 1
          ? decades.flatMap((y) => [y - 1, y])
          : decades,
      ),
  ];
  const down = Math.max(1, height - margin.top - margin.bottom - (narrow ? 14 : 0));
  const yTicksIn = (range: Range): Tick[] =>
    logarithmic
      ? wholeTicks(range, down / tickPixels.y).map(({ value }) => ({
          value,
          label: value < -2 ? `1e${value}` : formatNumber(10 ** value),
        }))
      : ticksIn(range, down / tickPixels.y);
  const [left, top] = [
    Math.max(graph.leftPixels ?? margin.left, 12 + widthOf(yTicksIn(spans[1]))),
    margin.top,
  ];
  // A given range may end on a tick, whose label then reaches beyond it.
  const overhang = graph.xRange ? widthOf(ticksIn(graph.xRange, 8)) / 2 : 0;
  const across = Math.max(
    1,
    width - left - margin.right - (narrow ? 0 : 10 + overhang + letterPixels * xTitle.length),
  );
  const [xs, ys] = graph.trueShape ? toSameScale(spans, [across, down]) : spans;
  const toX = (x: number): number => left + (across * (x - xs[0])) / (xs[1] - xs[0]);
  const toY = (y: number): number => top + (down * (graph.flipped ? y - ys[0] : ys[1] - y)) / (ys[1] - ys[0]);
  const toPixel = ([x, y]: Point): Point => [toX(x), toY(ordinate(y))];
  const placed = (ticks: Tick[], to: (value: number) => number): (Tick & { at: number })[] =>
    ticks.map((tick) => ({ ...tick, at: Math.round(to(tick.value)) + 0.5 }));
  const [xTicks, yTicks] = [
    placed((graph.wholeX ? wholeTicks : ticksIn)(xs, across / tickPixels.x), toX),
    placed(graph.bare ? [] : yTicksIn(ys), toY),
  ];
  // Long labels take turns, so that they do not run together.
  const stride =
    xTicks.length > 1 ? Math.ceil((widthOf(xTicks) + 6) / Math.max(1, xTicks[1].at - xTicks[0].at)) : 1;
  const letters = Math.max(4, Math.floor((width - left) / (0.9 * letterPixels)));
  return {
    box: { x: left, y: top, width: across, height: down },
    rules: [
      ...yTicks.map(({ value, at }) => ({
        path: `M${left},${at}h${across}`,
        zero: value === 0 && !logarithmic,
      })),
      ...xTicks.map(({ at }) => ({ path: graph.bare ? `M${at},${top + down}v4` : `M${at},${top}v${down}` })),
    ],
    texts: [
      ...yTicks.map(({ label, at }) => ({ text: label, x: left - 5, y: at + 3.5, anchor: 'end' as const })),
      ...xTicks
        .filter((_, position) => position % stride === 0)
        .map(({ label, at }) => ({ text: label, x: at, y: top + down + 13, anchor: 'middle' as const })),
      {
        text: yTitle.length > letters ? `${yTitle.slice(0, letters - 1)}…` : yTitle,
        x: left,
        y: 11,
        anchor: 'start',
        title: true,
      },
      { text: xTitle, x: width - margin.right, y: height - 5, anchor: 'end', title: true },
    ],
    curves: graph.curves.map((curve) => {
      const pixels = curve.points.map(toPixel);
      const marks = (curve.dots || curve.rings ? pixels : []).flatMap(([cx, cy], position) => {
        const [x, y] = curve.points[position];
        return Number.isFinite(cx + cy)
          ? [{ cx, cy, position, reading: `${xTitle} ${formatNumber(x)}, ${yTitle} ${formatNumber(y)}` }]
          : [];
      });
      const path = curve.rings ? '' : pathThrough(pixels.length > mostPoints ? thinned(pixels) : pixels);
      return { ...curve, path, marks };
    }),
    toPixel,
    fromPixel: (pixel) => xs[0] + ((pixel - left) * (xs[1] - xs[0])) / across,
  };
}
