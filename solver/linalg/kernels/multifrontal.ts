/**
 * The numeric phase of multifrontal LU (Duff and Reid, 1983; Liu, 1992). A front is assembled straight into the
 * panels that keep its factors, so nothing is packed or copied for the products. Cholesky's factorization has one
 * factor for both, and only the lower half of each front and Schur complement means anything.
 */
import { Ints, Reals } from './arrays';
import { factorTriangle } from './cholesky';
import { Extend, addTo, firstAtLeast, lineOffset, panelSkip } from './extend-add';
import { Coupling, Front, exists, frontAt, placed } from './front';
import { PivotBlock, factorPivotBlock, swapRows } from './pivot-block';
import { finishStep, nextShare, workTogether } from './team';
import { groupBytes, subtractStrip } from './tile';
import { eliminate, padded, trianglePanel } from './triangle';

/** What one thread, or all threads together, factor with. Every field is one word. */
@unmanaged
class Factoring {
  fronts: usize;
  values: Reals;
  rowScales: Reals;
  /** For Cholesky's factorization, the diagonal of the matrix. */
  columnSizes: Reals;
  lower: Reals;
  upper: Reals;
  swaps: Ints;
  stack: usize;
  shared: usize;
  block: PivotBlock;
}

/** The rows or columns in one share of a step. */
const bandLines = 32;
/** The right panels that a band of left panels meets before it goes on to the next. */
const chunkBytes = 24_576;

function isSymmetric(work: Factoring): bool {
  return work.lower.at(0) === work.upper.at(0);
}

function updateOf(work: Factoring, front: Front): Reals {
  return changetype<Reals>(placed(front.updatePlace, work.stack, work.shared, 8));
}

function clearBand(panels: usize, depth: i32, first: i32, lines: i32): void {
  memory.fill(panels + <usize>(first * depth) * 8, 0, min(bandLines, padded(lines) - first) * depth * 8);
}

/** Sums the children into a band of columns of the pivot block or, with `border`, of the block to its right. */
function assembleColumns(work: Factoring, front: Front, panels: usize, first: i32, border: bool): void {
  const depth = border ? front.pivots : padded(front.pivots);
  clearBand(panels, depth, first, border ? front.border : front.pivots);
  for (let child = front.firstChild; exists(child); child = child.nextSibling) {
    const end = border ? child.border : child.split;
    const left = firstAtLeast(child.positions, border ? child.split : 0, end, first);
    const right = firstAtLeast(child.positions, left, end, first + bandLines);
    if (left === right) continue;
    Extend.add(panels, 32, 0, 8, panelSkip(depth), child, updateOf(work, child), 0, child.split, left, right);
  }
}

/** Sums the children into a band of rows of the block below the pivots. */
function assembleRows(work: Factoring, front: Front, panels: usize, first: i32): void {
  clearBand(panels, front.pivots, first, front.border);
  for (let child = front.firstChild; exists(child); child = child.nextSibling) {
    const top = firstAtLeast(child.positions, child.split, child.border, first);
    const bottom = firstAtLeast(child.positions, top, child.border, first + bandLines);
    Extend.add(
      panels,
      8,
      panelSkip(front.pivots),
      32,
      0,
      child,
      updateOf(work, child),
      top,
      bottom,
      0,
      child.split,
    );
  }
}

/** Sums the children into a band of rows of the triangle of the pivots. */
function assembleTriangle(work: Factoring, front: Front, factor: usize, first: i32): void {
  for (let row = first; row < min(front.pivots, first + bandLines); row += 4) {
    const panel = trianglePanel(factor, row);
    memory.fill(panel, 0, <usize>(row + 4) * groupBytes);
    for (let child = front.firstChild; exists(child); child = child.nextSibling) {
      const top = firstAtLeast(child.positions, 0, child.split, row);
      const bottom = firstAtLeast(child.positions, top, child.split, row + 4);
      Extend.add(panel, 8, -8, 32, 0, child, updateOf(work, child), top, bottom, 0, bottom);
    }
  }
}

