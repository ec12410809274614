/** The constraints that can be composed by choosing, to and from their text. */
import { readNumber } from './values.ts';

export interface Constraint {
  output: string;
  relation: '<=' | '>=' | '==';
  /** Absent for the output's initial value. */
  limit?: string;
}

/** Undefined for any other comparison. */
export function readConstraint(text: unknown): Constraint | undefined {
  const [, output, relation, bound] =
    /^([\p{L}\p{N}_.]+)([<>=]=)(.+)$/u.exec(
      String(text)
        .replace(/\s*([<>=]=|[()])\s*/g, '$1')
        .trim(),
    ) ?? [];
  if (output === undefined || readNumber(output) !== undefined) return undefined;
  const limit = bound === `initial(${output})` ? undefined : bound;
  const isPlain = limit === undefined || /^[\p{L}\p{N}_.+-]+$/u.test(limit);
  return isPlain ? { output, relation: relation as Constraint['relation'], limit } : undefined;
}

export const constraintText = ({ output, relation, limit }: Constraint): string =>
  `${output} ${relation} ${limit ?? `initial(${output})`}`;
