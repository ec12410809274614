/**
 * Multifrontal LU of a structurally symmetric matrix, with pivoting inside each front. For a symmetric positive
 * definite one, U can be the transpose of L (Cholesky), which halves the work and the memory.
 */
import { type Equilibration, equilibrate } from './equilibration.ts';
import { type Schedule, stackLength } from './front-schedule.ts';
import { Arena } from './heap.ts';
import type { Factorization } from './operator.ts';
import { pivotBlock, record, workWidth } from './panels.ts';
import { kernels } from './runtime.ts';
import type { SparseAnalysis } from './sparse-analysis.ts';
import { type SparseMatrix, multiplySparse, parallelEntries, sparseAddresses } from './sparse.ts';
import { requireShape, stagedResult } from './staging.ts';
import { type Handle, barrier, claim, defineTask, received, threadCount } from './threads.ts';
import { axpy, maxNorm } from './vector.ts';

export { SparseAnalysis } from './sparse-analysis.ts';

interface Work {
  schedule: Handle<Schedule>;
  /** The address of each thread's record. A factorization has one more, for all threads together. */
  records: number[];
}

const { factorFronts, sweepForward, sweepBackward } = kernels as Record<
  'factorFronts' | 'sweepForward' | 'sweepBackward',
  (...addressesAndSizes: number[]) => void
>;

/** A pivot 12 digits below its column is taken for a zero that rounding has blurred. */
const lostBits = 40;
const parallelFlops = 1e7;
/** Tiles read, but do not use, up to three rows beyond their last. */
const overrun = 16;

const runFactorization = defineTask<Work>('sparse.factor', ({ schedule, records }, thread, threads) => {
  const { subtrees, top } = received(schedule);
  for (let job = claim(); job < subtrees.length; job = claim())
    factorFronts(records[thread], ...subtrees[job], 0);
  barrier();
  for (const front of top) factorFronts(records[records.length - 1], front, front + 1, threads > 1 ? 1 : 0);
});

const runSolve = defineTask<Work>('sparse.solve', ({ schedule, records }, thread) => {
  const { stages } = received(schedule);
  for (let step = 0; step < 2 * stages.length; step++) {
    const rising = step < stages.length;
    const ranges = stages[rising ? step : 2 * stages.length - 1 - step];
    if (step > 0) barrier();
    for (let job = claim(); job < ranges.length; job = claim()) {
      (rising ? sweepForward : sweepBackward)(records[thread], ...ranges[job]);
    }
  }
});

/** The solves are the bare substitutions: Newton's method or `gmres` brings them to full precision. */
export class SparseLu implements Factorization, Disposable {
  readonly #analysis: SparseAnalysis;
  readonly #arena = new Arena();
  readonly #lower: Float64Array;
  readonly #upper: Float64Array;
  readonly #swaps: Int32Array;
  readonly #cholesky: boolean;
  #factored = false;

  /** The analysis must outlive the factorization, and may serve several. */
  constructor(analysis: SparseAnalysis, { cholesky = false } = {}) {
    this.#analysis = analysis;
    this.#cholesky = cholesky;
    const length = analysis.plan.factorLength + overrun;
    const { size } = analysis.pattern;
    const both = cholesky ? length : 2 * length;
    // One request, so that a problem too large is refused whole.
    const storage = this.#arena.f64(both + Math.ceil(size / 2), false);
    this.#lower = storage.subarray(0, length);
    this.#upper = storage.subarray(both - length, both);
    this.#swaps = new Int32Array(storage.buffer, storage.byteOffset + 8 * both, size);
  }

