/** Interpolation among scattered points, by cubic radial functions and a plane. */
import { factorDense } from '../../linalg/dense-lu.ts';
import { asColumn, matrix, multiply, rowsOf, type Matrix } from '../../linalg/dense.ts';
import { distance } from './sampling.ts';

/** Gives the weight of each of the `points` at another. With too few for a plane, the nearest has it all. */
export function cardinalWeights(points: readonly ArrayLike<number>[]): (at: ArrayLike<number>) => Matrix {
  const count = points.length;
  const size = count + points[0].length + 1;
  const row = (at: ArrayLike<number>): Float64Array =>
    Float64Array.from([...points.map((point) => distance(at, point) ** 3), 1, ...Array.from(at)]);
  const [system, inverse] = [matrix(size, size), matrix(size, size)];
  points.forEach((point, i) =>
    row(point).forEach((value, j) => (system.values[i * size + j] = system.values[j * size + i] = value)),
  );
  rowsOf(inverse).forEach((own, i) => {
    own[i] = 1;
    // So that points which coincide, or lie in a plane, do no harm.
    system.values[i * (size + 1)] += i < count ? 1e-10 : -1e-10;
  });
  const factors = count > points[0].length ? factorDense(system) : undefined;
  factors?.solve(inverse.values, size);
  return (at) => {
    if (factors) return multiply({ ...inverse, rows: count }, asColumn(row(at)));
    const distances = points.map((point) => distance(at, point));
    const nearest = distances.indexOf(Math.min(...distances));
    return asColumn(new Float64Array(count).fill(1, nearest, nearest + 1));
  };
}

/** The rows of a table, summed with a column of weights. */
export const blend = (table: Matrix, weights: Matrix): Float64Array =>
  multiply(table, weights, { transposeA: true }).values;
