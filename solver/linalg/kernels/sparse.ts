/** Passes over a matrix in compressed rows. */
import { Ints, Reals, addProduct } from './arrays';
import { storeGroup } from './tile';
import { vectorAxpy } from './vector';

function rowProduct(indices: Ints, values: Reals, count: i32, x: Reals, width: i32): f64 {
  let even = 0.0;
  let odd = 0.0;
  let k = 0;
  for (; k + 2 <= count; k += 2) {
    even += values[k] * x[indices[k] * width];
    odd += values[k + 1] * x[indices[k + 1] * width];
  }
  if (k < count) even += values[k] * x[indices[k] * width];
  return even + odd;
}

function rowProducts(indices: Ints, values: Reals, count: i32, x: Reals, y: Reals, width: i32): void {
  let j = 0;
  for (; j + 8 <= width; j += 8) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let k = 0; k < count; k++) {
      const value = v128.load64_splat(values.at(k));
      const row = x.at(indices[k] * width + j);
      s0 = addProduct(s0, value, v128.load(row));
      s1 = addProduct(s1, value, v128.load(row, 16));
      s2 = addProduct(s2, value, v128.load(row, 32));
      s3 = addProduct(s3, value, v128.load(row, 48));
    }
    storeGroup(y.at(j), s0, s1);
    storeGroup(y.at(j + 4), s2, s3);
  }
  for (; j + 2 <= width; j += 2) {
    let sum = f64x2.splat(0);
    for (let k = 0; k < count; k++) {
      sum = addProduct(sum, v128.load64_splat(values.at(k)), v128.load(x.at(indices[k] * width + j)));
    }
    v128.store(y.at(j), sum);
  }
  if (j < width) y[j] = rowProduct(indices, values, count, x.from(j), width);
}

/** Rows `first` to `last` of y = A x. */
export function sparseProduct(
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  x: Reals,
  y: Reals,
  width: i32,
  first: i32,
  last: i32,
): void {
  for (let row = first; row < last; row++) {
    const start = rowStart[row];
    const count = rowStart[row + 1] - start;
    if (width === 1) y[row] = rowProduct(columns.from(start), values.from(start), count, x, 1);
    else rowProducts(columns.from(start), values.from(start), count, x, y.from(row * width), width);
  }
}

function scatterRow(indices: Ints, values: Reals, count: i32, x: Reals, y: Reals, width: i32): void {
  if (width > 1) {
    for (let k = 0; k < count; k++) vectorAxpy(values[k], x, y.from(indices[k] * width), width);
    return;
  }
  const factor = x[0];
  for (let k = 0; k < count; k++) y[indices[k]] += values[k] * factor;
}

/** Rows `first` to `last` of y = A^T x. Each sum runs down its column, whatever the range. */
export function sparseTransposedProduct(
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  x: Reals,
  y: Reals,
  width: i32,
  first: i32,
  last: i32,
  size: i32,
): void {
  memory.fill(y.at(first * width), 0, (<usize>((last - first) * width)) << 3);
  for (let row = 0; row < size; row++) {
    let start = rowStart[row];
    let end = rowStart[row + 1];
    if (columns[start] >= last || columns[end - 1] < first) continue;
    while (columns[start] < first) start++;
    while (columns[end - 1] >= last) end--;
    scatterRow(columns.from(start), values.from(start), end - start, x.from(row * width), y, width);
  }
}

/** y += |A| x, or |A^T| x, over rows `first` to `last` of A. */
export function addMagnitudeProduct(
  rowStart: Ints,
  columns: Ints,
  values: Reals,
  x: Reals,
  y: Reals,
  transposed: bool,
  first: i32,
  last: i32,
): void {
  for (let row = first; row < last; row++) {
    const end = rowStart[row + 1];
    const own = x[row];
    let sum = 0.0;
    if (transposed) for (let k = rowStart[row]; k < end; k++) y[columns[k]] += abs(values[k]) * own;
    else for (let k = rowStart[row]; k < end; k++) sum += abs(values[k]) * x[columns[k]];
    y[row] += sum;
  }
}
