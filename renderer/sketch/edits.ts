/** Changes to the figures of a sketch. Each returns a new list. */
import {
  between,
  distance,
  minus,
  plus,
  segmentDistance,
  side,
  type Point,
} from '../../solver/geometry/point.ts';
import { bezierCurve } from '../../solver/geometry/polynomial.ts';
import { greatestAt } from '../../solver/geometry/search.ts';
import {
  isCorner,
  isEnd,
  nearestFoot,
  shapeOf,
  shifted,
  tidyPoint,
  type Figure,
  type Foot,
} from './figures.ts';

export type Handle = readonly [figure: number, point: number];

/** As far as the solver lets a loose end lie from what it joins, relative to the shorter curve. */
const JOINED = 5e-5;
const MOST_CONTROLS = 64;

const lengthOf = (figure: Figure): number => shapeOf(figure).curve?.length ?? 0;
const reachOf = (a: Figure, b: Figure): number => JOINED * Math.min(lengthOf(a), lengthOf(b));

export const handlesOf = (figures: readonly Figure[]): Handle[] =>
  figures.flatMap(({ points }, figure) => points.map((_, point): Handle => [figure, point]));

export const pointAt = (figures: readonly Figure[], [figure, point]: Handle): Point =>
  figures[figure].points[point];

export const holds = (handles: readonly Handle[], [figure, point]: Handle): boolean =>
  handles.some((other) => other[0] === figure && other[1] === point);

/** The points that go where these go: a circle's rim with its centre, and if `joined`, the corners that they touch. */
export function withFollowers(
  figures: readonly Figure[],
  handles: readonly Handle[],
  joined: boolean,
): Handle[] {
  const corners = joined ? handles.filter(([figure, point]) => isCorner(figures[figure], point)) : [];
  return handlesOf(figures).filter((handle) => {
    const [own, here] = [figures[handle[0]], pointAt(figures, handle)];
    if (holds(handles, handle) || (own.kind === 'circle' && holds(handles, [handle[0], 0]))) return true;
    const touches = (other: Handle): boolean =>
      distance(here, pointAt(figures, other)) <= reachOf(own, figures[other[0]]);
    return isCorner(own, handle[1]) && corners.some(touches);
  });
}

/** Where a place on a figure is once that has changed its shape. */
function carried({ span, s }: Foot, before: Figure, after: Figure): Point | undefined {
  const [old, { curve, spans }] = [shapeOf(before).spans, shapeOf(after)];
  if (!curve?.straight || old.length !== spans.length) return curve?.point(s);
  const { start, end } = spans[old.indexOf(span)];
  return between(start, end, (s - span.from) / (span.to - span.from));
}

/** An end that lay on the middle of a curve stays on it. */
export function keepAttached(before: readonly Figure[], after: readonly Figure[]): Figure[] {
  const hosts = before.flatMap((figure, i) => (figure === after[i] ? [] : [i]));
  return after.map((figure, i) => {
    if (figure !== before[i]) return figure;
    const points = figure.points.map((point, k) => {
      for (const host of isEnd(figure, k) ? hosts : []) {
        const foot = nearestFoot([before[host]], point, reachOf(figure, before[host]));
        const moved = foot && carried(foot, before[host], after[host]);
        if (!moved || nearestFoot([after[host]], point, foot.gap + 1e-6 * reachOf(figure, after[host])))
          continue;
        return tidyPoint(moved);
      }
      return point;
    });
    return points.every((point, k) => point === figure.points[k]) ? figure : { ...figure, points };
  });
}

export function moveHandles(
  figures: readonly Figure[],
  handles: readonly Handle[],
  by: Point,
  joined: boolean,
): Figure[] {
  const moving = Map.groupBy(withFollowers(figures, handles, joined), ([figure]) => figure);
  const moved = figures.map((figure, i) => {
    const own = moving.get(i);
    if (!own) return figure;
    return {
      ...figure,
      points: figure.points.map((point, k) => (holds(own, [i, k]) ? shifted(point, by) : point)),
    };
  });
  return joined ? keepAttached(figures, moved) : moved;
}

/** A curve goes too if it is left with too few points. */
export function removeHandles(figures: readonly Figure[], handles: readonly Handle[]): Figure[] {
  return figures.flatMap((figure, i) => {
    const points = figure.points.filter((_, k) => !holds(handles, [i, k]));
    if (points.length === figure.points.length) return [figure];
    if (points.length < 2 || figure.kind === 'circle') return [];
    const kind = figure.kind === 'arc' ? 'line' : figure.kind;
    return [{ ...figure, kind, points, closed: figure.closed && points.length > 2 }];
  });
}

/** How many of the points of a line or spline come before a place on it. */
function pointsBefore(figure: Figure, { s, span }: Foot): number {
  if (shapeOf(figure).curve?.straight) {
    const starts = (point: Point, k: number): boolean =>
      [
        [point, span.start],
        [figure.points[(k + 1) % figure.points.length], span.end],
      ].every(([a, b]) => distance(a, b) <= 1e-9 * span.length);
    return figure.points.findIndex(starts) + 1;
  }
  const inner = figure.points.slice(1, figure.closed ? undefined : -1);
  return 1 + inner.filter((point) => (nearestFoot([figure], point)?.s ?? 1) < s).length;
}

