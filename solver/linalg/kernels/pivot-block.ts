/**
 * LU with partial pivoting of a square block, which is held as panels of four columns with its side padded to a
 * multiple of four. Rows are compared as if they had been scaled, but no scaling is applied to the numbers.
 */
import { Ints, Reals, subtractProduct } from './arrays';
import { finishStep, nextShare } from './team';
import { copyGroup, groupBytes, storeGroup, transposeTile } from './tile';
import { eliminate, padded, trianglePanel } from './triangle';

/** One thread factors this many columns; then all threads apply them to the rest. */
const stepColumns = 32;
/** A lost pivot is replaced by this share of its column's size: the root of the precision (Li and Demmel, 2003). */
const replacement = 1.5e-8;

/** Every field is one word, and the caller's arrays have one entry for each row. */
@unmanaged
export class PivotBlock {
  size: i32;
  panels: usize;
  lower: usize;
  upper: usize;
  /** Takes the row that was exchanged with each row in turn. */
  swaps: Ints;
  /** Exchanged along with the rows. */
  rowScales: Reals;
  /** The largest magnitude in each column of the original matrix with scaled rows. */
  columnSizes: Reals;
  /** A pivot below 2 to the minus this of its column's size is lost. */
  lostBits: i32;
  /** Counts the pivots that were lost or not finite. */
  replaced: i32;
}

export function swapRows(panel: usize, swaps: Ints, from: i32, to: i32): void {
  for (let row = from; row < to; row++) {
    const first = panel + <usize>row * groupBytes;
    const second = panel + <usize>swaps[row] * groupBytes;
    const low = v128.load(first);
    const high = v128.load(first, 16);
    copyGroup(first, second);
    storeGroup(second, low, high);
  }
}

/** Exchanges two rows in the panel that starts at column `first`, and in the part of L to the left of it. */
function exchange(block: PivotBlock, panel: Reals, first: i32, row: i32, other: i32): void {
  swapRows(panel.at(0), block.swaps, row, row + 1);
  const scale = block.rowScales[row];
  block.rowScales[row] = block.rowScales[other];
  block.rowScales[other] = scale;
  const upper = changetype<Reals>(trianglePanel(block.lower, first)).from(row & 3);
  const lower = changetype<Reals>(trianglePanel(block.lower, other & ~3)).from(other & 3);
  for (let i = 0; i < 4 * first; i += 4) {
    const value = upper[i];
    upper[i] = lower[i];
    lower[i] = value;
  }
}

/** Chooses and eliminates the pivot of `column`, and leaves its reciprocal on the diagonal. */
function eliminateColumn(block: PivotBlock, panel: Reals, column: i32): void {
  const size = block.size;
  const scales = block.rowScales;
  const lane = column & 3;
  let best = column;
  let largest = 0.0;
  for (let row = column; row < size; row++) {
    const magnitude = abs(panel[4 * row + lane]) * scales[row];
    if (magnitude > largest) {
      largest = magnitude;
      best = row;
    }
  }
  block.swaps[column] = best;
  if (best !== column) exchange(block, panel, column - lane, column, best);

  const own = panel.from(4 * column);
  const columnSize = block.columnSizes[column];
  if (!(largest * <f64>((<u64>1) << block.lostBits) > columnSize && largest < Infinity)) {
    own[lane] = copysign((replacement * columnSize) / scales[column], own[lane]);
    block.replaced++;
  }
  const reciprocal = 1 / own[lane];
  own[lane] = reciprocal;
  const low = f64x2(0, lane < 1 ? own[1] : 0);
  const high = f64x2(lane < 2 ? own[2] : 0, lane < 3 ? own[3] : 0);
  // The multiplier is merged in a register: a scalar store into a vector just stored would stall the next load.
  const lowMask = i64x2.eq(i64x2(0, 1), i64x2.splat(lane));
  const highMask = i64x2.eq(i64x2(2, 3), i64x2.splat(lane));
  for (let row = panel.at(4 * column + 4), end = panel.at(4 * size); row !== end; row += groupBytes) {
    const multiplier = f64x2.splat(load<f64>(row + (lane << 3)) * reciprocal);
    storeGroup(
      row,
      v128.bitselect(multiplier, subtractProduct(v128.load(row), multiplier, low), lowMask),
      v128.bitselect(multiplier, subtractProduct(v128.load(row, 16), multiplier, high), highMask),
    );
  }
}

/** Moves the finished panel that starts at column `first` into the two factors. */
function storePanel(block: PivotBlock, panel: usize, first: i32): void {
  const offset = <usize>first * groupBytes;
  const upper = trianglePanel(block.upper, first);
  for (let at: usize = 0; at < offset + 4 * groupBytes; at += groupBytes) copyGroup(upper + at, panel + at);
  for (let row = first; row < block.size; row += 4) {
    transposeTile(trianglePanel(block.lower, row) + offset, panel + <usize>row * groupBytes, groupBytes);
  }
  const diagonal = changetype<Reals>(trianglePanel(block.lower, first) + offset);
  for (let i = 0; i < 16; i += 5) diagonal[i] = 1;
}

function catchUp(block: PivotBlock, column: i32, from: i32, to: i32): Reals {
  const panel = block.panels + <usize>column * <usize>padded(block.size) * 8;
  swapRows(panel, block.swaps, from, to);
  if (to > from) eliminate(panel, groupBytes, 1, 1, block.lower, from, to, block.size);
  return changetype<Reals>(panel);
}

export function factorPivotBlock(block: PivotBlock): void {
  const size = block.size;
  for (let from = 0; from < size; from += stepColumns) {
    const to = min(size, from + stepColumns);
    if (nextShare() === 0) {
      for (let first = from; first < to; first += 4) {
        const panel = catchUp(block, first, from, first);
        for (let column = first; column < min(size, first + 4); column++)
          eliminateColumn(block, panel, column);
        storePanel(block, panel.at(0), first);
      }
    }
    finishStep();
    if (to === size) return;
    for (let first = to + 4 * nextShare(); first < size; first = to + 4 * nextShare()) {
      catchUp(block, first, from, to);
    }
    finishStep();
  }
}
