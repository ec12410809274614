/**
 * Turns an integrand into programs for batches of cells. A program interpolates its inputs at the points of a
 * rule, runs a generated pointwise kernel, and contracts the outcome with shape functions; the first and last
 * steps are products with constant tables.
 */
import { InputError } from '../errors.ts';
import type { Arena } from '../linalg/heap.ts';
import { derivatives, gradient } from '../symbolic/derivative.ts';
import { compileKernel } from '../symbolic/kernel.ts';
import { variablesOf, zero, type Scalar } from '../symbolic/scalar.ts';
import { mostBatchRows } from './batch.ts';
import { range } from './simplex.ts';

/** Row `targets[i]` of the result is row i of `table` times the `depth` batch rows from `source` on. */
export interface Contraction {
  readonly table: Float64Array;
  readonly targets: Int32Array;
  readonly depth: number;
  readonly source: number;
}

export interface Program {
  readonly points: number;
  readonly inputs: number;
  readonly outputs: number;
  /** Numbers in each cell's result. */
  readonly results: number;
  /** Of a matrix, the first column that is not all zero. */
  readonly firstColumn?: number;
  readonly interpolations: readonly Contraction[];
  readonly module: WebAssembly.Module;
  readonly contractions: readonly Contraction[];
}

/** One variable of a component, as a table of [point][coefficient]. */
export interface Slot {
  readonly symbol: Scalar;
  readonly table: readonly ArrayLike<number>[];
  /** True if it is the same in all cells. */
  readonly uniform: boolean;
}

/** A component's variables, and the place of its coefficients among a cell's rows or columns. */
export interface Block {
  readonly offset: number;
  readonly count: number;
  readonly slots: readonly Slot[];
}

export interface Integrand {
  readonly form: Scalar;
  readonly weights: readonly number[];
  readonly tests: readonly Block[];
  readonly trials: readonly Block[];
}

export const coefficientCount = (blocks: readonly Block[]): number =>
  blocks.reduce((total, { count }) => total + count, 0);

class ProgramBuilder {
  readonly #arena: Arena;
  readonly #integrand: Integrand;
  readonly #outputs: Scalar[] = [];
  readonly #contractions: Contraction[] = [];
  readonly #written = new Set<number>();

  constructor(arena: Arena, integrand: Integrand) {
    this.#arena = arena;
    this.#integrand = integrand;
  }

  /** Result `targets[i]` is the quadrature of the sum over k of `factor(i, k, point)` times `outputs[k]`. */
  integrate(
    outputs: Scalar[],
    targets: number[],
    factor: (i: number, k: number, point: number) => number,
  ): void {
    const { weights } = this.#integrand;
    const rows = targets
      .map((target, i) => ({
        target,
        entries: outputs.flatMap((_, k) => weights.map((weight, point) => weight * factor(i, k, point))),
      }))
      .filter(({ entries }) => entries.some((entry) => entry !== 0));
    if (rows.length === 0) return;
    for (const { target } of rows) this.#written.add(target);
    this.#contractions.push(this.#contraction(rows, this.#outputs.length * weights.length));
    this.#outputs.push(...outputs);
  }

