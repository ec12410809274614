/** The goals of an uncertain design, in two steps: what is wanted of each node of a grid, and what is made of that. */
import type { Statistic } from '../optimization/moments.ts';
import { gradient } from '../symbolic/derivative.ts';
import { evaluator } from '../symbolic/evaluate.ts';
import { zero, type Scalar } from '../symbolic/scalar.ts';
import type { OutputFormulas } from './formulas.ts';
import { GoalFormulas } from './goals.ts';
import { Statistics } from './statistics.ts';
import type { Study } from './study.ts';
import { regularized } from './tikhonov.ts';

type Rows = Pick<GoalFormulas, 'evaluate'>;

function rowsOf(formulas: readonly Scalar[], { inputs, softening }: OutputFormulas): Rows {
  const [values, partials] = [formulas, formulas.flatMap((formula) => gradient(formula, inputs))].map(
    (each) => evaluator(each, [...inputs, ...softening]),
  );
  return {
    evaluate: (what, given, softened = softening.map(() => 0)) =>
      (what === 'partials' ? partials : values)([...given, ...softened]),
  };
}

/** The first value of a node is the regularization. The operands of the statistics follow. */
export class UncertainGoals {
  readonly formulas: GoalFormulas;
  readonly statistics: readonly Statistic[];
  readonly scattered: Rows;
  /** Those, and then the inputs that the goals use outside any statistic. */
  readonly nominal: Rows;
  readonly nominalCount: number;
  readonly #inputCount: number;
  /** The positions of those inputs. */
  readonly #plain: number[];

  constructor({ case: settings, outputs }: Study) {
    const statistics = new Statistics(outputs.inputs);
    this.formulas = new GoalFormulas(regularized(settings.design ?? {}, outputs), outputs, true, statistics);
    this.statistics = statistics.all.map(({ kind, row }) => ({ kind, row: row + 1 }));
    this.#inputCount = outputs.inputs.length;
    this.#plain = [...outputs.inputs.keys()].filter((i) => this.formulas.used.has(outputs.inputs[i]));
    const rows = [zero, ...statistics.operands];
    this.scattered = rowsOf(rows, outputs);
    this.nominal = rowsOf([...rows, ...this.#plain.map((i) => outputs.inputs[i])], outputs);
    this.nominalCount = rows.length + this.#plain.length;
  }

  /** `given` are the nominal node's values and then the statistics. The derivatives are by the same. */
  blend(
    given: readonly number[],
    softening?: readonly number[],
  ): { values: Float64Array; partials: Float64Array[] } {
    const [inputs, first] = [this.#inputsOf(given), this.nominalCount - this.#plain.length];
    const values = this.formulas.evaluate('values', inputs, softening);
    const slopes = this.formulas.evaluate('partials', inputs, softening);
    values[0] += given[0];
    const partials = Array.from(values, (_, goal) => {
      const own = slopes.subarray(goal * inputs.length, (goal + 1) * inputs.length);
      const row = new Float64Array(given.length).fill(Number(goal === 0), 0, 1);
      row.set([...this.#plain.map((i) => own[i]), ...own.subarray(this.#inputCount)], first);
      return row;
    });
    return { values, partials };
  }

  #inputsOf(given: readonly number[]): number[] {
    const inputs = new Array<number>(this.#inputCount).fill(0);
    this.#plain.forEach((i, k) => (inputs[i] = given[this.nominalCount - this.#plain.length + k]));
    return [...inputs, ...given.slice(this.nominalCount)];
  }
}
