/**
 * Cholesky's factorization of the pivots of a front, in place in the panels of its factor (see triangle.ts). It
 * looks left, so each panel of four rows is written by one thread.
 */
import { Ints, Reals, clear } from './arrays';
import { finishStep, nextShare } from './team';
import { Tile, groupBytes } from './tile';
import { substitute, trianglePanel } from './triangle';

/** One thread finishes this many rows; then all threads apply them to the rest. */
const stepRows = 32;
/** A pivot 12 digits below the diagonal entry that it came from is taken for zero. */
const lostShare = 1e-12;

/** Finishes columns `from` to `to` of the panel that starts at `row`. */
function solveColumns(factor: usize, row: i32, from: i32, to: i32): void {
  const panel = trianglePanel(factor, row);
  for (let column = from; column < to; column += 4) {
    const offset = <usize>column * groupBytes;
    const left = trianglePanel(factor, column);
    Tile.subtract(panel + offset, groupBytes, left, panel, groupBytes, column, 4, false);
    substitute(panel + offset, groupBytes, left + offset, 4);
  }
}

/** The diagonal tile of a panel with `rows` rows. Returns the number of pivots that were not positive. */
function finishPanel(panel: usize, row: i32, rows: i32, diagonal: Reals, unknowns: Ints): i32 {
  const tile = changetype<Reals>(panel).from(4 * row);
  let lost = 0;
  Tile.subtract(tile.at(0), groupBytes, panel, panel, groupBytes, row, 4, false);
  for (let j = 0; j < rows; j++) {
    const pivot = tile[5 * j];
    const sound = pivot > lostShare * abs(diagonal[unknowns[row + j]]) && pivot < Infinity;
    const reciprocal = sound ? 1 / sqrt(pivot) : 0;
    if (!sound) lost++;
    for (let i = 0; i < 4; i++) tile[4 * j + i] = i > j && i < rows ? tile[4 * j + i] * reciprocal : 0;
    tile[5 * j] = reciprocal;
    for (let k = j + 1; k < rows; k++) {
      for (let i = k; i < rows; i++) tile[4 * k + i] -= tile[4 * j + i] * tile[4 * j + k];
    }
  }
  clear(tile.from(4 * rows), 16 - 4 * rows);
  return lost;
}

/** `diagonal` is that of the whole matrix. Returns the number of pivots that this thread found not to be positive. */
export function factorTriangle(factor: usize, size: i32, diagonal: Reals, unknowns: Ints): i32 {
  let lost = 0;
  for (let from = 0; from < size; from += stepRows) {
    const to = min(size, from + stepRows);
    if (nextShare() === 0) {
      for (let row = from; row < to; row += 4) {
        solveColumns(factor, row, from, row);
        lost += finishPanel(trianglePanel(factor, row), row, min(4, size - row), diagonal, unknowns);
      }
    }
    finishStep();
    if (to === size) break;
    for (let row = to + 4 * nextShare(); row < size; row = to + 4 * nextShare()) {
      solveColumns(factor, row, from, to);
    }
    finishStep();
  }
  return lost;
}
