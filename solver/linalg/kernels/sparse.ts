/** Products with a matrix in compressed rows, a band at a time. */
import { Ints, Reals } from './arrays';
import { Band } from './band';

/** Every field is one word. */
@unmanaged
class Product {
  rowStart: Ints;
  columns: Ints;
  values: Reals;
  /** The first row of each band, and then the number of rows. */
  bands: Ints;
  bandCount: i32;
  x: Reals;
  y: Reals;
  width: i32;
}

/** Whether the second of two rows has the columns of the first. */
function repeatsRow(starts: Ints, columns: Ints): bool {
  const length = starts[1] - starts[0];
  if (starts[2] - starts[1] !== length) return false;
  const row = columns.from(starts[0]);
  let k = 0;
  for (; k + 4 <= length; k += 4) {
    if (v128.any_true(v128.xor(v128.load(row.at(k)), v128.load(row.at(k + length))))) return false;
  }
  for (; k < length; k++) if (row[k] !== row[k + length]) return false;
  return true;
}

/** Lists where each run of rows with the same columns starts, and then `size`. Returns the number of runs. */
export function findRuns(rowStart: Ints, columns: Ints, size: i32, longest: i32, firsts: Ints): i32 {
  let count = 0;
  for (let row = 0; row < size; row++) {
    if (row === 0 || row - firsts[count - 1] === longest || !repeatsRow(rowStart.from(row - 1), columns)) {
      firsts[count++] = row;
    }
  }
  firsts[count] = size;
  return count;
}

class Rows {
  /** A last set of columns that would be short overlaps the one before it. */
  @inline
  static multiply(rows: i32, product: Product, row: i32): void {
    const start = product.rowStart[row];
    const index = product.columns.at(start);
    const end = product.columns.at(product.rowStart[row + 1]);
    const value = product.values.at(start);
    const step = (end - index) << 1;
    const stride = (<usize>product.width) << 3;
    const x = product.x.at(0);
    const y = product.y.at(0) + <usize>row * stride;
    let at: usize = 0;
    if (stride < 32) {
      for (; at < stride; at += 8) Band.timesOne(rows, index, end, value, step, x + at, y + at, stride);
      return;
    }
    for (; rows < 3 && at + 64 <= stride; at += 64)
      Band.timesEight(rows, index, end, value, step, x + at, y + at, stride);
    for (; at < stride; at += 32) {
      at = min(at, stride - 32);
      Band.timesFour(rows, index, end, value, step, x + at, y + at, stride);
    }
  }

  /** With the entries `from` to `to` of the first row, and those below them. */
  @inline
  static scatter(rows: i32, product: Product, row: i32, from: i32, to: i32): void {
    const index = product.columns.at(from);
    const end = product.columns.at(to);
    const value = product.values.at(from);
    const step = (<usize>(product.rowStart[row + 1] - product.rowStart[row])) << 3;
    const stride = (<usize>product.width) << 3;
    const x = product.x.at(0) + <usize>row * stride;
    const y = product.y.at(0);
    let at: usize = 0;
    for (; at + 32 <= stride; at += 32)
      Band.scatterFour(rows, index, end, value, step, x + at, y + at, stride);
    for (; at < stride; at += 8) Band.scatterOne(rows, index, end, value, step, x + at, y + at, stride);
  }
}

const lineBytes: usize = 64;
/** Their values and columns fit the second-level cache. */
const stretchEntries = 16_384;
/** Shorter rows lie so close together that a band is read as one stream. */
const longRow = 32;

/** WebAssembly has no prefetch, but a load may trap, and so is kept even though its value is not used. */
function touch(from: usize, to: usize): void {
  for (; from < to; from += lineBytes) load<i32>(from);
}

/**
 * Returns the end of a stretch of bands that starts at `first`. The processor does not foresee reads that go along
 * several rows at once, so the stretch is first read into the cache in order, if it is `needed`.
 */
function fetchStretch(product: Product, first: i32, last: i32, needed: bool): i32 {
  const rowStart = product.rowStart;
  const bands = product.bands;
  const start = rowStart[bands[first]];
  let end = first + 1;
  while (end < last && rowStart[bands[end]] - start < stretchEntries) end++;
  if (!needed || rowStart[bands[end]] - start <= longRow * (bands[end] - bands[first])) return end;
  for (let band = first; band < end; band++) {
    touch(product.columns.at(rowStart[bands[band]]), product.columns.at(rowStart[bands[band] + 1]));
  }
  touch(product.values.at(start), product.values.at(rowStart[bands[end]]));
  return end;
}

function multiplyBand(product: Product, row: i32, rows: i32): void {
  if (rows === 4) Rows.multiply(4, product, row);
  else if (rows === 3) Rows.multiply(3, product, row);
  else if (rows === 2) Rows.multiply(2, product, row);
  else Rows.multiply(1, product, row);
}

function scatterBand(product: Product, row: i32, rows: i32, from: i32, to: i32): void {
  if (rows === 4) Rows.scatter(4, product, row, from, to);
  else if (rows === 3) Rows.scatter(3, product, row, from, to);
  else if (rows === 2) Rows.scatter(2, product, row, from, to);
  else Rows.scatter(1, product, row, from, to);
}

/** Bands `first` to `last` of y = A x. */
export function sparseProduct(product: Product, first: i32, last: i32): void {
  const bands = product.bands;
  for (let band = first, fetched = first; band < last; band++) {
    if (band === fetched) fetched = fetchStretch(product, band, last, true);
    multiplyBand(product, bands[band], bands[band + 1] - bands[band]);
  }
}

/** Rows `first` to `last` of y = A^T x. Each sum runs down its column, whatever the range. */
export function sparseTransposedProduct(product: Product, first: i32, last: i32): void {
  const bands = product.bands;
  const columns = product.columns;
  memory.fill(product.y.at(first * product.width), 0, (<usize>((last - first) * product.width)) << 3);
  for (let band = 0, fetched = 0; band < product.bandCount; band++) {
    const row = bands[band];
    if (band === fetched)
      fetched = fetchStretch(product, band, product.bandCount, row >= first && row < last);
    let start = product.rowStart[row];
    let end = product.rowStart[row + 1];
    if (columns[start] >= last || columns[end - 1] < first) continue;
    while (columns[start] < first) start++;
    while (columns[end - 1] >= last) end--;
    scatterBand(product, row, bands[band + 1] - row, start, end);
  }
}
