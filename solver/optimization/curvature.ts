/** The quasi-Newton approximation of the Hessian of the Lagrangian, in variables divided by their spans. */
import { axpy, dot, norm, scale } from '../linalg/vector.ts';

/** Symmetric and positive definite. Plain arrays, so that it survives JSON. */
export type Hessian = readonly (readonly number[])[];

export const uniformHessian = (size: number, value: number): Hessian =>
  Array.from({ length: size }, (_, i) => new Array<number>(size).fill(0).fill(value, i, i + 1));

export function applyHessian(hessian: Hessian, x: Float64Array): Float64Array {
  return x.map((_, i) => {
    const row = hessian[i];
    let sum = 0;
    for (let j = 0; j < x.length; j++) sum += row[j] * x[j];
    return sum;
  });
}

/**
 * Vectors v whose products v v^T sum to the inverse: the rows of the inverse Cholesky factor. A pivot lost to
 * rounding is replaced, which only adds curvature along the flattest directions.
 */
export function inverseFactor(hessian: Hessian): Float64Array[] {
  const factor: Float64Array[] = [];
  hessian.forEach((entries, i) => {
    const row = Float64Array.from(entries);
    const vector = new Float64Array(row.length).fill(1, i, i + 1);
    let pivot = row[i];
    factor.forEach((earlier, k) => {
      const head = earlier.subarray(0, k + 1);
      const coupling = dot(head, row);
      pivot -= coupling ** 2;
      axpy(-coupling, head, vector);
    });
    scale(1 / Math.sqrt(Math.max(Math.abs(pivot), 1e-14 * row[i])), vector);
    factor.push(vector);
  });
  return factor;
}

const withTerm = (hessian: Hessian, weight: number, v: Float64Array): Hessian =>
  hessian.map((row, i) => row.map((entry, j) => entry + weight * (v[i] * v[j])));

/** The multiple of the identity that best explains a first step, or undefined if it met no positive curvature. */
export function firstHessian(step: Float64Array, change: Float64Array): Hessian | undefined {
  const curvature = dot(step, change);
  if (!(curvature > 1e-6 * norm(step) * norm(change))) return undefined;
  return uniformHessian(step.length, norm(change) / norm(step));
}

/** The BFGS update, damped as Powell (1978) did so that it stays positive definite. */
export function updatedHessian(hessian: Hessian, step: Float64Array, change: Float64Array): Hessian {
  const image = applyHessian(hessian, step);
  const expected = dot(step, image);
  if (!(expected > 0)) return hessian;
  const found = dot(step, change);
  const share = found >= 0.2 * expected ? 1 : (0.8 * expected) / (expected - found);
  const y = change.map((value, i) => share * value + (1 - share) * image[i]);
  return withTerm(withTerm(hessian, -1 / expected, image), 1 / dot(step, y), y);
}
