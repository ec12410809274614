/**
 * Quadrature weights as survey statistics makes them: a sample is drawn by importance, and its weights are then
 * changed as little as possible to meet the constraints (Deville and Särndal 1992). The sparsest weights meet them
 * too, but are right for nothing else; these stay close to unbiased for all that the constraints leave out.
 */
import { factorDense } from '../linalg/dense-lu.ts';
import { matrix, multiply, rowsOf, type Matrix } from '../linalg/dense.ts';
import { Arena } from '../linalg/heap.ts';
import { maxNorm } from '../linalg/vector.ts';
import type { Sample } from './sample.ts';

const mostRounds = 25;

/** Systematic sampling of about `count` elements, each weighted by the inverse of its chance. */
export function drawSample(importance: Float64Array, count: number): Sample {
  // Those that are certain to be drawn leave part of their chance to the others.
  let spacing = Infinity;
  for (let before = -1; ;) {
    let [certain, rest] = [0, 0];
    for (let i = 0; i < importance.length; i++) {
      if (importance[i] >= spacing) certain++;
      else rest += importance[i];
    }
    if (certain <= before || certain >= count || rest === 0) break;
    [spacing, before] = [rest / (count - certain), certain];
  }
  const drawn: number[] = [];
  for (let i = 0, due = 0.5; i < importance.length; i++) {
    due += Math.min(1, importance[i] / spacing);
    if (!(due >= 1)) continue;
    drawn.push(i);
    due--;
  }
  return {
    elements: Int32Array.from(drawn),
    weights: Float64Array.from(drawn, (i) => Math.max(1, spacing / importance[i])),
  };
}

/** Multiplies each row by its weight, and divides each column by the sum of its magnitudes. Returns the factors. */
export function normalizeShares({ rows, columns, values }: Matrix, weights?: Float64Array): Float64Array {
  const sizes = new Float64Array(columns);
  for (let i = 0; i < rows; i++) {
    const weight = weights ? weights[i] : 1;
    for (let j = 0, at = i * columns; j < columns; j++, at++) sizes[j] += Math.abs((values[at] *= weight));
  }
  const factors = sizes.map((size) => (size > 0 ? 1 / size : 0));
  for (let i = 0; i < rows; i++)
    for (let j = 0, at = i * columns; j < columns; j++, at++) values[at] *= factors[j];
  return factors;
}

/**
 * Non-negative weights with which the rows of `shares`, one for each element of the sample, add up to `totals`.
 * The tolerances are relative to the sums of the magnitudes. It overwrites `shares`, and gives undefined if the
 * sample is too small.
 */
export function calibrate(
  sample: Sample,
  shares: Matrix,
  totals: Float64Array,
  tolerances: Float64Array,
): Sample | undefined {
  using arena = new Arena();
  const { rows, columns } = shares;
  const factors = normalizeShares(shares, sample.weights);
  // The least of |x - 1|^2 + |4 error / tolerance|^2, for the factors x of the weights, by its dual.
  const gram = multiply(shares, shares, { transposeA: true, into: matrix(columns, columns, arena) });
  rowsOf(gram).forEach((row, j) => (row[j] += (tolerances[j] / 4) ** 2 + 1e-14 * (row[j] || 1)));
  const x = matrix(rows, 1, arena);
  x.values.fill(1);
  const own = rowsOf(shares);
  let factorization = factorDense(gram);

  for (let round = 0; factorization && round < mostRounds; round++) {
    const error = multiply(shares, x, { transposeA: true });
    error.values.forEach((sum, j) => (error.values[j] = totals[j] * factors[j] - sum));
    if (maxNorm(error.values.map((value, j) => value / tolerances[j])) <= 1) {
      const kept = [...own.keys()].filter((i) => x.values[i] > 0);
      return {
        elements: Int32Array.from(kept, (i) => sample.elements[i]),
        weights: Float64Array.from(kept, (i) => sample.weights[i] * x.values[i]),
      };
    }
    factorization.solve(error.values);
    multiply(shares, error, { into: x, beta: 1 });

    const negative = [...own.keys()].filter((i) => x.values[i] < 0);
    if (negative.length === 0) continue;
    const dropped = matrix(negative.length, columns);
    negative.forEach((i, k) => {
      dropped.values.set(own[i], k * columns);
      own[i].fill(0);
      x.values[i] = 0;
    });
    factorization = factorDense(
      multiply(dropped, dropped, { transposeA: true, into: gram, alpha: -1, beta: 1 }),
    );
  }
  return undefined;
}
