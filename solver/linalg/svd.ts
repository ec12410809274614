/** The singular values of a small matrix by rotations of its rows (Hestenes, 1958), which keep the least ones exact. */
import { matrix, rowsOf, type Matrix } from './dense.ts';

const mostSweeps = 30;

function rotate(a: Float64Array, b: Float64Array, cosine: number, sine: number): void {
  for (let k = 0; k < a.length; k++) {
    const [x, y] = [a[k], b[k]];
    a[k] = cosine * x - sine * y;
    b[k] = sine * x + cosine * y;
  }
}

function product(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** The values in descending order, and the left singular vectors as rows. */
export function leftSingular(a: Matrix): { values: number[]; vectors: Matrix } {
  const rows = rowsOf(a).map((row) => row.slice());
  const turns = rows.map((_, i) => new Float64Array(rows.length).fill(1, i, i + 1));
  for (let sweep = 0, settled = false; !settled && sweep < mostSweeps; sweep++) {
    const squares = rows.map((row) => product(row, row));
    const noise = 1e-32 * Math.max(...squares);
    settled = true;
    for (let i = 0; i < rows.length; i++) {
      for (let j = i + 1; j < rows.length; j++) {
        const overlap = product(rows[i], rows[j]);
        if (Math.abs(overlap) <= Math.max(noise, 1e-10 * Math.sqrt(squares[i] * squares[j]))) continue;
        const angle = Math.atan2(-2 * overlap, squares[i] - squares[j]) / 2;
        const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
        for (const each of [rows, turns]) rotate(each[i], each[j], cosine, sine);
        for (const k of [i, j]) squares[k] = product(rows[k], rows[k]);
        settled = false;
      }
    }
  }
  const sizes = rows.map((row) => Math.sqrt(product(row, row)));
  const order = [...rows.keys()].sort((i, j) => sizes[j] - sizes[i]);
  const vectors = matrix(rows.length, rows.length);
  rowsOf(vectors).forEach((row, k) => row.set(turns[order[k]]));
  return { values: order.map((i) => sizes[i]), vectors };
}
