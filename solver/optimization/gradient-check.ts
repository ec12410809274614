/** Compares adjoint gradients with central differences. */
import { ComputationError } from '../errors.ts';
import type { Point, Problem } from './problem.ts';

export interface GradientError {
  readonly relativeError: number;
  /** The best step, as a fraction of each variable's span. */
  readonly step: number;
}

/** The likeliest best first. */
const steps = [1e-5, 1e-4, 1e-6, 1e-3, 1e-7];
/** No further step is tried once every gradient agrees this well. */
const agreement = 2e-8;

/** For the objective and each constraint. */
export function checkGradients<P extends Point>(problem: Problem<P>, start: P): GradientError[] {
  const gradients = start.gradients();
  const best = gradients.map(() => ({ relativeError: Infinity, step: NaN }));
  for (const step of steps) {
    const columns = Array.from(start.variables, (value, j) => {
      const ends = [value + step * problem.spans[j], value - step * problem.spans[j]];
      const [above, below] = ends.map((end) => problem.evaluate(start.variables.with(j, end), start)?.values);
      return start.values.map((_, goal) =>
        above && below ? (above[goal] - below[goal]) / (ends[0] - ends[1]) : NaN,
      );
    });
    gradients.forEach((gradient, goal) => {
      const differences = columns.map((column) => column[goal]);
      const error = Math.hypot(...differences.map((difference, j) => difference - gradient[j]));
      const relativeError =
        error === 0 ? 0 : error / Math.max(Math.hypot(...gradient), Math.hypot(...differences));
      if (relativeError < best[goal].relativeError) best[goal] = { relativeError, step };
    });
    if (best.every(({ relativeError }) => relativeError < agreement)) break;
  }
  if (best.some(({ relativeError }) => relativeError === Infinity)) {
    throw new ComputationError(
      'The designs next to the start could not be solved, so there are no differences to compare.',
    );
  }
  return best;
}
