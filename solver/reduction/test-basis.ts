/**
 * The test vectors of least-squares Petrov-Galerkin projection (Carlberg, Bou-Mosleh and Farhat 2011), frozen at the
 * centre so that the model stays smooth. The residual is measured by the correction it would cause, through the
 * factorization at hand, which makes the reduced Jacobian the identity at the centre whatever the equations.
 */
import { fromColumns, matrix, multiply, type Matrix } from '../linalg/dense.ts';
import type { Arena } from '../linalg/heap.ts';
import type { Factorization } from '../linalg/operator.ts';
import { axpy, dot, norm, scale } from '../linalg/vector.ts';

function orthonormal(vectors: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const vector of vectors) {
    const rest = vector.slice();
    for (const earlier of basis) axpy(-dot(earlier, rest), earlier, rest);
    if (!(norm(rest) > 1e-8 * norm(vector))) continue;
    scale(1 / norm(rest), rest);
    basis.push(rest);
  }
  return basis;
}

/**
 * `trial` has one row for each unknown and is orthonormal in `units`. `adjoints` are coordinates in it: those
 * vectors test as they are, since a model has the true gradient and Hessian only if it can test with them.
 */
export function leastSquaresTests(
  arena: Arena,
  trial: Matrix,
  units: Float64Array,
  factorization: Factorization,
  adjoints: readonly Float64Array[],
): Matrix {
  const { rows, columns } = trial;
  const tests = matrix(rows, columns, arena);
  for (let i = 0; i < rows; i++) {
    for (let k = i * columns; k < (i + 1) * columns; k++) tests.values[k] = trial.values[k] / units[i] ** 2;
  }
  factorization.solveTransposed(tests.values, columns);
  const kept = orthonormal(adjoints);
  if (kept.length === 0) return tests;
  const directions = fromColumns(kept);
  const [wanted, present] = [trial, tests].map((each) =>
    multiply(each, directions, { into: matrix(rows, kept.length, arena) }),
  );
  // Any scale would do; this one keeps the rows of the reduced Jacobian alike.
  scale(norm(present.values) / norm(wanted.values), wanted.values);
  axpy(-1, present.values, wanted.values);
  return multiply(wanted, directions, { transposeB: true, into: tests, beta: 1 });
}
