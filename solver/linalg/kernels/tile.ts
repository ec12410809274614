/**
 * The 4 x 4 register tile behind every matrix product (Goto and van de Geijn, 2008). Its operands are panels:
 * four rows of the left factor, or four columns of the right one, stored as `depth` groups of four numbers.
 */
import { Reals, subtractProduct } from './arrays';

export const groupBytes: usize = 32;

export class Tile {
  /**
   * The first `rows` rows of the tile at `target` become (the tile, or zero if `fresh`) - left * right.
   * All four rows are read. Strides are in bytes.
   */
  @inline
  static subtract(
    target: usize,
    stride: usize,
    left: usize,
    right: usize,
    rightStride: usize,
    depth: i32,
    rows: i32,
    fresh: bool,
  ): void {
    const second = target + stride;
    const third = second + stride;
    const fourth = third + stride;
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let b0 = a0;
    let b1 = a0;
    let c0 = a0;
    let c1 = a0;
    let d0 = a0;
    let d1 = a0;
    if (!fresh) {
      a0 = v128.load(target);
      a1 = v128.load(target, 16);
      b0 = v128.load(second);
      b1 = v128.load(second, 16);
      c0 = v128.load(third);
      c1 = v128.load(third, 16);
      d0 = v128.load(fourth);
      d1 = v128.load(fourth, 16);
    }
    let row = right;
    for (let group = left, end = left + <usize>depth * groupBytes; group !== end; group += groupBytes) {
      const low = v128.load(row);
      const high = v128.load(row, 16);
      row += rightStride;
      let factor = v128.load64_splat(group);
      a0 = subtractProduct(a0, factor, low);
      a1 = subtractProduct(a1, factor, high);
      factor = v128.load64_splat(group, 8);
      b0 = subtractProduct(b0, factor, low);
      b1 = subtractProduct(b1, factor, high);
      factor = v128.load64_splat(group, 16);
      c0 = subtractProduct(c0, factor, low);
      c1 = subtractProduct(c1, factor, high);
      factor = v128.load64_splat(group, 24);
      d0 = subtractProduct(d0, factor, low);
      d1 = subtractProduct(d1, factor, high);
    }
    storeGroup(target, a0, a1);
    if (rows > 1) storeGroup(second, b0, b1);
    if (rows > 2) storeGroup(third, c0, c1);
    if (rows > 3) storeGroup(fourth, d0, d1);
  }
}

/** Of a panel whose product with four rows is taken in one go: few enough for their results to stay in the cache. */
const stretchGroups = 64;

/**
 * The first `depth` rows at `target` lose the product of a transposed panel with the four rows at `known`. Here the
 * known numbers stay in registers, so the panel is read as it is stored, downwards. Rows are `stride` bytes long.
 */
export function subtractTransposed(
  target: usize,
  stride: usize,
  panel: usize,
  known: usize,
  depth: i32,
): void {
  for (; depth > 0; depth -= stretchGroups) {
    const lowest = panel + <usize>max(0, depth - stretchGroups) * groupBytes;
    for (let offset: usize = 0; offset !== stride; offset += groupBytes) {
      const a0 = v128.load(known + offset);
      const a1 = v128.load(known + offset, 16);
      const b0 = v128.load(known + offset + stride);
      const b1 = v128.load(known + offset + stride, 16);
      const c0 = v128.load(known + offset + 2 * stride);
      const c1 = v128.load(known + offset + 2 * stride, 16);
      const d0 = v128.load(known + offset + 3 * stride);
      const d1 = v128.load(known + offset + 3 * stride, 16);
      let row = target + offset + <usize>depth * stride;
      let group = panel + <usize>depth * groupBytes;
      do {
        row -= stride;
        group -= groupBytes;
        let factor = v128.load64_splat(group);
        let low = subtractProduct(v128.load(row), factor, a0);
        let high = subtractProduct(v128.load(row, 16), factor, a1);
        factor = v128.load64_splat(group, 8);
        low = subtractProduct(low, factor, b0);
        high = subtractProduct(high, factor, b1);
        factor = v128.load64_splat(group, 16);
        low = subtractProduct(low, factor, c0);
        high = subtractProduct(high, factor, c1);
        factor = v128.load64_splat(group, 24);
        storeGroup(row, subtractProduct(low, factor, d0), subtractProduct(high, factor, d1));
      } while (group !== lowest);
    }
  }
}

