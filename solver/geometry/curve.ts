/** The curves of an outline, as functions of the arc-length fraction s. */
import { InputError, type CasePath } from '../errors.ts';
import { ArcLength } from './arc-length.ts';
import {
  between,
  clamp,
  distance,
  formatPoint,
  intervalOf,
  minus,
  norm,
  plus,
  rounding,
  turn,
  unit,
  type Point,
} from './point.ts';
import { bezierCurve, splineCurve, type ParametricCurve } from './polynomial.ts';

export type CurveSettings = { readonly name?: string } & (
  | { readonly line: readonly Point[]; readonly closed?: boolean }
  | { readonly arc: readonly [Point, Point, Point] }
  | { readonly circle: { readonly center: Point; readonly radius: number } }
  | { readonly bezier: readonly Point[] }
  | { readonly spline: readonly Point[]; readonly closed?: boolean }
  | { readonly smooth: ParametricCurve; readonly ends: readonly [Point, Point] }
);

/** Past its ends an arc keeps to its circle, a periodic curve goes round again and any other goes straight on. */
export interface Curve {
  readonly length: number;
  /** Whether the curve is straight between its corners. */
  readonly straight: boolean;
  /** Whether it closes smoothly. */
  readonly periodic: boolean;
  /** The two ends and a polyline's other vertices, exactly as written. */
  readonly corners: readonly { readonly s: number; readonly point: Point }[];
  /** Ascending fractions, close enough together that no bend hides between two of them. */
  readonly samples: readonly number[];
  point(s: number): Point;
  /** The unit tangent, toward growing s. */
  tangent(s: number): Point;
}

/** Beyond these, the fourth powers of lengths in geometric tests leave the range of a double. */
const SHORTEST = 1e-50;
const LONGEST = 1e50;

export const curvePath = (curve: number): CasePath => ['geometry', 'curves', curve];

const coincide = (a: Point, b: Point): boolean => distance(a, b) <= rounding(a);

const endCorners = (first: Point, last: Point): Curve['corners'] => [
  { s: 0, point: first },
  { s: 1, point: last },
];

function polyline(points: readonly Point[]): Curve {
  const reached = [0];
  points.slice(1).forEach((point, i) => reached.push(reached[i] + distance(points[i], point)));
  const length = reached[points.length - 1];
  const samples = reached.map((part) => part / length);
  return {
    length,
    straight: true,
    periodic: false,
    corners: points.map((point, i) => ({ s: samples[i], point })),
    samples,
    point(s) {
      const i = intervalOf(samples, s);
      return between(points[i], points[i + 1], (s - samples[i]) / (samples[i + 1] - samples[i]));
    },
    tangent(s) {
      const i = intervalOf(samples, s);
      return unit(minus(points[i + 1], points[i]));
    },
  };
}

/** Measured by chords from the start, which stay accurate when the centre of a flat arc is far away. */
function circular(start: Point, end: Point, heading: number, sweep: number, length: number): Curve {
  const direction = (angle: number): Point => [Math.cos(heading + angle), Math.sin(heading + angle)];
  const parts = Math.max(4, Math.ceil(3 * Math.abs(sweep)));
  return {
    length,
    straight: false,
    periodic: start === end,
    corners: endCorners(start, end),
    samples: Array.from({ length: parts + 1 }, (_, i) => i / parts),
    point: (s) => plus(start, direction((s * sweep) / 2), (2 * length * Math.sin((s * sweep) / 2)) / sweep),
    tangent: (s) => direction(s * sweep),
  };
}

function arc([start, via, end]: readonly [Point, Point, Point], path: CasePath): Curve {
  const half = turn(minus(via, start), minus(end, via));
  const shortest = Math.min(distance(start, via), distance(via, end), distance(start, end));
  if (!(shortest * Math.abs(Math.sin(half)) > 1e-10 * shortest + rounding(via))) {
    const points = [start, via, end].map((point) => formatPoint(point)).join(', ');
    throw new InputError(
      `The points ${points} of this arc lie on one line. Give three different points on the arc, or use a "line" or a "circle".`,
      path,
    );
  }
  const chord = minus(end, start);
  const length = (norm(chord) * half) / Math.sin(half);
  return circular(start, end, Math.atan2(chord[1], chord[0]) - half, 2 * half, length);
}

function byArcLength(curve: ParametricCurve, points: readonly Point[], periodic: boolean): Curve {
  const table = new ArcLength(curve);
  const within = (s: number): number => (periodic ? s - Math.floor(s) : clamp(s, 0, 1));
  const range = curve.breaks[curve.breaks.length - 1];
  const tangent = (s: number): Point => {
    const t = table.parameterAt(within(s));
    const velocity = curve.velocity(t);
    // Repeated control points stop the curve for an instant; its direction is the limit from inside.
    return unit(norm(velocity) > 0 ? velocity : curve.velocity(t + (s < 0.5 ? 1e-13 : -1e-13) * range));
  };
  return {
    length: table.total,
    straight: false,
    periodic,
    corners: endCorners(points[0], points[points.length - 1]),
    samples: table.breaks,
    point(s) {
      const point = curve.point(table.parameterAt(within(s)));
      return periodic || s === within(s) ? point : plus(point, tangent(s), (s - within(s)) * table.total);
    },
    tangent,
  };
}

/** The points without immediate repeats; a closed list ends with its first point. */
function distinctPoints(written: readonly Point[], closed: boolean, path: CasePath): Point[] {
  const points = written.filter((point, i) => i === 0 || !coincide(point, written[i - 1]));
  const start = formatPoint(points[0]);
  if (points.length < 2) {
    throw new InputError(
      `This curve has no length: all its points are at ${start}. Move one, or remove it.`,
      path,
    );
  }
  if (!closed) return points;
  if (coincide(points[0], points[points.length - 1])) points.pop();
  if (points.length < 3) {
    throw new InputError(
      `The closed curve from ${start} encloses nothing. Give it at least three points.`,
      path,
    );
  }
  return [...points, points[0]];
}

function curveOfKind(settings: CurveSettings, path: CasePath): Curve {
  if ('smooth' in settings) return byArcLength(settings.smooth, settings.ends, false);
  if ('arc' in settings) return arc(settings.arc, path);
  if ('circle' in settings) {
    const { center, radius } = settings.circle;
    const start = plus(center, [radius, 0]);
    return circular(start, start, Math.PI / 2, 2 * Math.PI, 2 * Math.PI * radius);
  }
  if ('bezier' in settings) {
    const points = distinctPoints(settings.bezier, false, path);
    return points.length === 2 ? polyline(points) : byArcLength(bezierCurve(settings.bezier), points, false);
  }
  const closed = settings.closed ?? false;
  const points = distinctPoints('line' in settings ? settings.line : settings.spline, closed, path);
  if ('line' in settings || points.length === 2) return polyline(points);
  return byArcLength(splineCurve(points, closed), points, closed);
}

/** The curve at position `index` in a case's list. */
export function buildCurve(settings: CurveSettings, index: number): Curve {
  const curve = curveOfKind(settings, curvePath(index));
  const { point } = curve.corners[0];
  if (!(curve.length > Math.max(SHORTEST, 1000 * rounding(point)) && curve.length < LONGEST)) {
    throw new InputError(
      `The curve from ${formatPoint(point)} is too ${curve.length < LONGEST ? 'short' : 'long'} to compute with. Check its coordinates, or use another unit or origin.`,
      curvePath(index),
    );
  }
  return curve;
}