  /**
   * False if the values are not finite, or the matrix is singular or, for Cholesky, not positive definite; there is
   * then nothing to solve with.
   */
  factor(values: Float64Array): boolean {
    const { pattern, plan, factorFlops } = this.#analysis;
    this.#factored = false;
    using arena = new Arena();
    const parallel = factorFlops > parallelFlops;
    const addresses = sparseAddresses({ pattern, values }, arena);
    if (this.#cholesky) {
      const diagonal = arena.f64(pattern.size, false);
      for (let i = 0; i < diagonal.length; i++) diagonal[i] = values[plan.diagonal[i]];
      const sizes = { rowScales: diagonal, columnSizes: diagonal };
      return (this.#factored = !this.#eliminate(addresses[2], sizes, parallel));
    }
    const scales = equilibrate(addresses, plan.diagonal, parallel, arena);
    if (!scales) return false;
    const replaced = this.#eliminate(addresses[2], scales, parallel);
    this.#factored = true;
    if (replaced) this.#factored = this.#refinementConverges({ pattern, values }, scales);
    return this.#factored;
  }

  solve(b: Float64Array, columns = 1): void {
    this.#substitute(b, columns, false);
  }

  solveTransposed(b: Float64Array, columns = 1): void {
    this.#substitute(b, columns, true);
  }

  [Symbol.dispose](): void {
    this.#factored = false;
    this.#arena[Symbol.dispose]();
  }

  /** Returns whether a pivot had to be replaced. */
  #eliminate(values: number, { rowScales, columnSizes }: Equilibration, parallel: boolean): boolean {
    const { plan, schedule, updates, largest } = this.#analysis;
    const [lower, upper, swaps] = [this.#lower, this.#upper, this.#swaps];
    const threads = parallel ? threadCount() : 1;
    using arena = new Arena();
    const stacks = arena.f64(stackLength(updates, threads), false);
    const shared = arena.f64(updates.shared, false);
    const blocks = Array.from({ length: threads + 1 }, (_, owner) => {
      const pivots = owner < threads ? largest.subtreePivots : largest.topPivots;
      return pivotBlock(arena, this.#cholesky ? 0 : pivots, lostBits, [lower, upper, swaps]);
    });
    const common = { fronts: plan.fronts, values, rowScales, columnSizes, lower, upper, swaps };
    const records = blocks.map((block, owner) => {
      const stack = stacks.subarray((owner % threads) * updates.subtreeStack);
      return record(arena, { ...common, stack, shared, block }).byteOffset;
    });
    runFactorization({ schedule, records }, parallel);
    return blocks.some((block) => block.at(-1) !== 0);
  }

  /**
   * Tells a pivot that was merely in the wrong front from a singular matrix: with the latter, the correction to
   * the solution for an arbitrary right-hand side is as large as the solution.
   */
  #refinementConverges(a: SparseMatrix, { rowScales, columnSizes }: Equilibration): boolean {
    using arena = new Arena();
    const residual = arena.copyF64(rowScales.map((scale, i) => (1 + Math.sin(i * i) / 2) / scale));
    const [x, product] = [arena.copyF64(residual), arena.f64(residual.length)];
    this.solve(x);
    multiplySparse(a, x, product);
    axpy(-1, product, residual);
    this.solve(residual);
    const scaledSize = (vector: Float64Array): number =>
      maxNorm(vector.map((value, i) => value * columnSizes[i]));
    return scaledSize(residual) < scaledSize(x) / 4;
  }

  #substitute(b: Float64Array, columns: number, transposed: boolean): void {
    if (!this.#factored) throw new Error('A sparse solve needs a factorization that has succeeded');
    const { pattern, plan, schedule, rows, largest, factorEntries } = this.#analysis;
    requireShape(b, pattern.size, columns);
    if (columns === 0) return;
    const parallel = factorEntries * columns > 2 * parallelEntries;
    const width = workWidth(columns);
    using arena = new Arena();
    const common = {
      fronts: plan.fronts,
      forwardFactor: transposed ? this.#upper : this.#lower,
      backwardFactor: transposed ? this.#lower : this.#upper,
      swaps: this.#cholesky ? 0 : this.#swaps,
      transposed: transposed ? 1 : 0,
      b: stagedResult(b, arena),
      columns,
      width,
    };
    const shared = arena.f64(rows.shared * width, false);
    const records = Array.from({ length: parallel ? threadCount() : 1 }, () => {
      const work = arena.f64(largest.rows * width, false);
      const stack = arena.f64(rows.subtreeStack * width, false);
      return record(arena, { ...common, work, stack, shared }).byteOffset;
    });
    runSolve({ schedule, records }, parallel);
  }
}
