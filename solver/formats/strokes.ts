/** A chain of quadratic facets as the lines, arcs and splines that a drawing is made of. */
import {
  between,
  cross,
  distance,
  dot,
  minus,
  plus,
  rounding,
  segmentDistance,
  turn,
  type Point,
} from '../geometry/point.ts';
import type { Chain } from './chains.ts';
import { bezierSpans, splinePoint, type CubicBSpline } from './cubic-spline.ts';
import { parabolaPoint, parabolaVelocity } from './parabolas.ts';
import { fitSpline } from './spline-fit.ts';

export interface Arc {
  kind: 'arc';
  start: Point;
  end: Point;
  center: Point;
  radius: number;
  /** In radians, counter-clockwise. */
  sweep: number;
}

export type Stroke =
  | { kind: 'line'; start: Point; end: Point }
  | Arc
  /** `error` is the greatest distance to what it was fitted to. */
  | ({ kind: 'spline'; start: Point; end: Point; error: number } & CubicBSpline);

/** Nodes count as lying on a line or a circle up to this fraction of its length. */
const straightness = 1e-9;
/** In radians. A flatter arc has its centre so far off that a reader's rounding would move its ends. */
const flattestArc = 0.01;
/** The facets of a smooth curve meet at far less than this. */
const cornerAngle = Math.PI / 12;
/** A spline is fitted to so many points of each facet. */
const samplesPerFacet = 8;

export const lengthOf = (points: readonly Point[]): number =>
  points.slice(1).reduce((sum, point, previous) => sum + distance(points[previous], point), 0);

const liesBetween = (start: Point, point: Point, end: Point): boolean =>
  segmentDistance(point, start, end) <= straightness * distance(point, end) + rounding(point);

function circumcenter(a: Point, b: Point, c: Point): Point {
  const [u, v] = [minus(b, a), minus(c, a)];
  const offset: Point = [v[1] * dot(u, u) - u[1] * dot(v, v), u[0] * dot(v, v) - v[0] * dot(u, u)];
  return plus(a, offset, 0.5 / cross(u, v));
}

function fitArc(points: Point[]): Arc | undefined {
  // The three nodes of a single facet lie on a circle whatever the curve is.
  if (points.length < 5) return undefined;
  const third = Math.round(points.length / 3);
  const [start, end] = [points[0], points[points.length - 1]];
  const center = circumcenter(start, points[third], points[2 * third]);
  const radius = distance(center, start);
  const length = lengthOf(points);
  if (!(length >= flattestArc * radius)) return undefined;
  const tolerance = straightness * length + rounding(start);
  if (!points.every((point) => Math.abs(distance(center, point) - radius) <= tolerance)) return undefined;
  const sweep = points
    .slice(1)
    .reduce((sum, point, previous) => sum + turn(minus(points[previous], center), minus(point, center)), 0);
  return { kind: 'arc', start, end, center, radius, sweep };
}

/** The angle between the two facets at a vertex. */
const kinkAt = (points: Point[], vertex: number): number =>
  vertex === 0 || vertex === points.length - 1
    ? 0
    : Math.abs(turn(parabolaVelocity(points, vertex - 2, 1), parabolaVelocity(points, vertex, 0)));

/** Facets that meet at an angle are about length * angle / 8 from the smooth curve that they stand for. */
function fitFacets(points: Point[]): ReturnType<typeof fitSpline> {
  const firsts = Array.from({ length: points.length >> 1 }, (_, facet) => 2 * facet);
  const row = firsts.flatMap((first) =>
    Array.from({ length: samplesPerFacet }, (_, i) => parabolaPoint(points, first, i / samplesPerFacet)),
  );
  const slacks = firsts.map(
    (first) =>
      (distance(points[first], points[first + 2]) *
        Math.max(kinkAt(points, first), kinkAt(points, first + 2))) /
      8,
  );
  return fitSpline(
    [...row, points[points.length - 1]],
    (point) => slacks[Math.floor(point / samplesPerFacet)] ?? 0,
  );
}

/** See `Chain` for `joints` and `exact`. */
export function toStrokes(
  points: Point[],
  { joints, exact }: Pick<Chain, 'joints' | 'exact'> = {},
): Stroke[] {
  const isStraight = (start: number): boolean =>
    liesBetween(points[start], points[start + 1], points[start + 2]);

  /** Whether the facet from `vertex` on belongs to the stroke that began at `first`. */
  function continues(first: number, vertex: number): boolean {
    if (vertex === points.length - 1 || joints?.has(vertex)) return false;
    if (exact) return true;
    if (isStraight(first) !== isStraight(vertex)) return false;
    if (isStraight(first)) return liesBetween(points[first], points[vertex], points[vertex + 2]);
    return kinkAt(points, vertex) < cornerAngle;
  }

  function stroke(part: Point[]): Stroke {
    const [start, end] = [part[0], part[part.length - 1]];
    const tolerance = straightness * distance(start, end) + rounding(start);
    const straight = exact
      ? part.every((point) => segmentDistance(point, start, end) <= tolerance)
      : liesBetween(start, part[1], part[2]);
    if (straight) return { kind: 'line', start, end };
    return (
      fitArc(part) ?? { kind: 'spline', start, end, ...(exact ? fitSpline(part, () => 0) : fitFacets(part)) }
    );
  }

  const strokes: Stroke[] = [];
  for (let first = 0, vertex = 2; vertex < points.length; vertex += 2) {
    if (continues(first, vertex)) continue;
    strokes.push(stroke(points.slice(first, vertex + 1)));
    first = vertex;
  }
  return strokes;
}

export function reversed(stroke: Stroke): Stroke {
  const ends = { start: stroke.end, end: stroke.start };
  if (stroke.kind === 'line') return { ...stroke, ...ends };
  if (stroke.kind === 'arc') return { ...stroke, ...ends, sweep: -stroke.sweep };
  const breaks = stroke.breaks.map((t) => 1 - t).reverse();
  return { ...stroke, ...ends, breaks, controls: stroke.controls.toReversed() };
}

export function arcPoint({ center, radius, start, sweep }: Arc, share: number): Point {
  const angle = Math.atan2(start[1] - center[1], start[0] - center[0]) + share * sweep;
  return plus(center, [Math.cos(angle), Math.sin(angle)], radius);
}

/** How far a polygon turns, left and right alike. A Bezier curve turns no more than its control points. */
export const turningOf = (points: readonly Point[]): number =>
  points
    .slice(2)
    .reduce(
      (sum, point, i) => sum + Math.abs(turn(minus(points[i + 1], points[i]), minus(point, points[i + 1]))),
      0,
    );

/** Vertices and middles, in turn, of steps that turn by about `angle` or less, and sag by about `sag` or less. */
export function traceStroke(stroke: Stroke, angle: number, sag = Infinity): Point[] {
  const shares = (turning: number, length: number): number[] => {
    const count = 2 * Math.ceil(Math.max(1, turning / angle, Math.sqrt((turning * length) / (8 * sag))));
    return Array.from({ length: count }, (_, i) => i / count);
  };
  const { start, end } = stroke;
  if (stroke.kind === 'line') return [start, between(start, end, 0.5), end];
  const points =
    stroke.kind === 'arc'
      ? shares(Math.abs(stroke.sweep), Math.abs(stroke.sweep) * stroke.radius).map((share) =>
          arcPoint(stroke, share),
        )
      : bezierSpans(stroke).flatMap(({ breaks: [from, to], controls }) =>
          shares(turningOf(controls), lengthOf(controls)).map((share) =>
            splinePoint(stroke, from + share * (to - from)),
          ),
        );
  return [start, ...points.slice(1), end];
}
