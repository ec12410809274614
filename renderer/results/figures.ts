/** How outputs and constraints are stated, in the window and in a report. */
import type { ConstraintState } from '../../solver/process/protocol.ts';
import type { Tone } from '../text/words.ts';

/** Up to this relative violation a design counts as feasible. */
export const feasibleViolation = 1e-6;
/** An inequality with less room than this, relatively, is at its bound. */
const leastRoom = 1e-4;

export const relationSigns = { '<=': '≤', '>=': '≥', '==': '=' };

export function constraintState({ relation, violation }: ConstraintState): { title: string; tone: Tone } {
  if (!(violation <= feasibleViolation)) return { title: 'Violated', tone: 'bad' };
  return { title: relation !== '==' && violation > -leastRoom ? 'At its bound' : 'Met', tone: 'good' };
}

/** Without those that all operating points or load cases share with their mean, such as the area, unless they are `kept`. */
export function distinctOutputs(
  outputs: Record<string, number> = {},
  kept: readonly string[] = [],
): [string, number][] {
  const differs = (name: string): boolean =>
    Object.entries(outputs).some(
      ([other, value]) =>
        other.endsWith(`.${name}`) && !(Math.abs(value - outputs[name]) <= 1e-12 * Math.abs(outputs[name])),
    );
  return Object.entries(outputs).filter(
    ([name]) => !name.includes('.') || kept.includes(name) || differs(name.split('.')[1].replace(')', '')),
  );
}

export interface Spread {
  name: string;
  nominal: number;
  mean: number;
  deviation: number;
}

/** Empty unless the outputs are those of a case under uncertainty. */
export const spreadsOf = (outputs: Record<string, number> = {}): Spread[] =>
  distinctOutputs(outputs)
    .filter(([name]) => `mean(${name})` in outputs)
    .map(([name, nominal]) => ({
      name,
      nominal,
      mean: outputs[`mean(${name})`],
      deviation: outputs[`deviation(${name})`],
    }));
