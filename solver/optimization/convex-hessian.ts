/** A point's own Hessian of the Lagrangian, made positive definite so that Newton's step descends. */
import { matrix, multiply, rowsOf, type Matrix } from '../linalg/dense.ts';
import { symmetricEigen } from '../linalg/eigen.ts';
import { axpy, dot, maxNorm, norm, scale } from '../linalg/vector.ts';
import type { Hessian } from './curvature.ts';
import { type Linearization, lagrangianSlope } from './linearization.ts';

/** The least curvature, relative to the greatest. */
const flattest = 1e-9;
/** And relative to the slope, as in the method of Levenberg and Marquardt. */
const damping = 0.25;

/** An orthonormal basis of the normals of the constraints and bounds that hold the point. */
function activeNormals(here: Linearization, multipliers: readonly number[]): Float64Array[] {
  const { problem, point, slopes } = here;
  const slope = lagrangianSlope(here, multipliers);
  const held = [...slope.keys()].filter(
    (i) => point.variables[i] === (slope[i] > 0 ? problem.lower[i] : problem.upper[i]),
  );
  const normals = [
    ...held.map((i) => new Float64Array(slope.length).fill(1, i, i + 1)),
    ...slopes
      .slice(1)
      .filter((_, k) => problem.constraints[k].kind === 'equality' || multipliers[k + 1] !== 0),
  ];
  const basis: Float64Array[] = [];
  for (const normal of normals) {
    const rest = normal.slice();
    for (const earlier of basis) axpy(-dot(earlier, rest), earlier, rest);
    if (!(norm(rest) > 1e-8 * norm(normal))) continue;
    scale(1 / norm(rest), rest);
    basis.push(rest);
  }
  return basis;
}

/** Drops the coupling between the normals and the directions along the constraints. */
function decoupled(hessian: Matrix, normals: readonly Float64Array[]): Matrix {
  const size = hessian.rows;
  // With the reflection R = I - 2 Y Y^T, the mean of H and R H R keeps just the two diagonal blocks.
  const reflection = matrix(size, size);
  rowsOf(reflection).forEach((row, i) => {
    row[i] = 1;
    for (const normal of normals) axpy(-2 * normal[i], normal, row);
  });
  const into = { ...hessian, values: hessian.values.slice() };
  return multiply(reflection, multiply(hessian, reflection), { into, alpha: 0.5, beta: 0.5 });
}

/**
 * Only the curvature along the active constraints need be positive at a minimum, and that is kept if it is.
 * Undefined if the point has no Hessian.
 */
export function convexHessian(here: Linearization, multipliers: readonly number[]): Hessian | undefined {
  const { spans } = here.problem;
  const hessian = here.point.curvature?.(multipliers);
  if (!hessian) return undefined;
  rowsOf(hessian).forEach((row, i) => row.forEach((value, j) => (row[j] = value * spans[i] * spans[j])));
  const size = maxNorm(hessian.values);
  if (!(size > 0 && size < Infinity)) return undefined;

  const normals = activeNormals(here, multipliers);
  let eigen = symmetricEigen(hessian);
  if (eigen.values.some((value) => value < 0)) {
    eigen = symmetricEigen(decoupled(hessian, normals));
  }
  // Along a flat valley, such as sliding a boundary along itself, the step then stays in proportion to the slope there.
  const free = lagrangianSlope(here, multipliers);
  for (const normal of normals) axpy(-dot(normal, free), normal, free);
  const least = Math.max(flattest * size, damping * maxNorm(free));
  const roots = eigen.values.map((value) => Math.sqrt(Math.max(Math.abs(value), least)));
  const rows = rowsOf(eigen.vectors).map((row) => row.map((entry, k) => entry * roots[k]));
  return rows.map((row) => rows.map((other) => dot(row, other)));
}