/** A Bézier curve gains a control point and keeps its shape. Arcs and circles take none. */
export function insertPoint(figures: readonly Figure[], foot: Foot): Figure[] {
  const figure = figures[foot.figure];
  const { kind, points } = figure;
  const full = kind === 'bezier' && points.length >= MOST_CONTROLS;
  if (kind === 'arc' || kind === 'circle' || full) return [...figures];
  const raised = (point: Point, k: number): Point =>
    k === 0 ? point : tidyPoint(between(point, points[k - 1], k / points.length));
  return figures.with(foot.figure, {
    ...figure,
    points:
      kind === 'bezier'
        ? [...points.map(raised), points[points.length - 1]]
        : points.toSpliced(pointsBefore(figure, foot), 0, tidyPoint(foot.point)),
  });
}

/** By de Casteljau's construction. */
function splitControls(controls: readonly Point[], at: Point): Point[][] {
  const curve = bezierCurve(controls);
  const t = greatestAt(
    Array.from({ length: 201 }, (_, i) => i / 200),
    (u) => -distance(curve.point(u), at),
    60,
  );
  const rows = [controls];
  for (const row of rows)
    if (row.length > 1) rows.push(row.slice(1).map((point, k) => between(row[k], point, t)));
  const side = (end: number): Point[] => rows.slice(0, -1).map((row) => tidyPoint(row.at(end) as Point));
  return [
    [...side(0), at],
    [at, ...side(-1).reverse()],
  ];
}

function halves(figure: Figure, foot: Foot): Figure[] {
  const { kind, points, closed } = figure;
  const { curve } = shapeOf(figure);
  const near = (point: Point): boolean => distance(point, foot.point) <= JOINED * lengthOf(figure);
  const at = (kind === 'line' || kind === 'spline' ? points.find(near) : undefined) ?? tidyPoint(foot.point);
  if (!curve || points.some((point, k) => isEnd(figure, k) && near(point))) return [figure];
  const along = (s: number): Point => tidyPoint(curve.point(s), curve.length);
  const parts = (lists: Point[][], own = kind): Figure[] =>
    lists.map((list) => ({ ...figure, kind: own, points: list, closed: false }));
  const { s } = foot;
  if (kind === 'bezier') return parts(splitControls(points, at));
  if (kind === 'arc')
    return parts([
      [points[0], along(s / 2), at],
      [at, along((1 + s) / 2), points[2]],
    ]);
  if (kind === 'circle')
    return parts(
      [
        [at, along(s + 0.25), along(s + 0.5)],
        [along(s + 0.5), along(s + 0.75), at],
      ],
      'arc',
    );
  const count = points.includes(at) ? points.indexOf(at) : pointsBefore(figure, foot);
  const [head, tail] = [points.slice(0, count), points.slice(count).filter((point) => point !== at)];
  return parts(
    closed
      ? [[at, ...tail, ...head, at]]
      : [
          [...head, at],
          [at, ...tail],
        ],
  );
}

/** Splits every curve that passes through the place, so that a crossing becomes a joint. */
export const splitAt = (figures: readonly Figure[], place: Point): Figure[] =>
  figures.flatMap((figure) => {
    const foot = nearestFoot([figure], place, 1e-7 * lengthOf(figure));
    return foot ? halves(figure, { ...foot, point: place }) : [figure];
  });

/** Gives a name to the straight stretch of a polyline at a place, which becomes a curve of its own. */
export function nameStretch(figures: readonly Figure[], foot: Foot, name: string): Figure[] {
  const figure = figures[foot.figure];
  const points = figure.closed ? [...figure.points, figure.points[0]] : figure.points;
  const count = pointsBefore(figure, foot);
  const [head, tail] = [points.slice(0, count), points.slice(count)];
  const own = { ...figure, name, points: points.slice(count - 1, count + 1), closed: false };
  const rest = (list: Point[]): Figure[] =>
    list.length > 1 ? [{ ...figure, points: list, closed: false }] : [];
  const parts = figure.closed
    ? [own, ...rest([...tail, ...head.slice(1)])]
    : [...rest(head), own, ...rest(tail)];
  return figures.toSpliced(foot.figure, 1, ...parts);
}

/** The middle of the arc of that radius: the shorter one, which turns counter-clockwise if the radius is positive. */
export function arcMiddle(start: Point, end: Point, radius: number): Point | undefined {
  const [[x, y], half] = [minus(end, start), distance(start, end) / 2];
  if (!(half > 0 && Math.abs(radius) >= half * (1 - 1e-9))) return undefined;
  const rise = half ** 2 / (Math.abs(radius) + Math.sqrt(Math.max(0, radius ** 2 - half ** 2)));
  return shifted(between(start, end, 0.5), plus([0, 0], [y, -x], (Math.sign(radius) * rise) / (2 * half)));
}

/** Of a circle, or of an arc that keeps its ends and its side. Undefined if the radius cannot span them. */
export function withRadius(figure: Figure, radius: number): Figure | undefined {
  const [first, second, third] = figure.points;
  if (!(radius > 0)) return undefined;
  if (figure.kind === 'circle') return { ...figure, points: [first, plus(first, [radius, 0])] };
  const middle = arcMiddle(first, third, side(first, second, third) > 0 ? radius : -radius);
  return middle && { ...figure, points: [first, middle, third] };
}

/** Whether a straight figure lies along one that is there already, as when two rectangles share a side. */
export const isCovered = ({ kind, points }: Figure, figures: readonly Figure[]): boolean =>
  kind === 'line' &&
  figures.some((other) =>
    shapeOf(other).spans.some(
      ({ piece, start, end, length }) =>
        piece.straight && points.every((point) => segmentDistance(point, start, end) <= 1e-9 * length),
    ),
  );
