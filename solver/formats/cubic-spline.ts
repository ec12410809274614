/** Clamped cubic B-splines of the plane, in the form that CAD formats store. */
import { between, intervalOf, minus, norm, plus, scaled, type Point } from '../geometry/point.ts';

export interface CubicBSpline {
  /** Ascending and distinct. The first and the last count four times. */
  breaks: number[];
  /** Two more than the breaks. */
  controls: Point[];
}

export const knotAt = (breaks: readonly number[], index: number): number =>
  breaks[Math.max(0, Math.min(breaks.length - 1, index))];

/** The four B-splines that are not zero at t, by the recurrence of Cox and de Boor, and the first one's number. */
export function basisAt(breaks: readonly number[], t: number): { span: number; values: number[] } {
  const span = intervalOf(breaks, t);
  const values = [1, 0, 0, 0];
  for (let degree = 1; degree <= 3; degree++) {
    let carried = 0;
    for (let i = 0; i < degree; i++) {
      const [low, high] = [knotAt(breaks, span + 1 + i - degree), knotAt(breaks, span + 1 + i)];
      const share = values[i] / (high - low);
      values[i] = carried + (high - t) * share;
      carried = (t - low) * share;
    }
    values[degree] = carried;
  }
  return { span, values };
}

/** The polar form of one span (Ramshaw, 1989). Three equal arguments give a point of the curve. */
function blossom({ breaks, controls }: CubicBSpline, span: number, at: readonly number[]): Point {
  const points = controls.slice(span, span + 4);
  at.forEach((t, level) => {
    for (let i = 0; i < 3 - level; i++) {
      const [low, high] = [knotAt(breaks, span + i + level - 2), knotAt(breaks, span + i + 1)];
      points[i] = t === high ? points[i + 1] : between(points[i], points[i + 1], (t - low) / (high - low));
    }
  });
  return points[0];
}

export const splinePoint = (spline: CubicBSpline, t: number): Point =>
  blossom(spline, intervalOf(spline.breaks, t), [t, t, t]);

/** The same curve between two of its breaks. A single span gives its Bezier points. */
function splinePart(spline: CubicBSpline, first: number, last: number): CubicBSpline {
  const breaks = spline.breaks.slice(first, last + 1);
  const controls = Array.from({ length: breaks.length + 2 }, (_, i) =>
    blossom(
      spline,
      Math.min(last - 1, first + Math.max(0, i - 2)),
      [i - 2, i - 1, i].map((index) => knotAt(breaks, index)),
    ),
  );
  return { breaks, controls };
}

export const bezierSpans = (spline: CubicBSpline): CubicBSpline[] =>
  spline.breaks.slice(1).map((_, span) => splinePart(spline, span, span + 1));

function splineVelocity(spline: CubicBSpline, t: number): Point {
  const span = intervalOf(spline.breaks, t);
  const [from, to] = spline.breaks.slice(span, span + 2);
  return scaled(
    minus(blossom(spline, span, [t, t, to]), blossom(spline, span, [t, t, from])),
    3 / (to - from),
  );
}

/** Fejer's first rule of 16 points on [0, 1]. */
const plainRule = Array.from({ length: 16 }, (_, k) => {
  const angle = (Math.PI * (k + 0.5)) / 16;
  const series = [1, 2, 3, 4, 5, 6, 7].reduce((sum, j) => sum + Math.cos(2 * j * angle) / (4 * j * j - 1), 0);
  return { at: (1 - Math.cos(angle)) / 2, weight: (1 - 2 * series) / 16 };
});

/** Halves a spline until one fixed rule integrates each part's velocity to its chord, within a `tolerance`. */
export function plainParts(spline: CubicBSpline, tolerance: number): CubicBSpline[] {
  const { breaks, controls } = spline;
  const spans = breaks.length - 1;
  const range = breaks[spans] - breaks[0];
  const miss = plainRule.reduce(
    (rest, { at, weight }) => plus(rest, splineVelocity(spline, breaks[0] + at * range), weight * range),
    minus(controls[0], controls[spans + 2]),
  );
  // Symmetry can cancel the errors of a curve with more spans than the rule has points.
  if (spans === 1 || (spans <= 2 * plainRule.length && norm(miss) <= tolerance)) return [spline];
  return [splinePart(spline, 0, spans >> 1), splinePart(spline, spans >> 1, spans)].flatMap((half) =>
    plainParts(half, tolerance),
  );
}
