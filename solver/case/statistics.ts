/** The mean() and deviation() in the goals of a case. */
import { InputError } from '../errors.ts';
import type { Statistic } from '../optimization/moments.ts';
import { abs, add, min, variable, variablesOf, type Scalar } from '../symbolic/scalar.ts';

type Kind = Statistic['kind'];

/** Where nothing is uncertain. The last term is zero, but keeps the operand from cancelling out of a goal. */
export const certainStatistic = (kind: Kind, operand: Scalar): Scalar =>
  add(kind === 'mean' ? operand : 0, min(0, abs(operand)));

/** Collects them as the goals are parsed, and gives each a symbol. */
export class Statistics {
  /** Each once, however many statistics are taken of it. */
  readonly operands: Scalar[] = [];
  /** `row` is the position of the operand. */
  readonly all: (Statistic & { symbol: Scalar })[] = [];
  readonly #inputs: ReadonlySet<Scalar>;

  /** `inputs` are all that an operand may depend on. */
  constructor(inputs: readonly Scalar[]) {
    this.#inputs = new Set(inputs);
  }

  get symbols(): Scalar[] {
    return this.all.map(({ symbol }) => symbol);
  }

  readonly symbolOf = (kind: Kind, operand: Scalar): Scalar => {
    if (!variablesOf([operand]).isSubsetOf(this.#inputs)) {
      throw new InputError(
        `Within ${kind}(), use outputs and parameters only. Move any mean(), deviation() or initial() out of it.`,
        ['design'],
      );
    }
    if (!this.operands.includes(operand)) this.operands.push(operand);
    const row = this.operands.indexOf(operand);
    const known = this.all.find((each) => each.kind === kind && each.row === row);
    return (known ?? this.all[this.all.push({ kind, row, symbol: variable() }) - 1]).symbol;
  };
}
