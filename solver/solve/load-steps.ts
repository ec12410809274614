/**
 * Continuation for a solid. A slender body that turns is stretched by every linear step and relieved by the next, so
 * a damped Newton method crawls where full steps converge. Each step of the load takes those, and is cut back if it
 * ends far from its prediction, which might be another equilibrium.
 */
import { axpy, norm } from '../linalg/vector.ts';
import type { ContinuationOptions, ContinuationResult } from './continuation.ts';
import type { Configuration, Model } from './model.ts';
import { newton } from './newton.ts';

const mostSteps = 120;
const mostIterations = 14;
/** Both are relative to the state. */
const [settled, farthest] = [1e-4, 0.2];

/** Undefined if it strays or does not settle. */
function settle(
  model: Model,
  start: Configuration,
  monitor: (correction: number) => void,
): (Configuration & { iterations: number }) | undefined {
  let at = start;
  for (let iterations = 1; iterations <= mostIterations; iterations++) {
    const factorization = model.factor(at);
    if (!factorization) break;
    const correction = model.residual(at).slice();
    factorization.solve(correction);
    at = { ...at, state: at.state.map((value, i) => value - correction[i]) };
    const size = norm(at.state) || 1;
    const strayed = norm(at.state.map((value, i) => value - start.state[i])) / size;
    monitor(norm(correction) / size);
    if (!(strayed < 3 * farthest)) break;
    if (norm(correction) <= settled * size) return strayed <= farthest ? { ...at, iterations } : undefined;
  }
  return undefined;
}

/** The strength is the share of the load, and the state the displacement over that share. */
export function solveByLoadSteps(
  model: Model,
  guess: Configuration,
  { setStrength, tolerance, monitor }: ContinuationOptions,
): ContinuationResult {
  setStrength(0);
  const linear = newton(model, guess, { tolerance: settled, maxFactorizations: 2 });
  let last = { state: linear.state, strength: 0 };
  let [before, step] = [last, 1];
  for (let count = 0; linear.converged && last.strength < 1 && count < mostSteps; count++) {
    const strength = last.strength + 1.2 * step >= 1 ? 1 : last.strength + step;
    const state = last.state.slice();
    const reach = before === last ? 0 : (strength - last.strength) / (last.strength - before.strength);
    axpy(reach, last.state, state);
    axpy(-reach, before.state, state);
    setStrength(strength);
    const next = settle(model, { state, variables: guess.variables }, (correction) =>
      monitor?.(correction, strength),
    );
    step = (strength - last.strength) * (next ? (next.iterations <= 6 ? 2 : 1.2) : 1 / 3);
    if (next) [before, last] = [last, { state: next.state, strength }];
    else if (step < Math.max(1e-6, 1e-3 * last.strength)) break;
  }
  setStrength(1);
  const end = { state: last.state, variables: guess.variables };
  if (last.strength < 1) return { ...end, converged: false, reached: last.strength };
  return {
    ...newton(model, end, { tolerance, reuse: true, monitor: (correction) => monitor?.(correction, 1) }),
    reached: 1,
  };
}
