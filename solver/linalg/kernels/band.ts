/**
 * Products with a band of a sparse matrix: up to four consecutive rows that have the same columns, and so share
 * each number that they fetch. `rows` is a constant wherever these are inlined, so no test of it remains.
 *
 * The band's columns lie from the address `index` to `end`. Its values start at `value`, with rows `step` bytes
 * apart. The rows of x and y are `stride` bytes apart.
 */
import { addProduct, laneSum } from './arrays';
import { storeGroup } from './tile';

function rowAt(vectors: usize, index: usize, stride: usize): usize {
  return vectors + <usize>load<i32>(index) * stride;
}

export class Band {
  /** One column of y = A x. */
  @inline
  static timesOne(
    rows: i32,
    index: usize,
    end: usize,
    value: usize,
    step: usize,
    x: usize,
    y: usize,
    stride: usize,
  ): void {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (; index + 4 < end; index += 8, value += 16) {
      const pair = v128.load64_lane(
        rowAt(x, index + 4, stride),
        v128.load64_zero(rowAt(x, index, stride)),
        1,
      );
      a = addProduct(a, pair, v128.load(value));
      if (rows > 1) b = addProduct(b, pair, v128.load(value + step));
      if (rows > 2) c = addProduct(c, pair, v128.load(value + 2 * step));
      if (rows > 3) d = addProduct(d, pair, v128.load(value + 3 * step));
    }
    const last = index === end ? 0 : load<f64>(rowAt(x, index, stride));
    store<f64>(y, Band.total(a, index !== end, last, value));
    if (rows > 1) store<f64>(y + stride, Band.total(b, index !== end, last, value + step));
    if (rows > 2) store<f64>(y + 2 * stride, Band.total(c, index !== end, last, value + 2 * step));
    if (rows > 3) store<f64>(y + 3 * stride, Band.total(d, index !== end, last, value + 3 * step));
  }

  @inline
  static total(sums: v128, odd: bool, last: f64, value: usize): f64 {
    return odd ? laneSum(sums) + last * load<f64>(value) : laneSum(sums);
  }

  /** Four columns of y = A x. */
  @inline
  static timesFour(
    rows: i32,
    index: usize,
    end: usize,
    value: usize,
    step: usize,
    x: usize,
    y: usize,
    stride: usize,
  ): void {
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let b0 = a0;
    let b1 = a0;
    let c0 = a0;
    let c1 = a0;
    let d0 = a0;
    let d1 = a0;
    for (; index !== end; index += 4, value += 8) {
      const row = rowAt(x, index, stride);
      const low = v128.load(row);
      const high = v128.load(row, 16);
      let factor = v128.load64_splat(value);
      a0 = addProduct(a0, factor, low);
      a1 = addProduct(a1, factor, high);
      if (rows < 2) continue;
      factor = v128.load64_splat(value + step);
      b0 = addProduct(b0, factor, low);
      b1 = addProduct(b1, factor, high);
      if (rows < 3) continue;
      factor = v128.load64_splat(value + 2 * step);
      c0 = addProduct(c0, factor, low);
      c1 = addProduct(c1, factor, high);
      if (rows < 4) continue;
      factor = v128.load64_splat(value + 3 * step);
      d0 = addProduct(d0, factor, low);
      d1 = addProduct(d1, factor, high);
    }
    storeGroup(y, a0, a1);
    if (rows > 1) storeGroup(y + stride, b0, b1);
    if (rows > 2) storeGroup(y + 2 * stride, c0, c1);
    if (rows > 3) storeGroup(y + 3 * stride, d0, d1);
  }

