/**
 * Products with sparse matrices of small square blocks, in single precision, for multigrid. A block is stored by
 * columns with no padding. A vector has `width` numbers for each row: 1, 4 or 8. `size`, the side of a block, and
 * `width` are constants wherever these are inlined. Arrays are read up to three numbers beyond their end.
 */
import { Ints } from './arrays';

/** Every field is one word. */
@unmanaged
export class Blocks {
  start: Ints;
  columns: Ints;
  values: usize;
}

/** y = inverse (b - sum of the terms times x), a block row at a time, so y may be x. Zero stands for none. */
@unmanaged
class Pass {
  size: i32;
  width: i32;
  y: usize;
  b: usize;
  x: usize;
  /** One block for each row, negated. */
  inverse: usize;
  /** The addresses of some Blocks, and then zero. */
  terms: usize;
}

function less(sum: v128, a: v128, b: v128): v128 {
  return f32x4.sub(sum, f32x4.mul(a, b));
}

function loadOrZero(address: usize, offset: usize): v128 {
  return address ? v128.load(address + offset) : f32x4.splat(0);
}

class Row {
  /** The lanes are the rows of a block, and those beyond `size` hold nothing of use. */
  @inline
  static single(size: usize, out: usize, from: usize, index: usize, end: usize, value: usize, x: usize): void {
    let a = loadOrZero(from, 0);
    let b = f32x4.splat(0);
    let c = b;
    let d = b;
    for (; index !== end; index += 4, value += 4 * size * size) {
      const at = x + load<usize>(index) * 4 * size;
      a = less(a, v128.load(value), v128.load32_splat(at));
      if (size > 1) b = less(b, v128.load(value + 4 * size), v128.load32_splat(at, 4));
      if (size > 2) c = less(c, v128.load(value + 8 * size), v128.load32_splat(at, 8));
      if (size > 3) d = less(d, v128.load(value + 12 * size), v128.load32_splat(at, 12));
    }
    v128.store(out, f32x4.add(f32x4.add(a, b), f32x4.add(c, d)));
  }

  /** The lanes are the columns of the vector. */
  @inline
  static wide(
    size: usize,
    width: usize,
    out: usize,
    from: usize,
    index: usize,
    end: usize,
    value: usize,
    x: usize,
  ): void {
    const step: usize = 4 * width;
    let a0 = loadOrZero(from, 0);
    let a1 = width > 4 ? loadOrZero(from, 16) : a0;
    let b0 = size > 1 ? loadOrZero(from, step) : a0;
    let b1 = size > 1 && width > 4 ? loadOrZero(from, step + 16) : a0;
    let c0 = size > 2 ? loadOrZero(from, 2 * step) : a0;
    let c1 = size > 2 && width > 4 ? loadOrZero(from, 2 * step + 16) : a0;
    let d0 = size > 3 ? loadOrZero(from, 3 * step) : a0;
    let d1 = size > 3 && width > 4 ? loadOrZero(from, 3 * step + 16) : a0;
    for (; index !== end; index += 4) {
      let at = x + load<usize>(index) * size * step;
      const last = at + size * step;
      do {
        const low = v128.load(at);
        const high = width > 4 ? v128.load(at, 16) : low;
        let factor = v128.load32_splat(value);
        a0 = less(a0, factor, low);
        if (width > 4) a1 = less(a1, factor, high);
        if (size > 1) factor = v128.load32_splat(value, 4);
        if (size > 1) b0 = less(b0, factor, low);
        if (size > 1 && width > 4) b1 = less(b1, factor, high);
        if (size > 2) factor = v128.load32_splat(value, 8);
        if (size > 2) c0 = less(c0, factor, low);
        if (size > 2 && width > 4) c1 = less(c1, factor, high);
        if (size > 3) factor = v128.load32_splat(value, 12);
        if (size > 3) d0 = less(d0, factor, low);
        if (size > 3 && width > 4) d1 = less(d1, factor, high);
        value += 4 * size;
        at += step;
      } while (at !== last);
    }
    Row.keep(width, out, a0, a1);
    if (size > 1) Row.keep(width, out + step, b0, b1);
    if (size > 2) Row.keep(width, out + 2 * step, c0, c1);
    if (size > 3) Row.keep(width, out + 3 * step, d0, d1);
  }

  @inline
  static keep(width: usize, out: usize, low: v128, high: v128): void {
    v128.store(out, low);
    if (width > 4) v128.store(out, high, 16);
  }

  @inline
  static subtract(
    size: usize,
    width: usize,
    out: usize,
    from: usize,
    index: usize,
    end: usize,
    value: usize,
    x: usize,
  ): void {
    if (width === 1) Row.single(size, out, from, index, end, value, x);
    else Row.wide(size, width, out, from, index, end, value, x);
  }

  /** `spare` starts with a zero word, which is the one column of the inverse's row; the sum follows it. */
  @inline
  static pass(size: usize, width: usize, pass: Pass, row: i32, stop: i32, spare: usize): void {
    const bytes: usize = 4 * size * width;
    const blockBytes: usize = 4 * size * size;
    const sum = spare + 16;
    const x = pass.x;
    for (const step = stop > row ? 1 : -1; row !== stop; row += step) {
      let from = pass.b ? pass.b + <usize>row * bytes : 0;
      for (let term = pass.terms; load<usize>(term); term += 4, from = sum) {
        const blocks = load<Blocks>(term);
        const start = blocks.start[row];
        const end = blocks.columns.at(blocks.start[row + 1]);
        const values = blocks.values + <usize>start * blockBytes;
        Row.subtract(size, width, sum, from, blocks.columns.at(start), end, values, x);
      }
      if (pass.inverse)
        Row.subtract(size, width, sum, 0, spare, spare + 4, pass.inverse + <usize>row * blockBytes, sum);
      const y = pass.y + <usize>row * bytes;
      if (width === 1) for (let at: usize = 0; at < bytes; at += 4) store<f32>(y + at, load<f32>(sum + at));
      else for (let at: usize = 0; at < bytes; at += 16) v128.store(y + at, v128.load(sum + at));
    }
  }

  @inline
  static passOfSize(size: usize, pass: Pass, row: i32, stop: i32, spare: usize): void {
    if (pass.width === 1) Row.pass(size, 1, pass, row, stop, spare);
    else if (pass.width === 4) Row.pass(size, 4, pass, row, stop, spare);
    else Row.pass(size, 8, pass, row, stop, spare);
  }
}

function passOfOnes(pass: Pass, row: i32, stop: i32, spare: usize): void {
  Row.passOfSize(1, pass, row, stop, spare);
}

function passOfTwos(pass: Pass, row: i32, stop: i32, spare: usize): void {
  Row.passOfSize(2, pass, row, stop, spare);
}

function passOfThrees(pass: Pass, row: i32, stop: i32, spare: usize): void {
  Row.passOfSize(3, pass, row, stop, spare);
}

function passOfFours(pass: Pass, row: i32, stop: i32, spare: usize): void {
  Row.passOfSize(4, pass, row, stop, spare);
}

/** From `row` up or down to, but without, `stop`. `spare` is 144 bytes of this thread's, zero at first. */
export function passOverBlocks(pass: Pass, row: i32, stop: i32, spare: usize): void {
  if (pass.size === 1) passOfOnes(pass, row, stop, spare);
  else if (pass.size === 2) passOfTwos(pass, row, stop, spare);
  else if (pass.size === 3) passOfThrees(pass, row, stop, spare);
  else passOfFours(pass, row, stop, spare);
}
