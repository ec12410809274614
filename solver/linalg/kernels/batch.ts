/**
 * Kernels of assembly. They work on batches of 16 cells, held as rows of 16 numbers, one for each cell.
 * Indices outside the half-open range they are given are skipped: that is how threads keep to their own rows.
 */

const batchCells: usize = 16;
const rowBytes: usize = 128;

// @ts-expect-error: decorators on functions are AssemblyScript
@inline
function within(index: i32, first: i32, last: i32): bool {
  return <u32>(index - first) < <u32>(last - first);
}

export function batchTouches(indices: usize, count: usize, first: i32, last: i32): bool {
  for (let i: usize = 0; i < count; i++) if (within(load<i32>(indices + (i << 2)), first, last)) return true;
  return false;
}

/** A short batch repeats its last cell, so that the spare lanes compute something finite. */
export function batchGather(rows: usize, values: usize, indices: usize, width: usize, cells: usize): void {
  for (let cell: usize = 0; cell < batchCells; cell++) {
    const own = indices + ((min(cell, cells - 1) * width) << 2);
    const lane = rows + (cell << 3);
    for (let j: usize = 0; j < width; j++) {
      store<f64>(lane + j * rowBytes, load<f64>(values + (<usize>load<i32>(own + (j << 2)) << 3)));
    }
  }
}

/** Row targets[i] of `result` becomes the sum over k of table[i][k] times row k of `source`. `count` is even. */
export function batchContract(
  result: usize,
  targets: usize,
  table: usize,
  count: usize,
  depth: usize,
  source: usize,
): void {
  const tableBytes = depth << 3;
  for (let i: usize = 0; i < count; i += 2) {
    const upper = result + <usize>load<i32>(targets + (i << 2)) * rowBytes;
    const lower = result + <usize>load<i32>(targets + (i << 2), 4) * rowBytes;
    for (let half: usize = 0; half < rowBytes; half += 64) {
      let a0 = f64x2.splat(0), a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0;
      let entry = table + i * tableBytes;
      const stop = entry + tableBytes;
      for (let row = source + half; entry < stop; entry += 8, row += rowBytes) {
        const a = v128.load64_splat(entry);
        const b = v128.load64_splat(entry + tableBytes);
        let x = v128.load(row);
        a0 = f64x2.add(a0, f64x2.mul(a, x));
        b0 = f64x2.add(b0, f64x2.mul(b, x));
        x = v128.load(row, 16);
        a1 = f64x2.add(a1, f64x2.mul(a, x));
        b1 = f64x2.add(b1, f64x2.mul(b, x));
        x = v128.load(row, 32);
        a2 = f64x2.add(a2, f64x2.mul(a, x));
        b2 = f64x2.add(b2, f64x2.mul(b, x));
        x = v128.load(row, 48);
        a3 = f64x2.add(a3, f64x2.mul(a, x));
        b3 = f64x2.add(b3, f64x2.mul(b, x));
      }
      v128.store(upper + half, a0);
      v128.store(upper + half, a1, 16);
      v128.store(upper + half, a2, 32);
      v128.store(upper + half, a3, 48);
      v128.store(lower + half, b0);
      v128.store(lower + half, b1, 16);
      v128.store(lower + half, b2, 32);
      v128.store(lower + half, b3, 48);
    }
  }
}

/** Adds each cell's `width` numbers, times its weight, to `values` at the cell's indices. */
export function batchScatter(
  values: usize,
  rows: usize,
  indices: usize,
  stride: usize,
  width: usize,
  cells: usize,
  weights: usize,
  first: i32,
  last: i32,
): void {
  for (let cell: usize = 0; cell < cells; cell++) {
    const weight = load<f64>(weights + (cell << 3));
    const own = indices + ((cell * stride) << 2);
    const lane = rows + (cell << 3);
    for (let j: usize = 0; j < width; j++) {
      const index = load<i32>(own + (j << 2));
      if (!within(index, first, last)) continue;
      const target = values + (<usize>index << 3);
      store<f64>(target, load<f64>(target) + weight * load<f64>(lane + j * rowBytes));
    }
  }
}

/**
 * Copies the rows of `matrix` (`width` wide, row 0 standing for index `first`) that a cell's indices name into
 * a small dense matrix; zeros for indices out of range.
 */
export function cellGather(
  local: usize,
  matrix: usize,
  width: usize,
  indices: usize,
  count: usize,
  first: i32,
  last: i32,
): void {
  const bytes = width << 3;
  for (let j: usize = 0; j < count; j++, local += bytes) {
    const index = load<i32>(indices + (j << 2));
    let k: usize = 0;
    if (within(index, first, last)) {
      const row = matrix + <usize>(index - first) * bytes;
      for (; k + 16 <= bytes; k += 16) v128.store(local + k, v128.load(row + k));
      if (k < bytes) store<f64>(local + k, load<f64>(row + k));
    } else {
      for (; k < bytes; k += 8) store<f64>(local + k, 0);
    }
  }
}

