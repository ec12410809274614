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
  /** Quadratic Bezier segments end to end: a vertex, a control point, a vertex and so on. */
  | { kind: 'spline'; controls: Point[] };

/** Nodes count as lying on a line or a circle up to this fraction of its length. */
const straightness = 1e-9;
/** In radians. A flatter arc has its centre so far off that a reader's rounding would move its ends. */
const flattestArc = 0.01;
/** The facets of a smooth curve meet at far less than this. */
const cornerAngle = Math.PI / 12;

export const lengthOf = (points: readonly Point[]): number =>
  points.slice(1).reduce((sum, point, previous) => sum + distance(points[previous], point), 0);

const liesBetween = (start: Point, point: Point, end: Point): boolean =>
  segmentDistance(point, start, end) <= straightness * distance(point, end) + rounding(point);

/** The parabola through three nodes has its control point at 2 middle - (start + end) / 2. */
const controlPoint = (start: Point, middle: Point, end: Point): Point =>
  between(between(start, end, 0.5), middle, 2);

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

export function toStrokes(points: Point[]): Stroke[] {
  const controls = points.map((point, i) =>
    i % 2 ? controlPoint(points[i - 1], point, points[i + 1]) : point,
  );
  const isStraight = (start: number): boolean =>
    liesBetween(points[start], points[start + 1], points[start + 2]);

  /** Whether the facet from `vertex` on belongs to the stroke that began at `first`. */
  function continues(first: number, vertex: number): boolean {
    if (vertex === points.length - 1 || isStraight(first) !== isStraight(vertex)) return false;
    if (isStraight(first)) return liesBetween(points[first], points[vertex], points[vertex + 2]);
    const [before, at, after] = controls.slice(vertex - 1, vertex + 2);
    return Math.abs(turn(minus(at, before), minus(after, at))) < cornerAngle;
  }

  const strokes: Stroke[] = [];
  for (let first = 0, vertex = 2; vertex < points.length; vertex += 2) {
    if (continues(first, vertex)) continue;
    strokes.push(
      isStraight(first)
        ? { kind: 'line', start: points[first], end: points[vertex] }
        : (fitArc(points.slice(first, vertex + 1)) ?? {
            kind: 'spline',
            controls: controls.slice(first, vertex + 1),
          }),
    );
    first = vertex;
  }
  return strokes;
}
