/** Factors one sparse matrix after another: by Cholesky's method while they allow it, and from then on by LU. */
import { freeBytes } from './heap.ts';
import type { FactorCost, Factorization } from './operator.ts';
import type { Positions } from './ordering/dissection.ts';
import type { Ordering } from './sparse-analysis.ts';
import { SparseAnalysis, SparseLu } from './sparse-lu.ts';
import type { SparseMatrix } from './sparse.ts';
import { mayBeDefinite } from './sparse-probes.ts';

/** Costs are counted and not timed, so that a run repeats. Reading an entry of a matrix takes so many flops' time. */
export const flopsPerEntry = 20;

export class SparseDirect implements FactorCost, Disposable {
  readonly #matrix: SparseMatrix;
  readonly #analysis: SparseAnalysis;
  #definite: boolean;
  #factors?: SparseLu;

  /** The matrix is read again by each call. `definite` says that it may be symmetric and positive definite. */
  constructor(matrix: SparseMatrix, hints: Positions | Ordering | undefined, definite: boolean) {
    this.#matrix = matrix;
    this.#analysis = new SparseAnalysis(matrix.pattern, hints);
    this.#definite = definite;
  }

  /** False once a matrix has proved not to be. */
  get definite(): boolean {
    return this.#definite;
  }

  get factorFlops(): number {
    return this.#analysis.factorFlops / (this.#definite ? 2 : 1);
  }

  /** Cholesky's one factor is read twice. */
  get factorEntries(): number {
    return this.#analysis.factorEntries;
  }

  get factorBytes(): number {
    return this.#analysis.factorBytes - (this.#definite ? 8 * this.#analysis.plan.factorLength : 0);
  }

  /** Whether the factors have their memory, or would take less than this share of what is free. */
  fits(share: number): boolean {
    return this.#factors !== undefined || this.factorBytes < share * freeBytes();
  }

  /** Undefined if the matrix is singular, or turns out to need LU while only Cholesky's factor `fits` that share. */
  factor(share = Infinity): Factorization | undefined {
    const { values } = this.#matrix;
    if (this.#definite) {
      if (mayBeDefinite(this.#matrix)) {
        this.#factors ??= new SparseLu(this.#analysis, { cholesky: true });
        if (this.#factors.factor(values)) return this.#factors;
      }
      this.#release();
      this.#definite = false;
    }
    if (!this.fits(share)) return undefined;
    this.#factors ??= new SparseLu(this.#analysis);
    return this.#factors.factor(values) ? this.#factors : undefined;
  }

  [Symbol.dispose](): void {
    this.#release();
    this.#analysis[Symbol.dispose]();
  }

  #release(): void {
    this.#factors?.[Symbol.dispose]();
    this.#factors = undefined;
  }
}
