/**
 * Equilibration. A row is measured by its largest entry among the primal columns, those with a diagonal entry;
 * columns are measured after that. Leaving out the multipliers' columns makes the result for a saddle point
 * [A B; C 0] the same for any sizes of A, B and C, which no iteration on the plain maxima achieves.
 */
import { Ints, Reals } from './arrays';

/** Sets `primal` to 1 where the diagonal is not zero, and to 0 elsewhere. */
export function markPrimal(diagonal: Ints, values: Reals, primal: Reals, first: i32, last: i32): void {
  for (let row = first; row < last; row++) primal[row] = values[diagonal[row]] !== 0 ? 1 : 0;
}

/** The larger of two magnitudes, which order as their bits do; a NaN is above all. */
function larger(a: f64, b: f64): f64 {
  return reinterpret<f64>(max(reinterpret<i64>(a), reinterpret<i64>(b)));
}

/** Sets the scales of some rows and raises `columnSizes` to match. False for a zero or non-finite row. */
export function measureRows(
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  primal: Reals,
  rowScales: Reals,
  columnSizes: Reals,
  first: i32,
  last: i32,
): bool {
  for (let row = first; row < last; row++) {
    const start = rowStart[row];
    const end = rowStart[row + 1];
    let largest: i64 = 0;
    for (let k = start; k < end; k++)
      largest = max(largest, reinterpret<i64>(abs(values[k] * primal[columns[k]])));
    if (largest === 0)
      for (let k = start; k < end; k++) largest = max(largest, reinterpret<i64>(abs(values[k])));
    const scale = 1 / reinterpret<f64>(largest);
    if (!(scale > 0 && scale < Infinity)) return false;
    rowScales[row] = scale;
    for (let k = start; k < end; k++) {
      const column = columns[k];
      columnSizes[column] = larger(columnSizes[column], abs(values[k]) * scale);
    }
  }
  return true;
}

export function raiseTo(target: Reals, source: Reals, first: i32, last: i32): void {
  for (let i = first; i < last; i++) target[i] = larger(target[i], source[i]);
}
