/**
 * The storage of a factor, and forward substitution with it.
 *
 * L and the transpose of U are stored alike, as panels of four rows. First comes the triangle of the pivots:
 * the panel that starts at row i has depth i + 4, and ends in a diagonal tile that holds reciprocals on its
 * diagonal. Then come the rows of the border, as panels whose depth is the number of pivots. Padding is zero.
 */
import { subtractProduct } from './arrays';
import { Tile, groupBytes, storeGroup } from './tile';

export function padded(count: i32): i32 {
  return (count + 3) & ~3;
}

/** The panel that starts at `row`, a multiple of four. The border starts at the padded number of pivots. */
export function trianglePanel(factor: usize, row: i32): usize {
  return factor + <usize>row * <usize>(row + 4) * 4;
}

/** Solves with the first `rows` rows of a diagonal tile, for four columns. */
export function substitute(target: usize, stride: usize, diagonal: usize, rows: i32): void {
  let factor = v128.load64_splat(diagonal);
  const a0 = f64x2.mul(factor, v128.load(target));
  const a1 = f64x2.mul(factor, v128.load(target, 16));
  storeGroup(target, a0, a1);
  if (rows < 2) return;

  target += stride;
  factor = v128.load64_splat(diagonal, 8);
  let b0 = subtractProduct(v128.load(target), factor, a0);
  let b1 = subtractProduct(v128.load(target, 16), factor, a1);
  factor = v128.load64_splat(diagonal, 40);
  b0 = f64x2.mul(factor, b0);
  b1 = f64x2.mul(factor, b1);
  storeGroup(target, b0, b1);
  if (rows < 3) return;

  target += stride;
  let first = v128.load64_splat(diagonal, 16);
  let second = v128.load64_splat(diagonal, 48);
  factor = v128.load64_splat(diagonal, 80);
  const c0 = f64x2.mul(factor, subtractProduct(subtractProduct(v128.load(target), first, a0), second, b0));
  const c1 = f64x2.mul(
    factor,
    subtractProduct(subtractProduct(v128.load(target, 16), first, a1), second, b1),
  );
  storeGroup(target, c0, c1);
  if (rows < 4) return;

  target += stride;
  first = v128.load64_splat(diagonal, 24);
  second = v128.load64_splat(diagonal, 56);
  const third = v128.load64_splat(diagonal, 88);
  factor = v128.load64_splat(diagonal, 120);
  const d0 = subtractProduct(subtractProduct(v128.load(target), first, a0), second, b0);
  const d1 = subtractProduct(subtractProduct(v128.load(target, 16), first, a1), second, b1);
  storeGroup(
    target,
    f64x2.mul(factor, subtractProduct(d0, third, c0)),
    f64x2.mul(factor, subtractProduct(d1, third, c1)),
  );
}

/**
 * Eliminates pivots `from` to `to` in `count` sets of four columns, `step` bytes apart, that have `rows` rows
 * `stride` bytes apart: the rows of those pivots are solved for, and the rows below them are updated.
 */
export function eliminate(
  columns: usize,
  stride: usize,
  count: i32,
  step: usize,
  factor: usize,
  from: i32,
  to: i32,
  rows: i32,
): void {
  const known = columns + <usize>from * stride;
  const end = <usize>count * step;
  for (let row = from; row < rows; row += 4) {
    const left = trianglePanel(factor, row) + <usize>from * groupBytes;
    const depth = min(row, to) - from;
    const target = columns + <usize>row * stride;
    for (let offset: usize = 0; offset !== end; offset += step) {
      Tile.subtract(target + offset, stride, left, known + offset, stride, depth, rows - row, false);
      if (row < to) substitute(target + offset, stride, left + <usize>depth * groupBytes, rows - row);
    }
  }
}
