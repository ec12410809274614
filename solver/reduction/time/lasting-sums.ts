/** Sums that follow the design alone, as a volume or a Tikhonov term does. They are exact, and taken once for a trajectory. */
import { axpy, maxNorm } from '../../linalg/vector.ts';
import { clockLength } from '../../solve/clock.ts';
import type { FullModel } from '../../solve/full-model.ts';
import type { Configuration } from '../../solve/model.ts';
import type { SystemTerms } from '../../solve/system.ts';
import { still } from './sampled-data.ts';

export class LastingSums {
  /** The model's terms without them. */
  readonly others: SystemTerms;
  readonly #full: FullModel;
  readonly #rows: number[];
  readonly #weights: Float64Array;
  #known?: Configuration & { sums: Float64Array };

  /** `kinds` are those of the data. */
  constructor(full: FullModel, kinds: Uint8Array) {
    const { terms } = full.system;
    const rowsOf = (sums: SystemTerms['sums']): Set<number> =>
      new Set(sums.map(({ cells }) => cells.rows[0]));
    const changing = rowsOf(
      terms.sums.filter(({ cells }) =>
        cells.columns.some((column) => kinds[column - terms.unknowns] !== still),
      ),
    );
    this.#full = full;
    this.#rows = [...rowsOf(terms.sums)].filter((row) => !changing.has(row));
    this.#weights = new Float64Array(terms.sumCount);
    this.others = { ...terms, sums: terms.sums.filter(({ cells }) => changing.has(cells.rows[0])) };
  }

  /** Writes them among the other sums. */
  write(variables: Float64Array, sums: Float64Array): void {
    for (const row of this.#rows) sums[row] = this.#at(variables).sums[row];
  }

  defer(weights: Float64Array): void {
    for (const row of this.#rows) this.#weights[row] += weights[row];
  }

  /** Adds the derivative of all that was deferred since the last call. */
  settle(variables: Float64Array, byVariables: Float64Array): void {
    const sums = this.#weights;
    if (maxNorm(sums) !== 0)
      axpy(1, this.#full.pullBack(this.#at(variables), { sums }).byVariables, byVariables);
    sums.fill(0);
  }

  #at(variables: Float64Array): Configuration & { sums: Float64Array } {
    const count = variables.length - clockLength;
    if (this.#known?.variables.every((value, j) => j >= count || value === variables[j])) return this.#known;
    const at = { state: new Float64Array(this.#full.unknowns), variables };
    return (this.#known = { ...at, sums: this.#full.sums(at) });
  }
}
