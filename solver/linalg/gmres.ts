/** Restarted GMRES with right preconditioning (Saad and Schultz, 1986), in its flexible form (Saad, 1993). */
import { Arena } from './heap.ts';
import { staged, stagedResult } from './staging.ts';
import { axpy, dot, maxNorm, norm, scale } from './vector.ts';

export interface GmresOptions {
  /** On the residual, relative to |b|. */
  tolerance: number;
  maxIterations: number;
  /** Default 40. */
  restart?: number;
}

export interface GmresResult {
  converged: boolean;
  iterations: number;
  /** Of the returned x, relative to |b|. */
  residual: number;
}

/** The projected problem, kept triangular by Givens rotations. */
class LeastSquares {
  readonly #columns: number[][] = [];
  readonly #rotations: [cosine: number, sine: number][] = [];
  readonly #right: number[];

  constructor(residual: number) {
    this.#right = [residual];
  }

  /** Takes a column of the Hessenberg matrix and returns the new residual, or NaN if the column is of no use. */
  add(column: number[]): number {
    const k = this.#columns.length;
    this.#rotations.forEach(([cosine, sine], i) => {
      [column[i], column[i + 1]] = [
        cosine * column[i] + sine * column[i + 1],
        cosine * column[i + 1] - sine * column[i],
      ];
    });
    const length = Math.hypot(column[k], column[k + 1]);
    if (!(length > 0 && length < Infinity)) return NaN;
    const [cosine, sine] = [column[k] / length, column[k + 1] / length];
    column[k] = length;
    this.#columns.push(column);
    this.#rotations.push([cosine, sine]);
    this.#right.push(-sine * this.#right[k]);
    this.#right[k] *= cosine;
    return Math.abs(this.#right[k + 1]);
  }

  solution(): number[] {
    const weights = this.#right.slice(0, -1);
    for (let j = weights.length - 1; j >= 0; j--) {
      weights[j] /= this.#columns[j][j];
      for (let i = 0; i < j; i++) weights[i] -= this.#columns[j][i] * weights[j];
    }
    return weights;
  }
}

/** Whether the target is out of reach even at half as much again as the better of the overall and recent rates. */
function hopeless(history: number[], target: number, maxIterations: number): boolean {
  const done = history.length - 1;
  if (done < Math.max(3, maxIterations / 5)) return false;
  const rateOver = (steps: number): number => (history[done] / history[done - steps]) ** (1 / steps);
  return history[done] * Math.min(rateOver(done), rateOver(2)) ** (1.5 * (maxIterations - done)) > target;
}

/** Modified Gram-Schmidt of the last vector against the others. Returns the coefficients, then its length. */
export function orthonormalize(basis: Float64Array[], last: number): number[] {
  const column: number[] = [];
  for (let i = 0; i < last; i++) {
    column.push(dot(basis[i], basis[last]));
    axpy(-column[i], basis[i], basis[last]);
  }
  column.push(norm(basis[last]));
  if (column[last] > 0) scale(1 / column[last], basis[last]);
  return column;
}

/**
 * Improves `x` until |b - A x| <= tolerance |b|, or until that is clearly out of reach. `apply` sets y = A x and
 * `precondition` works in place; both get vectors in the heap.
 */
export function gmres(
  apply: (x: Float64Array, y: Float64Array) => void,
  precondition: (x: Float64Array) => void,
  b: Float64Array,
  x: Float64Array,
  { tolerance, maxIterations, restart = 40 }: GmresOptions,
): GmresResult {
  using arena = new Arena();
  const [right, solution] = [staged(b, arena), stagedResult(x, arena)];
  const size = norm(right);
  if (size === 0) {
    solution.fill(0);
    return { converged: true, iterations: 0, residual: 0 };
  }
  const target = tolerance * size;
  const basis = [arena.f64(b.length)];
  // Keeping the preconditioned vectors saves the solve that would otherwise end each cycle.
  const directions: Float64Array[] = [];
  const history: number[] = [];
  for (let stopped = false, before = Infinity; ;) {
    if (history.length > 0 || maxNorm(solution) !== 0) apply(solution, basis[0]);
    scale(-1, basis[0]);
    axpy(1, right, basis[0]);
    const [residual] = orthonormalize(basis, 0);
    // An estimate that met the target while the true residual hardly fell means that rounding has taken over.
    const stalled = !(residual < ((history.pop() ?? Infinity) <= target ? before / 2 : before));
    const iterations = history.push(residual) - 1;
    if (residual <= target || stopped || stalled || iterations >= maxIterations) {
      return { converged: residual <= target, iterations, residual: residual / size };
    }
    before = residual;

    const projected = new LeastSquares(residual);
    for (let k = 0; k < Math.min(restart, maxIterations - iterations) && !stopped; k++) {
      (directions[k] ??= arena.f64(b.length, false)).set(basis[k]);
      precondition(directions[k]);
      apply(directions[k], (basis[k + 1] ??= arena.f64(b.length)));
      const estimate = projected.add(orthonormalize(basis, k + 1));
      history.push(estimate);
      if (estimate <= target) break;
      stopped = Number.isNaN(estimate) || hopeless(history, target, maxIterations);
    }
    projected.solution().forEach((weight, k) => axpy(weight, directions[k], solution));
  }
}
