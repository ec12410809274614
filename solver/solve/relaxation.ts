/** Reaches a steady state from a poor guess by implicit steps in time, which grow until Newton's method takes over. */
import { axpy } from '../linalg/vector.ts';
import type { Configuration, Solvable } from './model.ts';
import { newton, type NewtonOptions, type NewtonResult } from './newton.ts';

export interface RelaxationOptions extends Pick<NewtonOptions, 'tolerance' | 'monitor'> {
  /** Adds so many times the mass to the residual. */
  readonly setRate: (rate: number) => void;
}

const mostSteps = 400;
/** Steps that must be this much shorter than the longest so far show a solution that blows up. */
const greatestSetback = 1e5;
const greatestRate = 1e24;
/** The steady equations are tried after so many steps that came easily. */
const tryAfter = 3;

export function solveByRelaxation(
  model: Solvable,
  guess: Configuration,
  { setRate, ...options }: RelaxationOptions,
): NewtonResult {
  const steady = (from: Configuration, maxFactorizations: number): NewtonResult => {
    setRate(0);
    return newton(model, from, { ...options, maxFactorizations });
  };
  const step = (from: Configuration, rate: number): NewtonResult => {
    setRate(0);
    const past = model.residual(from).slice();
    setRate(rate);
    axpy(-1, model.residual(from), past);
    const stepped: Solvable = {
      unknowns: model.unknowns,
      factorCost: model.factorCost,
      latest: undefined,
      factor: (at) => model.factor(at),
      magnitudes: (at) => model.magnitudes(at),
      residual: (at) => {
        const residual = model.residual(at);
        axpy(1, past, residual);
        return residual;
      },
    };
    return newton(stepped, from, { ...options, tolerance: 1e-3, maxFactorizations: 5, leastDamping: 0.25 });
  };

  let result = steady(guess, 20);
  let [at, rate, limit, easy] = [guess, 1, greatestRate, 0];
  for (let count = 0; !result.converged && count < mostSteps && rate < limit; count++) {
    const next = step(at, rate);
    if (!next.converged) {
      rate *= 6;
      continue;
    }
    [at, limit] = [next, Math.min(limit, greatestSetback * rate)];
    rate /= next.factorizations <= 2 ? 4 : 1.5;
    if (next.factorizations <= 2 && ++easy % tryAfter === 0) result = steady(at, 6);
  }
  setRate(0);
  return result;
}