/** Adds the entries of the matrix itself that lie in the lower half. */
function assembleLowerCouplings(work: Factoring, front: Front, factor: usize, below: usize): void {
  const pivots = front.pivots;
  for (let at = front.couplings; at !== front.couplingsEnd; at += offsetof<Coupling>()) {
    const coupling = changetype<Coupling>(at);
    for (let j = 0; j < <i32>coupling.width; j++) {
      const row = <i32>coupling.column + j;
      const mirror = work.values.from(coupling.mirrorSource + j * coupling.mirrorStride);
      const line =
        row < pivots
          ? trianglePanel(factor, row & ~3) + <usize>(8 * (row & 3))
          : below + lineOffset(row - pivots, 8, panelSkip(pivots));
      for (let i = 0, column = <i32>coupling.row; i < <i32>coupling.height && column <= row; i++, column++) {
        addTo(line + <usize>column * groupBytes, mirror.at(i));
      }
    }
  }
}

/** Adds the entries of the matrix itself. */
function assembleCouplings(work: Factoring, front: Front, right: usize, below: usize): void {
  const pivots = front.pivots;
  const values = work.values;
  const block = work.block.panels;
  for (let at = front.couplings; at !== front.couplingsEnd; at += offsetof<Coupling>()) {
    const coupling = changetype<Coupling>(at);
    const row = <i32>coupling.row;
    const height = <i32>coupling.height;
    const stride = (<usize>coupling.stride) << 3;
    for (let j = 0; j < <i32>coupling.width; j++) {
      const column = <i32>coupling.column + j;
      let source = values.at(coupling.source + j);
      const mirror = values.from(coupling.mirrorSource + j * coupling.mirrorStride);
      if (column >= pivots) {
        let offset = lineOffset(column - pivots, 8, panelSkip(pivots)) + <usize>row * groupBytes;
        for (let i = 0; i < height; i++, source += stride, offset += groupBytes) {
          addTo(right + offset, source);
          addTo(below + offset, mirror.at(i));
        }
        continue;
      }
      const skip = panelSkip(padded(pivots));
      for (let i = 0; i < height; i++, source += stride) {
        addTo(block + lineOffset(column, 8, skip) + <usize>(row + i) * groupBytes, source);
        if (column < row + height) continue;
        addTo(block + lineOffset(row + i, 8, skip) + <usize>column * groupBytes, mirror.at(i));
      }
    }
  }
}

function preparePivotBlock(work: Factoring, front: Front): void {
  const block = work.block;
  block.size = front.pivots;
  block.lower = work.lower.at(front.factorOffset);
  block.upper = work.upper.at(front.factorOffset);
  block.swaps = work.swaps.from(front.pivotOffset);
  for (let i = 0; i < front.pivots; i++) {
    block.rowScales[i] = work.rowScales[front.unknowns[i]];
    block.columnSizes[i] = work.columnSizes[front.unknowns[i]];
  }
}

/** Turns a band of assembled panels into panels of U, with `triangle` L, or of L, with `triangle` U. */
function solveBand(front: Front, panels: usize, first: i32, triangle: usize, swaps: Ints | null): void {
  const pivots = front.pivots;
  const step = <usize>pivots * groupBytes;
  const count = min(bandLines, padded(front.border) - first) >> 2;
  const start = panels + <usize>(first >> 2) * step;
  if (swaps) for (let i = 0; i < count; i++) swapRows(start + <usize>i * step, swaps, 0, pivots);
  eliminate(start, groupBytes, count, step, triangle, 0, pivots, pivots);
}

