/** The smooth curves of a drawing, before they are joined into an outline. */
import { ArcLength } from '../arc-length.ts';
import {
  between,
  clamp,
  cross,
  distance,
  dot,
  minus,
  norm,
  plus,
  rounding,
  scaled,
  segmentDistance,
  turn,
  type Point,
} from '../point.ts';
import { bezierCurve, type ParametricCurve } from '../polynomial.ts';
import { bisect } from '../search.ts';

export type Shape = ParametricCurve &
  (
    | { readonly kind: 'line' | 'curve' }
    | { readonly kind: 'arc'; readonly center: Point; readonly radius: number }
  );

export type Stroke = Shape & {
  readonly layer: string;
  /** Where it is in its file, such as "the ARC at line 120". */
  readonly label: string;
  /** In a line type that does not usually show an edge. */
  readonly dashed: boolean;
};

export const lineShape = (start: Point, end: Point): Shape => ({
  kind: 'line',
  breaks: [0, 1],
  point: (t) => (t === 1 ? end : between(start, end, t)),
  velocity: () => minus(end, start),
});

const WIDEST_ANGLE = Math.PI / 12;

/** center + u cos t + v sin t. A circle that is seen edge-on has no length. */
export function conicShape(center: Point, u: Point, v: Point, from: number, sweep: number): Shape {
  const radius = Math.max(norm(u), norm(v));
  const along = (t: number): Point => plus(scaled(u, Math.cos(t)), v, Math.sin(t));
  const point = (t: number): Point => plus(center, along(t));
  if (sweep === 0 || Math.abs(cross(u, v)) <= 1e-9 * radius ** 2) return lineShape(point(from), point(from));
  const parts = Math.max(2, Math.ceil(sweep / WIDEST_ANGLE));
  const breaks = Array.from({ length: parts + 1 }, (_, i) => from + (sweep * i) / parts);
  const curve = { breaks, point, velocity: (t: number) => plus(scaled(v, Math.cos(t)), u, -Math.sin(t)) };
  const round = Math.abs(dot(u, u) - dot(v, v)) + Math.abs(dot(u, v)) < 1e-10 * radius ** 2;
  return round ? { ...curve, kind: 'arc', center, radius } : { ...curve, kind: 'curve' };
}

/** A rational Bézier curve. */
export interface Segment {
  readonly points: readonly Point[];
  readonly weights: readonly number[];
}

function rationalCurve({ points, weights }: Segment): ParametricCurve {
  if (weights.every((weight) => weight === weights[0])) return bezierCurve(points);
  const above = bezierCurve(points.map((point, i) => scaled(minus(point, points[0]), weights[i])));
  const below = bezierCurve(weights.map((weight) => [weight, 0]));
  return {
    breaks: above.breaks,
    point: (t) => plus(points[0], above.point(t), 1 / below.point(t)[0]),
    velocity(t) {
      const [weight] = below.point(t);
      return scaled(plus(above.velocity(t), above.point(t), -below.velocity(t)[0] / weight), 1 / weight);
    },
  };
}

/** The parameter grows by 1 over each segment. */
function joinedShape(segments: readonly Segment[]): Shape {
  const points = segments.flatMap((segment) => segment.points);
  const [start, end] = [points[0], points[points.length - 1]];
  const slack = 1e-10 * distance(start, end) + rounding(start);
  if (points.every((point) => segmentDistance(point, start, end) <= slack)) return lineShape(start, end);
  const curves = segments.map(rationalCurve);
  const parts = Math.max(segments[0].points.length - 1, Math.ceil(24 / curves.length));
  const at =
    (what: 'point' | 'velocity') =>
    (t: number): Point => {
      const i = clamp(Math.floor(t), 0, curves.length - 1);
      return curves[i][what](t - i);
    };
  const breaks = Array.from({ length: parts * curves.length + 1 }, (_, i) => i / parts);
  return { kind: 'curve', breaks, point: at('point'), velocity: at('velocity') };
}

/** In radians. Control points written to six digits make smaller ones. */
const KINK = 1e-3;

/** The smooth stretches of a spline. */
export function splineShapes(segments: readonly Segment[]): Shape[] {
  const runs: Segment[][] = [];
  let arrival: { point: Point; heading: Point } | undefined;
  for (const segment of segments) {
    const { points } = segment;
    const [start, end] = [points[0], points[points.length - 1]];
    const noise = 1e-9 * Math.max(...points.map((point) => distance(point, start))) + rounding(start);
    const next = points.find((point) => distance(point, start) > noise);
    if (!next) continue;
    const goesOn =
      arrival &&
      distance(arrival.point, start) <= noise &&
      Math.abs(turn(arrival.heading, minus(next, start))) < KINK;
    if (goesOn) runs[runs.length - 1].push(segment);
    else runs.push([segment]);
    arrival = {
      point: end,
      heading: minus(end, points.findLast((point) => distance(point, end) > noise) ?? start),
    };
  }
  return runs.length > 0
    ? runs.map(joinedShape)
    : segments.slice(0, 1).map(({ points: [at] }) => lineShape(at, at));
}

export const lengthOf = (shape: Shape): number =>
  shape.kind === 'line' ? norm(shape.velocity(0)) : new ArcLength(shape).total;

export function extentsOf(curves: readonly ParametricCurve[]): { min: Point; max: Point } {
  const [min, max]: [number, number][] = [Infinity, -Infinity].map((start) => [start, start]);
  for (const { breaks, point, velocity } of curves) {
    for (const axis of [0, 1]) {
      const rises = (t: number): boolean => velocity(t)[axis] > 0;
      const extremes = breaks
        .slice(1)
        .flatMap((to, i) =>
          rises(breaks[i]) === rises(to) ? [] : [bisect(breaks[i], to, (t) => rises(t) !== rises(to), 30)],
        );
      for (const t of [...breaks, ...extremes]) {
        const value = point(t)[axis];
        [min[axis], max[axis]] = [Math.min(min[axis], value), Math.max(max[axis], value)];
      }
    }
  }
  return { min, max };
}

/** The parameter of the point nearest to `target` between `from` and `to`, where the curve bends little. */
export function footBetween(curve: ParametricCurve, target: Point, from: number, to: number): number {
  let t = (from + to) / 2;
  for (let iteration = 0; iteration < 30; iteration++) {
    const velocity = curve.velocity(t);
    const next = clamp(
      t + (dot(minus(target, curve.point(t)), velocity) / dot(velocity, velocity) || 0),
      from,
      to,
    );
    if (Math.abs(next - t) <= 1e-13 * (to - from)) return next;
    t = next;
  }
  return t;
}

/** The same over the whole curve. */
export function footOn(curve: ParametricCurve, target: Point): number {
  const { breaks, point } = curve;
  const gaps = breaks.slice(1).map((to, i) => segmentDistance(target, point(breaks[i]), point(to)));
  const span = gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0);
  return footBetween(curve, target, breaks[Math.max(0, span - 1)], breaks[Math.min(gaps.length, span + 2)]);
}
