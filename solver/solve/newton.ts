/**
 * Newton's method. It is steered by the size of its corrections and not of the residual, which makes it blind
 * to the units of the equations (Deuflhard 2004). A factorization is kept, with Anderson (1965) acceleration,
 * for as long as that is cheaper than a new one.
 */
import type { Factorization } from '../linalg/operator.ts';
import { axpy, dot, norm, scale } from '../linalg/vector.ts';
import type { Configuration, Model } from './model.ts';

export interface NewtonOptions {
  /** On the root mean square of the relative correction. */
  readonly tolerance?: number;
  readonly maxFactorizations?: number;
  /** Whether to begin with the model's latest factorization. */
  readonly reuse?: boolean;
  readonly monitor?: (correction: number) => void;
}

export interface NewtonResult extends Configuration {
  readonly converged: boolean;
  readonly factorizations: number;
}

const leastDamping = 1 / 64;
/** Steps that shrink the correction by less than this, on average, call for a new factorization. */
const slowestContraction = 0.55;
/** A factorization made with a correction below this will serve to the end. */
const closeRange = 3e-3;

/** Extrapolates from the steps taken with one factorization; on a linear problem it is GMRES. */
class Acceleration {
  readonly #pairs: { change: Float64Array; step: Float64Array }[] = [];

  /** `step` changed the correction by `change`. Both arrays are taken over. */
  record(step: Float64Array, change: Float64Array): void {
    const before = norm(change);
    axpy(1, change, step);
    for (const pair of this.#pairs) {
      const overlap = dot(pair.change, change);
      axpy(-overlap, pair.change, change);
      axpy(-overlap, pair.step, step);
    }
    const length = norm(change);
    if (!(length > 1e-8 * before)) return;
    for (const vector of [step, change]) scale(1 / length, vector);
    this.#pairs.push({ change, step });
  }

  step(correction: Float64Array): Float64Array {
    const step = correction.slice();
    for (const pair of this.#pairs) axpy(-dot(pair.change, correction), pair.step, step);
    return step;
  }
}

/** True if a change in the last digits of the state alters the residual by as much as it is. */
function atRoundingLevel(model: Model, at: Configuration, residual: Float64Array): boolean {
  const state = at.state.map((value, i) => value * (1 + (Math.imul(i, 0x9e3779b1) < 0 ? 1e-13 : -1e-13)));
  const change = model.residual({ ...at, state });
  axpy(-1, residual, change);
  return Number.isFinite(norm(change)) && norm(residual) <= norm(change);
}

export function newton(model: Model, start: Configuration, options: NewtonOptions = {}): NewtonResult {
  const { tolerance = 1e-10, maxFactorizations = 20, reuse = false, monitor } = options;
  const { variables } = start;
  const { unknowns } = model;
  let at = start;
  let residual = model.residual(at);
  let factorizations = 0;
  const result = (converged: boolean): NewtonResult => ({ ...at, converged, factorizations });

  // Corrections and steps are held divided by these, which only grow, so a field that tends to zero converges.
  const units = new Float64Array(unknowns);
  const solve = (factorization: Factorization, rightSide: Float64Array): Float64Array => {
    const correction = rightSide.slice();
    factorization.solve(correction);
    return correction;
  };
  const relative = (correction: Float64Array): Float64Array => {
    for (let i = 0; i < unknowns; i++) correction[i] /= -units[i];
    return correction;
  };
  const moved = (step: Float64Array): Configuration => {
    const state = new Float64Array(unknowns);
    for (let i = 0; i < unknowns; i++) state[i] = at.state[i] + step[i] * units[i];
    return { state, variables };
  };

  for (let kept = reuse ? model.latest : undefined; ; kept = undefined) {
    if (!kept && factorizations++ === maxFactorizations) return result(false);
    const factorization = kept ?? model.factor(at);
    if (!factorization) return result(false);
    let correction = solve(factorization, residual);
    const ahead = at.state.slice();
    if (!kept) axpy(-1, correction, ahead);
    const magnitudes = model.magnitudes({ state: ahead, variables });
    for (let i = 0; i < unknowns; i++)
      units[i] = Math.max(units[i], magnitudes[i] * Math.sqrt(unknowns), 1e-150);

    const sizes = [norm(relative(correction))];
    const acceleration = new Acceleration();
    for (let damping = 1; ;) {
      const size = sizes[sizes.length - 1];
      const step = acceleration.step(correction);
      monitor?.(size);
      if (size <= tolerance) {
        at = moved(step);
        return result(true);
      }
      scale(damping, step);
      const trial = moved(step);
      const trialResidual = model.residual(trial);
      const next = relative(solve(factorization, trialResidual));
      const contraction = norm(next) / size;

      const exact = !kept && sizes.length === 1;
      if (!(contraction < (exact ? 1 - damping / 4 : 1))) {
        if (!exact) break;
        if (damping === 1 && atRoundingLevel(model, trial, trialResidual)) {
          at = trial;
          return result(true);
        }
        damping *= contraction < 4 ? 0.5 : 0.25;
        if (damping < leastDamping) return result(false);
        continue;
      }
      [at, residual] = [trial, trialResidual];
      const reached = contraction * size;
      sizes.push(reached);

      const span = Math.min(3, sizes.length - 1);
      const rate = (reached / sizes[sizes.length - 1 - span]) ** (1 / span);
      const remaining = Math.log(tolerance / reached) / Math.log(rate);
      const dear = remaining > model.factorCost + 3 && (reached < closeRange || model.factorCost < 3);
      if (damping < 1 || (reached > tolerance && (rate > slowestContraction || dear))) break;
      const change = next.slice();
      axpy(-1, correction, change);
      acceleration.record(step, change);
      correction = next;
    }
  }
}
