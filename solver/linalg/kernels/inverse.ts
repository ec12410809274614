/** The inverse of a small matrix by Gauss-Jordan elimination, with partial pivoting among its scaled rows. */
import { Ints, Reals, clear, copyNumbers, exchangeNumbers, laneSum, subtractProduct } from './arrays';
import { storeGroup } from './tile';
import { padded } from './triangle';
import { vectorScale } from './vector';

/** A pivot below this share of its column is a zero that rounding has blurred. */
const lostShare = 3e-14;

/** Scales each row to a sum of magnitudes of one, and then sums the magnitudes in each column. */
function equilibrate(a: Reals, size: i32, rowScales: Reals, columnSizes: Reals): void {
  const side = padded(size);
  clear(columnSizes, side);
  for (let i = 0; i < size; i++, a = a.from(side)) {
    let sum = f64x2.splat(0);
    for (let j = 0; j < side; j += 2) sum = f64x2.add(sum, f64x2.abs(v128.load(a.at(j))));
    rowScales[i] = 1 / laneSum(sum);
    const scale = f64x2.splat(rowScales[i]);
    for (let j = 0; j < side; j += 2) {
      const pair = f64x2.mul(scale, v128.load(a.at(j)));
      v128.store(a.at(j), pair);
      v128.store(columnSizes.at(j), f64x2.add(v128.load(columnSizes.at(j)), f64x2.abs(pair)));
    }
  }
}

/** Every row loses its entry in `column` times `pivotRow`. Rows go in pairs, which may include one of padding. */
function eliminate(a: Reals, size: i32, column: i32, pivotRow: Reals): void {
  const stride = (<usize>padded(size)) << 3;
  for (let i = 0, row = a.at(0); i < size; i += 2, row += stride) {
    const first = v128.load64_splat(row + (column << 3));
    const second = v128.load64_splat(row + (column << 3) + stride);
    for (let at = pivotRow.at(0), end = at + stride; at !== end; at += 32, row += 32) {
      const low = v128.load(at);
      const high = v128.load(at, 16);
      const next = row + stride;
      storeGroup(
        row,
        subtractProduct(v128.load(row), first, low),
        subtractProduct(v128.load(row, 16), first, high),
      );
      storeGroup(
        next,
        subtractProduct(v128.load(next), second, low),
        subtractProduct(v128.load(next, 16), second, high),
      );
    }
  }
}

/**
 * Inverts in place; false if the matrix is singular or not finite. It is row-major and padded with zeros to a
 * multiple of four each way. `spare` has room for three rows.
 */
export function invert(a: Reals, size: i32, swaps: Ints, spare: Reals): bool {
  const side = padded(size);
  const rowScales = spare;
  const columnSizes = spare.from(side);
  const pivotRow = spare.from(2 * side);
  equilibrate(a, size, rowScales, columnSizes);
  for (let column = 0; column < size; column++) {
    let best = column;
    let largest = 0.0;
    for (let row = column; row < size; row++) {
      const magnitude = abs(a[row * side + column]);
      if (magnitude > largest) {
        largest = magnitude;
        best = row;
      }
    }
    if (!(largest > lostShare * columnSizes[column])) return false;
    swaps[column] = best;
    const own = a.from(column * side);
    const reciprocal = 1 / a[best * side + column];
    copyNumbers(pivotRow, a.from(best * side), side);
    if (best !== column) copyNumbers(a.from(best * side), own, side);
    vectorScale(reciprocal, pivotRow, side);
    // An entry f of the column is to become -f / pivot, which is f - f (1 + 1 / pivot). The scaling keeps the
    // pivot from being large, so the sum loses nothing.
    pivotRow[column] = 1 + reciprocal;
    eliminate(a, size, column, pivotRow);
    copyNumbers(own, pivotRow, side);
    own[column] = reciprocal;
  }
  for (let column = size - 1; column >= 0; column--) {
    if (swaps[column] !== column) exchangeNumbers(a.from(column), a.from(swaps[column]), size, side);
  }
  for (let i = 0; i < size; i++, a = a.from(side)) {
    for (let j = 0; j < size; j++) a[j] *= rowScales[j];
  }
  return true;
}