  finish(results: number): Program {
    const points = this.#integrand.weights.length;
    const blank = range(results).filter((target) => !this.#written.has(target));
    const zeros = blank.map((target) => ({ target, entries: [] }));
    if (zeros.length > 0) this.#contractions.push(this.#contraction(zeros, 0));

    const used = variablesOf(this.#outputs);
    const inputs: Scalar[] = [];
    const interpolations = this.#integrand.trials.flatMap(({ offset, slots }) => {
      const rows = slots
        .filter(({ symbol }) => used.has(symbol))
        .flatMap(({ symbol, table }) => {
          const first = (inputs.push(symbol) - 1) * points;
          return table.map((entries, point) => ({ target: first + point, entries: Array.from(entries) }));
        });
      return rows.length > 0 ? [this.#contraction(rows, offset)] : [];
    });
    if ((inputs.length + this.#outputs.length) * points + results > mostBatchRows) {
      throw new InputError(
        'The expressions join too many parameters. Use at most 1,000 in one equation or output, and vary at most 50 of them.',
        ['parameters'],
      );
    }
    const uniform = this.#integrand.trials.flatMap(({ slots }) => slots.filter((slot) => slot.uniform));
    return {
      points,
      inputs: inputs.length,
      outputs: this.#outputs.length,
      results,
      interpolations,
      module: compileKernel(this.#outputs, inputs, new Set(uniform.map(({ symbol }) => symbol))),
      contractions: this.#contractions,
    };
  }

  #contraction(rows: { target: number; entries: number[] }[], source: number): Contraction {
    const even = rows.length % 2 === 0 ? rows : [...rows, rows[0]];
    const depth = rows[0].entries.length;
    const table = this.#arena.f64(even.length * depth, false);
    even.forEach(({ entries }, i) => table.set(entries, i * depth));
    return { table, targets: this.#arena.copyI32(even.map(({ target }) => target)), depth, source };
  }
}

/** What multiplies each test variable in the form, where that is not zero. */
function fluxes({ form, tests }: Integrand): Map<Slot, Scalar> {
  const slots = tests.flatMap((block) => block.slots);
  const factors = gradient(
    form,
    slots.map(({ symbol }) => symbol),
  );
  return new Map(slots.map((slot, k) => [slot, factors[k]] as const).filter(([, factor]) => factor !== zero));
}

/** Gives each cell's rows. */
export function vectorProgram(arena: Arena, integrand: Integrand): Program {
  const builder = new ProgramBuilder(arena, integrand);
  const flux = fluxes(integrand);
  for (const { offset, count, slots } of integrand.tests) {
    const active = slots.filter((slot) => flux.has(slot));
    builder.integrate(
      active.map((slot) => flux.get(slot) ?? zero),
      range(count).map((i) => offset + i),
      (i, k, point) => active[k].table[point][i],
    );
  }
  return builder.finish(coefficientCount(integrand.tests));
}

/**
 * Gives half of each cell's Hessian by adjacent blocks, of its rows times multipliers that follow its columns: the
 * blocks above the diagonal, and half of those on it.
 */
export function curvatureProgram(arena: Arena, integrand: Integrand, by: readonly Block[]): Program {
  const { tests, trials } = integrand;
  const multipliers = tests.map((block) => ({ ...block, offset: block.offset + coefficientCount(trials) }));
  const share = (test: Block, trial: Block): number => (1 + Math.sign(trial.offset - test.offset)) / 2;
  return matrixProgram(arena, { ...integrand, tests: by, trials: [...trials, ...multipliers] }, by, share);
}

/** Gives each cell's matrix, by rows: the derivative of its rows by the coefficients of adjacent blocks. */
export function matrixProgram(
  arena: Arena,
  integrand: Integrand,
  by: readonly Block[],
  shareOf: (test: Block, trial: Block) => number = () => 1,
): Program {
  let firstColumn = Infinity;
  const builder = new ProgramBuilder(arena, integrand);
  const flux = fluxes(integrand);
  const testSlots = [...flux.keys()];
  const width = coefficientCount(by);
  const trialSlots = by.flatMap(({ slots }) => slots);
  const changes = derivatives(
    [...flux.values()],
    trialSlots.map(({ symbol }) => symbol),
  );

  for (const test of integrand.tests) {
    for (const trial of by) {
      const share = shareOf(test, trial);
      if (share === 0) continue;
      const pairs = test.slots
        .filter((slot) => flux.has(slot))
        .flatMap((row) =>
          trial.slots.map((column) => ({
            row,
            column,
            change: changes[trialSlots.indexOf(column)][testSlots.indexOf(row)],
          })),
        )
        .filter(({ change }) => change !== zero);
      if (pairs.length > 0) firstColumn = Math.min(firstColumn, trial.offset - by[0].offset);
      const rowOf = (entry: number): number => Math.floor(entry / trial.count);
      const corner = test.offset * width + trial.offset - by[0].offset;
      builder.integrate(
        pairs.map(({ change }) => change),
        range(test.count * trial.count).map((entry) => corner + rowOf(entry) * width + (entry % trial.count)),
        (entry, k, point) =>
          share * pairs[k].row.table[point][rowOf(entry)] * pairs[k].column.table[point][entry % trial.count],
      );
    }
  }
  return {
    ...builder.finish(coefficientCount(integrand.tests) * width),
    firstColumn: Math.min(firstColumn, width),
  };
}