  /** Eight columns of y = A x, for one row or two. */
  @inline
  static timesEight(
    rows: i32,
    index: usize,
    end: usize,
    value: usize,
    step: usize,
    x: usize,
    y: usize,
    stride: usize,
  ): void {
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    let b0 = a0;
    let b1 = a0;
    let b2 = a0;
    let b3 = a0;
    for (; index !== end; index += 4, value += 8) {
      const row = rowAt(x, index, stride);
      const first = v128.load64_splat(value);
      const second = rows > 1 ? v128.load64_splat(value + step) : first;
      let pair = v128.load(row);
      a0 = addProduct(a0, first, pair);
      b0 = addProduct(b0, second, pair);
      pair = v128.load(row, 16);
      a1 = addProduct(a1, first, pair);
      b1 = addProduct(b1, second, pair);
      pair = v128.load(row, 32);
      a2 = addProduct(a2, first, pair);
      b2 = addProduct(b2, second, pair);
      pair = v128.load(row, 48);
      a3 = addProduct(a3, first, pair);
      b3 = addProduct(b3, second, pair);
    }
    storeGroup(y, a0, a1);
    storeGroup(y + 32, a2, a3);
    if (rows < 2) return;
    storeGroup(y + stride, b0, b1);
    storeGroup(y + stride + 32, b2, b3);
  }

  /** One column of y += A^T x. */
  @inline
  static scatterOne(
    rows: i32,
    index: usize,
    end: usize,
    value: usize,
    step: usize,
    x: usize,
    y: usize,
    stride: usize,
  ): void {
    const a = v128.load64_splat(x);
    const b = rows > 1 ? v128.load64_splat(x + stride) : a;
    const c = rows > 2 ? v128.load64_splat(x + 2 * stride) : a;
    const d = rows > 3 ? v128.load64_splat(x + 3 * stride) : a;
    // After an odd count, the second lane holds a number from beyond the row, and is not used.
    for (; index < end; index += 8, value += 16) {
      let sum = f64x2.mul(a, v128.load(value));
      if (rows > 1) sum = addProduct(sum, b, v128.load(value + step));
      if (rows > 2) sum = addProduct(sum, c, v128.load(value + 2 * step));
      if (rows > 3) sum = addProduct(sum, d, v128.load(value + 3 * step));
      addTo(rowAt(y, index, stride), f64x2.extract_lane(sum, 0));
      if (index + 4 < end) addTo(rowAt(y, index + 4, stride), f64x2.extract_lane(sum, 1));
    }
  }

  /** Four columns of y += A^T x. */
  @inline
  static scatterFour(
    rows: i32,
    index: usize,
    end: usize,
    value: usize,
    step: usize,
    x: usize,
    y: usize,
    stride: usize,
  ): void {
    const a0 = v128.load(x);
    const a1 = v128.load(x, 16);
    const b0 = rows > 1 ? v128.load(x + stride) : a0;
    const b1 = rows > 1 ? v128.load(x + stride, 16) : a0;
    const c0 = rows > 2 ? v128.load(x + 2 * stride) : a0;
    const c1 = rows > 2 ? v128.load(x + 2 * stride, 16) : a0;
    const d0 = rows > 3 ? v128.load(x + 3 * stride) : a0;
    const d1 = rows > 3 ? v128.load(x + 3 * stride, 16) : a0;
    for (; index !== end; index += 4, value += 8) {
      const row = rowAt(y, index, stride);
      let factor = v128.load64_splat(value);
      let low = addProduct(v128.load(row), factor, a0);
      let high = addProduct(v128.load(row, 16), factor, a1);
      if (rows > 1) {
        factor = v128.load64_splat(value + step);
        low = addProduct(low, factor, b0);
        high = addProduct(high, factor, b1);
      }
      if (rows > 2) {
        factor = v128.load64_splat(value + 2 * step);
        low = addProduct(low, factor, c0);
        high = addProduct(high, factor, c1);
      }
      if (rows > 3) {
        factor = v128.load64_splat(value + 3 * step);
        low = addProduct(low, factor, d0);
        high = addProduct(high, factor, d1);
      }
      storeGroup(row, low, high);
    }
  }
}

function addTo(target: usize, value: f64): void {
  store<f64>(target, load<f64>(target) + value);
}
