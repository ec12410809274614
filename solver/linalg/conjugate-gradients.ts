/** Conjugate gradients, in the flexible form (Notay, 2000) that bears a preconditioner in single precision. */
import type { GmresResult } from './gmres.ts';
import { Arena } from './heap.ts';
import { axpy, dot } from './vector.ts';

export interface DescentResult extends GmresResult {
  /** False if the matrix or the preconditioner proved not to be positive definite. */
  definite: boolean;
}

/**
 * Writes `x`, from zero; the vectors are in the heap, and `b` is lost. The residual is measured through the
 * preconditioner, which makes it close to the error in energy.
 */
export function conjugateGradients(
  apply: (x: Float64Array, y: Float64Array) => void,
  precondition: (b: Float64Array, x: Float64Array) => void,
  b: Float64Array,
  x: Float64Array,
  { tolerance, maxIterations }: { tolerance: number; maxIterations: number },
): DescentResult {
  using arena = new Arena();
  const product = arena.f64(b.length, false);
  let [direction, next] = [0, 1].map(() => arena.f64(b.length, false));
  x.fill(0);
  for (let iterations = 0, first = 0, curvature = 0; ; iterations++) {
    precondition(b, next);
    const energy = dot(b, next);
    first ||= energy;
    const residual = energy > 0 ? Math.sqrt(energy / first) : energy === 0 ? 0 : NaN;
    const converged = residual <= tolerance;
    // The last correction is paid for, and gains as much as an iteration with no search.
    if (converged) axpy(1, next, x);
    if (!(residual > tolerance) || iterations >= maxIterations)
      return { converged, iterations, residual, definite: energy >= 0 };
    if (iterations > 0) axpy(-dot(next, product) / curvature, direction, next);
    [direction, next] = [next, direction];
    apply(direction, product);
    curvature = dot(direction, product);
    if (!(curvature > 0)) return { converged, iterations, residual, definite: false };
    axpy(energy / curvature, direction, x);
    axpy(-energy / curvature, product, b);
  }
}
