/** What a solve and a design run under uncertainty both report. */
import type { Reporter } from '../case/cold-start.ts';
import type { Study } from '../case/study.ts';
import type { Uncertainty } from '../case/uncertainty.ts';
import { ComputationError } from '../errors.ts';
import type { GridSetup } from '../optimization/grid-refinement.ts';
import { momentsOf, type ValuesAt } from '../optimization/moments.ts';
import type { Rule } from '../optimization/sparse-grid.ts';

/** `at` has the outputs of each node, in the order of their names. */
export const outputsWithMoments = (
  names: readonly string[],
  rule: Rule,
  at: ValuesAt,
  nominal: string,
): Record<string, number> =>
  Object.fromEntries(
    names.flatMap((name, row) => {
      const { mean, deviation } = momentsOf(rule, at, row);
      return [
        [name, at(nominal)[row]],
        [`mean(${name})`, mean],
        [`deviation(${name})`, deviation],
      ];
    }),
  );

export const unsolvedAt = (
  uncertainty: Uncertainty,
  study: Study,
  variables: Float64Array,
): ComputationError =>
  new ComputationError(
    `The case has no solution with finite outputs at ${uncertainty.describe(study, variables)}, which the distributions reach. Narrow them, or give "uncertainty" a low "level".`,
  );

export function noteGridError({ adaptive, tolerance }: GridSetup, error: number, reporter: Reporter): void {
  if (!adaptive || !(error > tolerance)) return;
  reporter.notice(
    `The sparse grid can be refined no further, and the statistics may be in error by ${error.toPrecision(1)} of their deviation. The outputs may not be smooth in the uncertain parameters.`,
  );
}
