/** Solves in place. `b` is row-major, with one row for each unknown and `columns` right-hand sides (default 1). */
export interface Factorization {
  solve(b: Float64Array, columns?: number): void;
  solveTransposed(b: Float64Array, columns?: number): void;
}

/** What a factorization will take, known from the pattern. A solve costs two flops for each entry and column. */
export interface FactorCost {
  readonly factorFlops: number;
  readonly factorEntries: number;
  /** Of the heap, at the peak, leaving out work arrays that are small beside it. */
  readonly factorBytes: number;
}
