/**
 * Forward and backward substitution with the factors of one front (see triangle.ts for their storage). The work
 * array starts with the padded rows of the pivots. Each row is `width` numbers: one, or a multiple of four.
 */
import { Ints, Reals, exchangeNumbers, subtractProduct } from './arrays';
import { subtractPanelProduct, subtractTransposedProduct } from './panel-vector';
import { Tile, groupBytes, storeGroup, subtractTransposed } from './tile';
import { eliminate, padded, trianglePanel } from './triangle';

function forwardColumn(work: Reals, below: Reals, factor: usize, pivots: i32, border: i32): void {
  for (let row = 0; row < pivots; row += 4) {
    const panel = trianglePanel(factor, row);
    const tile = changetype<Reals>(panel).from(4 * row);
    const x = work.from(row);
    subtractPanelProduct<f64>(x.at(0), panel, work.at(0), row);
    const a = x[0] * tile[0];
    const b = (x[1] - tile[1] * a) * tile[5];
    const c = (x[2] - tile[2] * a - tile[6] * b) * tile[10];
    x[3] = (x[3] - tile[3] * a - tile[7] * b - tile[11] * c) * tile[15];
    x[2] = c;
    x[1] = b;
    x[0] = a;
  }
  const panels = changetype<Reals>(trianglePanel(factor, padded(pivots)));
  for (let row = 0; row < border; row += 4) {
    storeGroup(below.at(row), f64x2.splat(0), f64x2.splat(0));
    subtractPanelProduct<f64>(below.at(row), panels.at(row * pivots), work.at(0), pivots);
  }
}

/** Solves for the rows of the pivots, and sets the rows of the border, `below`, to their effect. */
export function forward(
  work: Reals,
  below: Reals,
  width: i32,
  factor: usize,
  pivots: i32,
  border: i32,
): void {
  if (width === 1) return forwardColumn(work, below, factor, pivots, border);
  const stride = (<usize>width) << 3;
  const known = work.at(0);
  eliminate(known, stride, width >> 2, groupBytes, factor, 0, pivots, pivots);
  const panels = changetype<Reals>(trianglePanel(factor, padded(pivots)));
  for (let row = 0; row < border; row += 4) {
    const target = below.at(row * width);
    for (let offset: usize = 0; offset !== stride; offset += groupBytes) {
      Tile.subtract(
        target + offset,
        stride,
        panels.at(row * pivots),
        known + offset,
        stride,
        pivots,
        4,
        true,
      );
    }
  }
}

function backwardColumn(work: Reals, factor: usize, pivots: i32, border: i32): void {
  const panels = changetype<Reals>(trianglePanel(factor, padded(pivots)));
  for (let row = padded(border) - 4; row >= 0; row -= 4) {
    const x = work.at(padded(pivots) + row);
    subtractTransposedProduct<f64>(
      work.at(0),
      panels.at(row * pivots),
      v128.load(x),
      v128.load(x, 16),
      pivots,
    );
  }
  for (let row = padded(pivots) - 4; row >= 0; row -= 4) {
    const panel = trianglePanel(factor, row);
    const tile = changetype<Reals>(panel).from(4 * row);
    const x = work.from(row);
    const d = x[3] * tile[15];
    const c = (x[2] - tile[11] * d) * tile[10];
    const b = (x[1] - tile[7] * d - tile[6] * c) * tile[5];
    const a = (x[0] - tile[3] * d - tile[2] * c - tile[1] * b) * tile[0];
    storeGroup(x.at(0), f64x2(a, b), f64x2(c, d));
    subtractTransposedProduct<f64>(work.at(0), panel, f64x2(a, b), f64x2(c, d), row);
  }
}

/** Solves four rows with the transpose of a diagonal tile. */
function substituteBackward(rows: usize, stride: usize, tile: Reals): void {
  for (let first = rows; first !== rows + stride; first += 16) {
    const d = f64x2.mul(v128.load(first + 3 * stride), f64x2.splat(tile[15]));
    let c = subtractProduct(v128.load(first + 2 * stride), f64x2.splat(tile[11]), d);
    let b = subtractProduct(v128.load(first + stride), f64x2.splat(tile[7]), d);
    let a = subtractProduct(v128.load(first), f64x2.splat(tile[3]), d);
    c = f64x2.mul(c, f64x2.splat(tile[10]));
    b = f64x2.mul(subtractProduct(b, f64x2.splat(tile[6]), c), f64x2.splat(tile[5]));
    a = subtractProduct(subtractProduct(a, f64x2.splat(tile[2]), c), f64x2.splat(tile[1]), b);
    v128.store(first, f64x2.mul(a, f64x2.splat(tile[0])));
    v128.store(first + stride, b);
    v128.store(first + 2 * stride, c);
    v128.store(first + 3 * stride, d);
  }
}

/** The transposed solve, for the rows of the pivots, given those of the border, which follow them. */
export function backward(work: Reals, width: i32, factor: usize, pivots: i32, border: i32): void {
  if (width === 1) return backwardColumn(work, factor, pivots, border);
  const side = padded(pivots);
  const panels = changetype<Reals>(trianglePanel(factor, side));
  const stride = (<usize>width) << 3;
  for (let row = padded(border) - 4; row >= 0; row -= 4) {
    subtractTransposed(work.at(0), stride, panels.at(row * pivots), work.at((side + row) * width), pivots);
  }
  for (let row = side - 4; row >= 0; row -= 4) {
    const panel = trianglePanel(factor, row);
    substituteBackward(work.at(row * width), stride, changetype<Reals>(panel).from(4 * row));
    subtractTransposed(work.at(0), stride, panel, work.at(row * width), row);
  }
}

function exchangeRows(work: Reals, width: i32, row: i32, other: i32): void {
  exchangeNumbers(work.from(row * width), work.from(other * width), width, 1);
}

export function applySwaps(work: Reals, width: i32, swaps: Ints, pivots: i32): void {
  for (let row = 0; row < pivots; row++) if (swaps[row] !== row) exchangeRows(work, width, row, swaps[row]);
}

export function undoSwaps(work: Reals, width: i32, swaps: Ints, pivots: i32): void {
  for (let row = pivots - 1; row >= 0; row--)
    if (swaps[row] !== row) exchangeRows(work, width, row, swaps[row]);
}
