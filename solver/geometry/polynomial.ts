/** Bézier curves and cubic splines in their own parameter. */
import { bernstein } from './bernstein.ts';
import { distance, intervalOf, minus, plus, scaled, type Point } from './point.ts';

export interface ParametricCurve {
  /** Ascending parameters, from the first to the last, between which the curve is smooth and simple. */
  readonly breaks: readonly number[];
  point(t: number): Point;
  velocity(t: number): Point;
}

function combine(points: readonly Point[], weights: Float64Array): Point {
  let x = 0;
  let y = 0;
  for (let i = 0; i < weights.length; i++) {
    x += weights[i] * points[i][0];
    y += weights[i] * points[i][1];
  }
  return [x, y];
}

export function bezierCurve(controls: readonly Point[]): ParametricCurve {
  const degree = controls.length - 1;
  const offsets = controls.map((control) => minus(control, controls[0]));
  const hodograph = controls.slice(1).map((control, i) => scaled(minus(control, controls[i]), degree));
  const weights = new Float64Array(degree + 1);
  const lowerWeights = new Float64Array(degree);
  return {
    breaks: Array.from({ length: 4 * degree + 1 }, (_, i) => i / (4 * degree)),
    point: (t) => plus(controls[0], combine(offsets, bernstein(t, weights))),
    velocity: (t) => combine(hodograph, bernstein(t, lowerWeights)),
  };
}

/**
 * Second derivatives at the knots of a C2 cubic spline. In each equation the diagonal is twice the sum of the
 * other entries, so a Gauss-Seidel sweep at least halves the error, with natural or periodic ends alike.
 */
function splineMoments(values: readonly number[], steps: readonly number[], periodic: boolean): Float64Array {
  const spans = steps.length;
  const slopes = steps.map((step, i) => (values[i + 1] - values[i]) / step);
  const moments = new Float64Array(spans + 1);
  for (let sweep = 0; sweep < 60; sweep++) {
    for (let i = periodic ? 0 : 1; i < spans; i++) {
      const before = (i + spans - 1) % spans;
      const neighbours = steps[before] * moments[before] + steps[i] * moments[i + 1];
      moments[i] = (6 * (slopes[i] - slopes[before]) - neighbours) / (2 * (steps[before] + steps[i]));
      moments[spans] = moments[0];
    }
  }
  return moments;
}

/** The C2 cubic in chord length through `points`. A periodic one repeats its first point at the end. */
export function splineCurve(points: readonly Point[], periodic: boolean): ParametricCurve {
  const steps = points.slice(1).map((point, i) => distance(point, points[i]));
  const knots = [0];
  steps.forEach((step, i) => knots.push(knots[i] + step));
  const [x, y] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    const moments = splineMoments(values, steps, periodic);
    return steps.map((step, i) => [
      values[i],
      (values[i + 1] - values[i]) / step - (step * (2 * moments[i] + moments[i + 1])) / 6,
      moments[i] / 2,
      (moments[i + 1] - moments[i]) / (6 * step),
    ]);
  });
  const evaluator =
    (cubic: (coefficients: number[], u: number) => number) =>
    (t: number): Point => {
      const span = intervalOf(knots, t);
      return [cubic(x[span], t - knots[span]), cubic(y[span], t - knots[span])];
    };
  const parts = Math.max(2, Math.ceil(24 / steps.length));
  const starts = steps.flatMap((step, i) =>
    Array.from({ length: parts }, (_, part) => knots[i] + (step * part) / parts),
  );
  return {
    breaks: [...starts, knots[steps.length]],
    point: evaluator((c, u) => c[0] + u * (c[1] + u * (c[2] + u * c[3]))),
    velocity: evaluator((c, u) => c[1] + u * (2 * c[2] + 3 * u * c[3])),
  };
}
