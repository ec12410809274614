/** Sparse non-negative least squares (Lawson and Hanson, 1974), with a QR factorization that is updated. */
import { asColumn, matrix, multiply, rowsOf, type Matrix } from './dense.ts';
import { Arena } from './heap.ts';
import { orthogonalize } from './span.ts';
import { axpy, dot, norm, scale } from './vector.ts';

export interface Combination {
  readonly rows: number[];
  readonly weights: number[];
}

/** A few rows of `a` whose sum, with positive weights, is within `tolerance` of `target`, or as near as `most` come. */
export function sparseCombination(a: Matrix, target: Float64Array, tolerance: number, most: number): Combination {
  using arena = new Arena();
  const candidates = rowsOf(a);
  const reciprocals = candidates.map((row) => 1 / (norm(row) || Infinity));
  const limit = Math.min(most, a.rows, a.columns);
  const store = matrix(limit, a.columns, arena);
  const axes = rowsOf(store);
  const rest = arena.copyF64(target);
  const rows: number[] = [];
  /** The columns of R, and Q^T times the target. */
  const [upper, along] = [[] as Float64Array[], new Float64Array(limit)];
  let weights: number[] = [];

  const enter = (row: number): boolean => {
    const k = rows.length;
    axes[k].set(candidates[row]);
    const column = new Float64Array(limit);
    column.set(orthogonalize(axes[k], { ...store, rows: k }));
    column[k] = norm(axes[k]);
    if (!(column[k] * reciprocals[row] > 1e-12)) return false;
    scale(1 / column[k], axes[k]);
    along[k] = dot(axes[k], rest);
    axpy(-along[k], axes[k], rest);
    upper.push(column);
    rows.push(row);
    weights.push(0);
    return true;
  };
  const leave = (position: number): void => {
    for (const list of [upper, rows, weights]) list.splice(position, 1);
    for (let k = position; k < rows.length; k++) {
      const size = Math.hypot(upper[k][k], upper[k][k + 1]);
      const [c, s] = [upper[k][k] / size, upper[k][k + 1] / size];
      for (const v of [...upper.slice(k), along]) [v[k], v[k + 1]] = [c * v[k] + s * v[k + 1], c * v[k + 1] - s * v[k]];
      const [first, second] = [axes[k], axes[k + 1]];
      for (let i = 0; i < first.length; i++) {
        const x = first[i];
        first[i] = c * x + s * second[i];
        second[i] = c * second[i] - s * x;
      }
    }
    axpy(along[rows.length], axes[rows.length], rest);
  };
  const unconstrained = (): number[] => {
    const x = [...along.subarray(0, rows.length)];
    for (let k = x.length - 1; k >= 0; k--) {
      x[k] /= upper[k][k];
      for (let i = 0; i < k; i++) x[i] -= upper[k][i] * x[k];
    }
    return x;
  };

  for (let step = 0; step < 3 * limit && rows.length < limit && norm(rest) > tolerance; step++) {
    const scores = multiply(a, asColumn(rest)).values.map((score, row) => score * reciprocals[row]);
    for (const row of rows) scores[row] = 0;
    const best = scores.reduce((leader, score, row) => (score > scores[leader] ? row : leader), 0);
    if (!(scores[best] > 1e-12 * norm(rest))) break;
    if (!enter(best)) reciprocals[best] = 0;
    for (let x = unconstrained(); ; x = unconstrained()) {
      const reach = x.map((value, k) => (value > 0 ? Infinity : weights[k] / (weights[k] - value) || 0));
      const share = Math.min(1, ...reach);
      weights = weights.map((weight, k) => weight + share * (x[k] - weight));
      if (!reach.includes(share)) break;
      leave(reach.indexOf(share));
    }
  }
  return { rows, weights };
}
