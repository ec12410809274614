/** A problem's functions to first order at one point, and the merit of their values. Steps are in spans. */
import { axpy, dot, maxNorm } from '../linalg/vector.ts';
import type { Constraint, Point, Problem } from './problem.ts';
import type { Row } from './quadratic-program.ts';

/** A problem without its evaluation. */
export type Outline = Omit<Problem, 'evaluate'>;

/** The objective, then each constraint. */
export type Values = ArrayLike<number>;

export interface Linearization {
  readonly problem: Outline;
  readonly point: Point;
  /** The change of each value for one span of each variable; zero for a variable that its bounds fix. */
  readonly slopes: readonly Float64Array[];
}

/** Undefined if a gradient is not finite. */
export function linearize(problem: Outline, point: Point): Linearization | undefined {
  const { lower, upper, spans } = problem;
  const slopes = point
    .gradients()
    .map((gradient) => spans.map((span, i) => (lower[i] < upper[i] ? span * gradient[i] : 0)));
  return slopes.every((slope) => Number.isFinite(maxNorm(slope))) ? { problem, point, slopes } : undefined;
}

export const linearValues = ({ point, slopes }: Linearization, step: Float64Array): Float64Array =>
  point.values.map((value, k) => value + dot(slopes[k], step));

export const stepBetween = ({ spans }: Outline, from: Float64Array, to: Float64Array): Float64Array =>
  spans.map((span, i) => (to[i] - from[i]) / span);

/** The variables after a step: within the bounds, and exactly on those that the step reaches. */
export function displaced(
  { lower, upper, spans }: Outline,
  from: Float64Array,
  step: Float64Array,
): Float64Array {
  const rounding = 1e-12 * maxNorm(step);
  return spans.map((span, i) => {
    const value = from[i] + span * step[i];
    if (value <= lower[i] + rounding * span) return lower[i];
    return value >= upper[i] - rounding * span ? upper[i] : value;
  });
}

/** Values that are not finite count as a failed evaluation. */
export const solved = <P extends Point>(point: P | undefined): P | undefined =>
  point && Number.isFinite(maxNorm(point.values)) ? point : undefined;

export const violation = ({ kind }: Constraint, value: number): number =>
  kind === 'equality' ? Math.abs(value) : Math.max(0, value);

/** The largest violation, each relative to its constraint's magnitude. */
export const worstViolation = ({ constraints }: Outline, values: Values): number =>
  constraints.reduce((worst, c, k) => Math.max(worst, violation(c, values[k + 1]) / c.magnitude), 0);

/** The violations, summed with the weights that follow the objective's. */
export const penalty = ({ constraints }: Outline, weights: Values, values: Values): number =>
  constraints.reduce((sum, c, k) => sum + weights[k + 1] * violation(c, values[k + 1]), 0);

/** How far the exact-penalty function, weights[0] times the objective plus the penalty, falls. */
export const meritGain = (problem: Outline, weights: Values, from: Values, to: Values): number =>
  weights[0] * (from[0] - to[0]) + penalty(problem, weights, from) - penalty(problem, weights, to);

/** The sum of the slopes with these multipliers, the first being the objective's. */
export function lagrangianSlope({ slopes }: Linearization, multipliers: Values): Float64Array {
  const sum = new Float64Array(slopes[0].length);
  slopes.forEach((slope, k) => axpy(multipliers[k], slope, sum));
  return sum;
}

/**
 * The constraints on a step, as if they had the values `offsets`, then its bounds, no wider than `reach`.
 * With `prices` the constraints are elastic.
 */
export function stepRows(
  { problem, point, slopes }: Linearization,
  offsets: Values,
  reach: number,
  prices?: Values,
): Row[] {
  const rows: Row[] = problem.constraints.map(({ kind, magnitude }, k) => ({
    normal: slopes[k + 1],
    lower: kind === 'equality' ? -offsets[k + 1] : -Infinity,
    upper: -offsets[k + 1],
    slack: 1e-12 * magnitude,
    price: prices ? prices[k + 1] : Infinity,
  }));
  problem.spans.forEach((span, i) => {
    const lower = Math.max(-reach, (problem.lower[i] - point.variables[i]) / span);
    const upper = Math.min(reach, (problem.upper[i] - point.variables[i]) / span);
    if (lower === -Infinity && upper === Infinity) return;
    const normal = new Float64Array(problem.spans.length).fill(1, i, i + 1);
    rows.push({ normal, lower, upper, slack: 1e-15, price: Infinity });
  });
  return rows;
}
