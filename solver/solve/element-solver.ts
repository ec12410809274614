/** Solves the equations of discontinuous elements, by a factorization or by GMRES with block ILU, whichever costs less. */
import { BlockIlu } from '../linalg/block-ilu.ts';
import { gmres } from '../linalg/gmres.ts';
import { Arena, freeBytes } from '../linalg/heap.ts';
import type { Factorization } from '../linalg/operator.ts';
import type { Positions } from '../linalg/ordering/dissection.ts';
import { flopsPerEntry } from '../linalg/sparse-direct.ts';
import { SparseAnalysis, SparseLu } from '../linalg/sparse-lu.ts';
import { multiplySparse, type SparseMatrix } from '../linalg/sparse.ts';
import type { LinearMethod, LinearSolver } from './model.ts';

interface ElementOptions {
  readonly positions: Positions;
  /** Of the consecutive unknowns that belong to one element. */
  readonly blockSize: number;
  readonly method: LinearMethod;
}

/** Outer iterations mend what is left, so a solve need not be exact. A step in pseudo-time needs less still. */
const tolerances = { step: 1e-2, steady: 1e-4 };
/** The best order changes as the flow develops, and finding it costs as much as a factorization. */
const reorderEvery = 3;
/** With fewer iterations to spare, setting up the ILU is not repaid. */
const leastBudget = 25;
const mostIterations = 1500;
/** The direct factorization is not tried if it would leave less of the free memory than this. */
const spareShare = 0.35;

export class ElementSolver implements LinearSolver {
  readonly factorCost: number;
  readonly #arena = new Arena();
  readonly #matrix: SparseMatrix;
  readonly #analysis: SparseAnalysis | undefined;
  readonly #blockSize: number | undefined;
  /** The iterations of GMRES that cost as much as a direct factorization. */
  #budget = 0;
  #incomplete = 0;
  #lu?: SparseLu;
  #ilu?: BlockIlu;

  /** The matrix is read again by each call. */
  constructor(matrix: SparseMatrix, { positions, blockSize, method }: ElementOptions) {
    const { pattern } = matrix;
    this.#matrix = matrix;
    this.#blockSize = method === 'direct' ? undefined : blockSize;
    const wanted = method !== 'iterative';
    const analysis = wanted ? this.#arena.own(new SparseAnalysis(pattern, positions)) : undefined;
    const fits = analysis && (!this.#blockSize || analysis.factorBytes < (1 - spareShare) * freeBytes());
    this.#analysis = fits ? analysis : undefined;
    // Assembly and the small fronts cost several solves whatever the size.
    this.factorCost = fits ? 4 + analysis.factorFlops / (flopsPerEntry * analysis.factorEntries) : 1;
    if (fits && this.#blockSize) {
      const ilu = BlockIlu.cost(pattern, this.#blockSize);
      // Its factors are in single precision.
      const perIteration = flopsPerEntry * (ilu.factorEntries / 2 + pattern.columns.length);
      this.#budget = Math.floor((analysis.factorFlops - 2 * ilu.factorFlops) / perIteration);
    }
  }

  /** For many solves with a steady Jacobian, where the factorization wins if it fits. Undefined if it is singular. */
  factor(): Factorization | undefined {
    if (!this.#analysis) return this.#iterative(tolerances.steady, mostIterations);
    this.#release();
    this.#lu ??= this.#arena.own(new SparseLu(this.#analysis));
    return this.#lu.factor(this.#matrix.values) ? this.#lu : undefined;
  }

  /** The first steps are short, which makes GMRES quick; once it has run over its budget, the rest are factored. */
  step(b: Float64Array): Factorization | undefined {
    if (this.#analysis && this.#budget < leastBudget) {
      const factorization = this.factor();
      factorization?.solve(b);
      return factorization;
    }
    const iterative = this.#iterative(tolerances.step, this.#analysis ? this.#budget : mostIterations);
    const solution = b.slice();
    if (iterative?.iterate(solution, false)) {
      b.set(solution);
      return iterative;
    }
    this.#budget = 0;
    return this.#analysis && this.step(b);
  }

  [Symbol.dispose](): void {
    this.#release();
    this.#arena[Symbol.dispose]();
  }

  #release(): void {
    this.#ilu?.[Symbol.dispose]();
    this.#ilu = undefined;
  }

  #iterative(tolerance: number, maxIterations: number): Iterative | undefined {
    const ilu = (this.#ilu ??= new BlockIlu(this.#matrix.pattern, this.#blockSize ?? 1));
    return ilu.factor(this.#matrix.values, { reorder: this.#incomplete++ % reorderEvery === 0 })
      ? new Iterative(this.#matrix, ilu, { tolerance, maxIterations })
      : undefined;
  }
}

/** GMRES on the matrix as it is at the time of each solve. */
class Iterative implements Factorization {
  readonly #matrix: SparseMatrix;
  readonly #ilu: BlockIlu;
  readonly #limits: { tolerance: number; maxIterations: number };

  constructor(matrix: SparseMatrix, ilu: BlockIlu, limits: { tolerance: number; maxIterations: number }) {
    this.#matrix = matrix;
    this.#ilu = ilu;
    this.#limits = limits;
  }

  solve(b: Float64Array, columns = 1): void {
    this.#each(b, columns, false);
  }

  solveTransposed(b: Float64Array, columns = 1): void {
    this.#each(b, columns, true);
  }

  /** In place. False if it fell short of the tolerance. */
  iterate(b: Float64Array, transposed: boolean): boolean {
    const solution = new Float64Array(b.length);
    const { converged, residual } = gmres(
      (x, y) => multiplySparse(this.#matrix, x, y, { transposed }),
      (x) => (transposed ? this.#ilu.solveTransposed(x) : this.#ilu.solve(x)),
      b,
      solution,
      { ...this.#limits, restart: 150 },
    );
    // A solve that has hardly begun would pass for a small correction.
    b.set(converged || residual < 0.5 ? solution : solution.fill(NaN));
    return converged;
  }

  #each(b: Float64Array, columns: number, transposed: boolean): void {
    const column = new Float64Array(b.length / columns);
    for (let k = 0; k < columns; k++) {
      for (let i = 0; i < column.length; i++) column[i] = b[i * columns + k];
      this.iterate(column, transposed);
      for (let i = 0; i < column.length; i++) b[i * columns + k] = column[i];
    }
  }
}