/** The reverse of `cellGather`: adds `weight` times the small matrix to the rows in range. Row 0 is index 0. */
export function cellScatter(
  matrix: usize,
  local: usize,
  width: usize,
  indices: usize,
  count: usize,
  weight: f64,
  first: i32,
  last: i32,
): void {
  const bytes = width << 3;
  const weights = f64x2.splat(weight);
  for (let i: usize = 0; i < count; i++, local += bytes) {
    const index = load<i32>(indices + (i << 2));
    if (!within(index, first, last)) continue;
    const row = matrix + <usize>index * bytes;
    let k: usize = 0;
    for (; k + 16 <= bytes; k += 16) {
      v128.store(row + k, f64x2.add(v128.load(row + k), f64x2.mul(weights, v128.load(local + k))));
    }
    if (k < bytes) store<f64>(row + k, load<f64>(row + k) + weight * load<f64>(local + k));
  }
}

/**
 * result += left * right, for small matrices. `result` is count x width and `right` depth x width, both
 * contiguous; `left` is reached by its strides in bytes, so it may be transposed or a lane of a batch.
 */
export function cellProduct(
  result: usize,
  left: usize,
  rowStride: usize,
  columnStride: usize,
  right: usize,
  count: usize,
  depth: usize,
  width: usize,
): void {
  const bytes = width << 3;
  const rightEnd = right + depth * bytes;
  // Two rows at a time; an odd last row is computed twice over, with the same outcome.
  for (let i: usize = 0; i < count; i += 2) {
    const second = i + 1 < count;
    const step = second ? rowStride : 0;
    const upper = result + i * bytes;
    const lower = second ? upper + bytes : upper;
    const start = left + i * rowStride;
    let k: usize = 0;
    for (; k + 64 <= bytes; k += 64) {
      let a0 = v128.load(upper + k), a1 = v128.load(upper + k, 16);
      let a2 = v128.load(upper + k, 32), a3 = v128.load(upper + k, 48);
      let b0 = v128.load(lower + k), b1 = v128.load(lower + k, 16);
      let b2 = v128.load(lower + k, 32), b3 = v128.load(lower + k, 48);
      for (let row = right + k, entry = start; row < rightEnd; row += bytes, entry += columnStride) {
        const a = v128.load64_splat(entry);
        const b = v128.load64_splat(entry + step);
        let x = v128.load(row);
        a0 = f64x2.add(a0, f64x2.mul(a, x));
        b0 = f64x2.add(b0, f64x2.mul(b, x));
        x = v128.load(row, 16);
        a1 = f64x2.add(a1, f64x2.mul(a, x));
        b1 = f64x2.add(b1, f64x2.mul(b, x));
        x = v128.load(row, 32);
        a2 = f64x2.add(a2, f64x2.mul(a, x));
        b2 = f64x2.add(b2, f64x2.mul(b, x));
        x = v128.load(row, 48);
        a3 = f64x2.add(a3, f64x2.mul(a, x));
        b3 = f64x2.add(b3, f64x2.mul(b, x));
      }
      v128.store(upper + k, a0);
      v128.store(upper + k, a1, 16);
      v128.store(upper + k, a2, 32);
      v128.store(upper + k, a3, 48);
      v128.store(lower + k, b0);
      v128.store(lower + k, b1, 16);
      v128.store(lower + k, b2, 32);
      v128.store(lower + k, b3, 48);
    }
    for (; k + 16 <= bytes; k += 16) {
      let a = v128.load(upper + k), b = v128.load(lower + k);
      for (let row = right + k, entry = start; row < rightEnd; row += bytes, entry += columnStride) {
        const x = v128.load(row);
        a = f64x2.add(a, f64x2.mul(v128.load64_splat(entry), x));
        b = f64x2.add(b, f64x2.mul(v128.load64_splat(entry + step), x));
      }
      v128.store(upper + k, a);
      v128.store(lower + k, b);
    }
    if (k < bytes) {
      let a = load<f64>(upper + k), b = load<f64>(lower + k);
      for (let row = right + k, entry = start; row < rightEnd; row += bytes, entry += columnStride) {
        a += load<f64>(entry) * load<f64>(row);
        b += load<f64>(entry + step) * load<f64>(row);
      }
      store<f64>(upper + k, a);
      store<f64>(lower + k, b);
    }
  }
}

export function multiplyEntries(x: usize, factors: usize, length: usize): void {
  const bytes = length << 3;
  let k: usize = 0;
  for (; k + 16 <= bytes; k += 16) v128.store(x + k, f64x2.mul(v128.load(x + k), v128.load(factors + k)));
  if (k < bytes) store<f64>(x + k, load<f64>(x + k) * load<f64>(factors + k));
}
