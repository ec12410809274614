/** The models that a trust region minimizes. Each has the true values and gradients at the centre. */
import { fromColumns, type Matrix } from '../linalg/dense.ts';
import { axpy, dot, maxNorm, norm } from '../linalg/vector.ts';
import { type Linearization, linearValues, solved, stepBetween } from './linearization.ts';
import type { Point, Surrogate } from './problem.ts';

/** A step between two centres, and what it changed in each function's slope. */
export interface Secant {
  readonly step: readonly number[];
  readonly changes: readonly (readonly number[])[];
}

const difference = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, i) => value - b[i]);

/** The surrogate plus a constant and a linear term. Undefined if it fails at the centre. */
export function anchored(surrogate: Surrogate, centre: Point): Surrogate | undefined {
  const own = solved(surrogate.evaluate(centre.variables));
  if (!own) return undefined;
  const ownValues = own.values.slice();
  const tilts = own.gradients().map((gradient, k) => difference(centre.gradients()[k], gradient));
  if (!tilts.every((tilt) => Number.isFinite(maxNorm(tilt)))) return undefined;
  return {
    indicator: surrogate.indicator,
    evaluations: surrogate.evaluations,
    evaluate(variables) {
      const point = variables === centre.variables ? own : solved(surrogate.evaluate(variables));
      if (!point) return undefined;
      const move = difference(variables, centre.variables);
      return {
        variables,
        curvature: point.curvature,
        values: centre.values.map(
          (value, k) => value + (point.values[k] - ownValues[k] + dot(tilts[k], move)),
        ),
        gradients: () =>
          point.gradients().map((gradient, k) => gradient.map((value, i) => value + tilts[k][i])),
      };
    },
  };
}

export function secantBetween(here: Linearization, there: Linearization): Secant {
  return {
    step: Array.from(stepBetween(here.problem, here.point.variables, there.point.variables)),
    changes: there.slopes.map((slope, k) => Array.from(difference(slope, here.slopes[k]))),
  };
}

/** The product with one function's Hessian: symmetric rank-one updates of `initial` times the identity. */
function rankOneHessian(
  secants: readonly Secant[],
  k: number,
  initial: number,
): (x: Float64Array) => Float64Array {
  const terms: [Float64Array, number][] = [];
  const apply = (x: Float64Array): Float64Array => {
    const product = x.map((value) => initial * value);
    for (const [miss, divisor] of terms) axpy(dot(miss, x) / divisor, miss, product);
    return product;
  };
  for (const secant of secants) {
    const [step, change] = [Float64Array.from(secant.step), Float64Array.from(secant.changes[k])];
    const miss = difference(change, apply(step));
    const divisor = dot(miss, step);
    const informative = norm(miss) > 1e-8 * norm(change);
    if (informative && Math.abs(divisor) > 1e-3 * norm(miss) * norm(step)) terms.push([miss, divisor]);
  }
  return apply;
}

/**
 * A quasi-Newton model from true gradients alone. Each constraint has its own Hessian, so that steps follow it
 * without the second evaluation that a correction would cost. `curvature` serves until there is a secant.
 */
export function secantModel(here: Linearization, secants: readonly Secant[], curvature: number): Surrogate {
  const { problem, point, slopes } = here;
  const last = secants.at(-1);
  const initial = last ? Math.hypot(...last.changes[0]) / Math.hypot(...last.step) : curvature;
  const hessians = slopes.map((_, k) => rankOneHessian(secants, k, k === 0 ? initial : 0));
  const { spans } = problem;
  const bendsOf = (multipliers: readonly number[]): Matrix =>
    fromColumns(
      Array.from(spans, (span, j) => {
        const [unit, column] = [
          new Float64Array(spans.length).fill(1 / span, j, j + 1),
          new Float64Array(spans.length),
        ];
        hessians.forEach((apply, k) => axpy(multipliers[k], apply(unit), column));
        return column.map((value, i) => value / spans[i]);
      }),
    );
  return {
    evaluate(variables) {
      const step = stepBetween(problem, point.variables, variables);
      const bends = hessians.map((apply) => apply(step));
      return {
        variables,
        curvature: bendsOf,
        values: linearValues(here, step).map((value, k) => value + dot(bends[k], step) / 2),
        gradients: () =>
          slopes.map((slope, k) => slope.map((value, i) => (value + bends[k][i]) / problem.spans[i])),
      };
    },
  };
}