export function storeGroup(target: usize, low: v128, high: v128): void {
  v128.store(target, low);
  v128.store(target, high, 16);
}

export function copyGroup(target: usize, source: usize): void {
  storeGroup(target, v128.load(source), v128.load(source, 16));
}

/** Copies a row, and pads it with zeros to whole groups. */
export function widenRow(target: Reals, source: Reals, count: i32): void {
  let j = 0;
  for (; j + 4 <= count; j += 4) copyGroup(target.at(j), source.at(j));
  if (j === count) return;
  const low = j + 1 < count ? v128.load(source.at(j)) : v128.load64_zero(source.at(j));
  storeGroup(target.at(j), low, j + 2 < count ? v128.load64_zero(source.at(j + 2)) : f64x2.splat(0));
}

/** Writes four rows of four numbers, `stride` bytes apart, as four groups that are their columns. */
export function transposeTile(target: usize, source: usize, stride: usize): void {
  for (let half: usize = 0; half < groupBytes; half += 16, target += 2 * groupBytes) {
    const a = v128.load(source + half);
    const b = v128.load(source + half + stride);
    const c = v128.load(source + half + 2 * stride);
    const d = v128.load(source + half + 3 * stride);
    storeGroup(target, f64x2.shuffle(a, b, 0, 2), f64x2.shuffle(c, d, 0, 2));
    storeGroup(target + groupBytes, f64x2.shuffle(a, b, 1, 3), f64x2.shuffle(c, d, 1, 3));
  }
}

/** Four rows of `target` lose the product of one left panel with `count` right panels, or start from zero. */
export function subtractStrip(
  target: usize,
  stride: usize,
  left: usize,
  right: usize,
  count: i32,
  depth: i32,
  fresh: bool,
): void {
  for (const end = target + <usize>count * groupBytes; target !== end; target += groupBytes) {
    Tile.subtract(target, stride, left, right, groupBytes, depth, 4, fresh);
    right += <usize>depth * groupBytes;
  }
}

/** Packs `count` lines of `depth` numbers into panels, padded with zeros. One of the two strides is 1. */
export function packPanels(
  panels: Reals,
  source: Reals,
  count: i32,
  depth: i32,
  lineStride: i32,
  depthStride: i32,
): void {
  const whole = count & ~3;
  const tiled = lineStride === 1 ? depth : depth & ~3;
  if (lineStride === 1) {
    for (let p = 0; p < depth; p++) {
      for (let i = 0; i < whole; i += 4)
        copyGroup(panels.at(i * depth + 4 * p), source.at(p * depthStride + i));
    }
  }
  for (let i = 0; i < count; i += 4) {
    const panel = panels.from(i * depth);
    if (lineStride !== 1 && i < whole) {
      for (let p = 0; p < tiled; p += 4)
        transposeTile(panel.at(4 * p), source.at(i * lineStride + p), lineStride << 3);
    }
    for (let p = i < whole ? tiled : 0; p < depth; p++) {
      for (let r = 0; r < 4; r++) {
        panel[4 * p + r] = i + r < count ? source[(i + r) * lineStride + p * depthStride] : 0;
      }
    }
  }
}

/** `subtractStrip` for each of `leftCount` left panels. */
export function subtractPanels(
  target: Reals,
  stride: i32,
  left: Reals,
  leftCount: i32,
  right: usize,
  rightCount: i32,
  depth: i32,
  fresh: bool,
): void {
  for (let i = 0; i < 4 * leftCount; i += 4) {
    subtractStrip(target.at(i * stride), stride << 3, left.at(i * depth), right, rightCount, depth, fresh);
  }
}

/** target = alpha source + beta target, on a block. With beta zero the target is not read. */
export function blendBlock(
  target: Reals,
  targetStride: i32,
  source: Reals,
  sourceStride: i32,
  rows: i32,
  columns: i32,
  alpha: f64,
  beta: f64,
): void {
  for (let i = 0; i < rows; i++, target = target.from(targetStride), source = source.from(sourceStride)) {
    // Adding zero turns the negative zero of a negated empty sum into zero.
    if (beta === 0) for (let j = 0; j < columns; j++) target[j] = alpha * source[j] + 0;
    else for (let j = 0; j < columns; j++) target[j] = alpha * source[j] + beta * target[j];
  }
}
