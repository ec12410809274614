import type { Configuration, Model } from './model.ts';
import { newton, type NewtonOptions } from './newton.ts';
import { march, type MarchResult } from './pseudo-time.ts';

/** Solves from a nearby solution: by Newton's method, and where that falters by steps in time, if the model has them. Those begin
 * from the state that was `solved`, since a guess extrapolated across a shock need not be physical. */
export function solveWarm(
  model: Model,
  guess: Configuration,
  options: NewtonOptions & { maxSteps?: number },
  solved = guess.state,
): MarchResult {
  const { marching } = model;
  const limits = marching ? { maxFactorizations: 6, leastDamping: 0.25 } : { maxFactorizations: 10 };
  const result = newton(model, guess, { reuse: true, ...limits, ...options });
  return result.converged || !marching
    ? result
    : march(
        model,
        marching,
        { ...guess, state: solved },
        { ...options, courant: 300, maxSteps: options.maxSteps ?? 40 },
      );
}
