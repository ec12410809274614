/** Solves in place. `b` is row-major, with one row for each unknown and `columns` right-hand sides (default 1). */
export interface Factorization {
  solve(b: Float64Array, columns?: number): void;
  solveTransposed(b: Float64Array, columns?: number): void;
}