/** A band of rows of the Schur complement: minus the product of the panels, plus the children. */
function updateBand(work: Factoring, front: Front, right: Reals, below: Reals, first: i32): void {
  const pivots = front.pivots;
  const side = padded(front.border);
  const last = min(side, first + bandLines);
  const update = updateOf(work, front);
  const chunk = 4 * max(4, chunkBytes / (32 * pivots));
  const end = isSymmetric(work) ? last : side;
  for (let column = 0; column < end; column += chunk) {
    const count = min(chunk, end - column) >> 2;
    for (let row = first; row < last; row += 4) {
      const target = update.at(row * side + column);
      subtractStrip(
        target,
        side << 3,
        below.at(row * pivots),
        right.at(column * pivots),
        count,
        pivots,
        true,
      );
    }
  }
  for (let child = front.firstChild; exists(child); child = child.nextSibling) {
    const top = firstAtLeast(child.positions, child.split, child.border, first);
    const bottom = firstAtLeast(child.positions, top, child.border, last);
    Extend.add(
      update.at(0),
      side << 3,
      0,
      8,
      0,
      child,
      updateOf(work, child),
      top,
      bottom,
      child.split,
      isSymmetric(work) ? bottom : child.border,
    );
  }
}

function factorFront(work: Factoring, front: Front): void {
  const lower = work.lower.at(front.factorOffset);
  const upper = work.upper.at(front.factorOffset);
  const below = trianglePanel(lower, padded(front.pivots));
  const right = trianglePanel(upper, padded(front.pivots));
  const bands = (front.border + bandLines - 1) / bandLines;
  const pivotBands = (front.pivots + bandLines - 1) / bandLines;

  for (let share = nextShare(); share < 2 * bands + pivotBands; share = nextShare()) {
    if (share < bands) assembleColumns(work, front, right, share * bandLines, true);
    else if (share < 2 * bands) assembleRows(work, front, below, (share - bands) * bandLines);
    else assembleColumns(work, front, work.block.panels, (share - 2 * bands) * bandLines, false);
  }
  finishStep();
  if (nextShare() === 0) {
    assembleCouplings(work, front, right, below);
    preparePivotBlock(work, front);
  }
  finishStep();
  factorPivotBlock(work.block);
  for (let share = nextShare(); share < 2 * bands; share = nextShare()) {
    if (share < bands) solveBand(front, right, share * bandLines, lower, work.block.swaps);
    else solveBand(front, below, (share - bands) * bandLines, upper, null);
  }
  finishStep();
  for (let share = nextShare(); share < bands; share = nextShare()) {
    updateBand(work, front, changetype<Reals>(right), changetype<Reals>(below), share * bandLines);
  }
  finishStep();
}

function factorSymmetricFront(work: Factoring, front: Front): void {
  const factor = work.lower.at(front.factorOffset);
  const below = trianglePanel(factor, padded(front.pivots));
  const bands = (front.border + bandLines - 1) / bandLines;
  const pivotBands = (front.pivots + bandLines - 1) / bandLines;

  for (let share = nextShare(); share < bands + pivotBands; share = nextShare()) {
    if (share < bands) assembleRows(work, front, below, share * bandLines);
    else assembleTriangle(work, front, factor, (share - bands) * bandLines);
  }
  finishStep();
  if (nextShare() === 0) assembleLowerCouplings(work, front, factor, below);
  finishStep();
  if (factorTriangle(factor, front.pivots, work.columnSizes, front.unknowns)) work.block.replaced = 1;
  for (let share = nextShare(); share < bands; share = nextShare()) {
    solveBand(front, below, share * bandLines, factor, null);
  }
  finishStep();
  // The longest bands go first.
  for (let share = nextShare(); share < bands; share = nextShare()) {
    const panels = changetype<Reals>(below);
    updateBand(work, front, panels, panels, (bands - 1 - share) * bandLines);
  }
  finishStep();
}

/** Factors fronts `first` to `last`, alone or with all threads of the task. */
export function factorFronts(work: Factoring, first: i32, last: i32, together: bool): void {
  workTogether(together);
  for (let index = first; index < last; index++) {
    if (isSymmetric(work)) factorSymmetricFront(work, frontAt(work.fronts, index));
    else factorFront(work, frontAt(work.fronts, index));
  }
}
