/**
 * The numeric phase of multifrontal LU (Duff and Reid, 1983; Liu, 1992). A front is assembled straight into the
 * panels that keep its factors, so nothing is packed or copied for the products.
 */
import { Ints, Reals } from './arrays';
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

function updateOf(work: Factoring, front: Front): Reals {
  return changetype<Reals>(placed(front.updatePlace, work.stack, work.shared, 8));
}

/** The first index from `low` to `high` whose position is at least `value`. */
function firstAtLeast(positions: Ints, low: i32, high: i32, value: i32): i32 {
  if (low === high || positions[low] >= value) return low;
  if (positions[high - 1] < value) return high;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (positions[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The offset of line i is i * step + (i & ~3) * skip: that covers plain rows and columns, and panels. */
function lineOffset(line: i32, step: i32, skip: i32): usize {
  return <usize>(line * step + (line & ~3) * skip);
}

/** What a line skips in panels of the given depth. */
function panelSkip(depth: i32): i32 {
  return 8 * (depth - 1);
}

function addTo(target: usize, source: usize): void {
  store<f64>(target, load<f64>(target) + load<f64>(source));
}

class Extend {
  /** Adds rows `top` to `bottom` and columns `left` to `right` of a child's update at their positions. */
  @inline
  static add(
    target: usize,
    rowStep: i32,
    rowSkip: i32,
    columnStep: i32,
    columnSkip: i32,
    child: Front,
    update: Reals,
    top: i32,
    bottom: i32,
    left: i32,
    right: i32,
  ): void {
    const positions = child.positions;
    const side = padded(child.border);
    const stride = (<usize>side) << 3;
    const end = positions.at(right);
    let row = top;
    for (; row + 2 <= bottom; row += 2) {
      const first = target + lineOffset(positions[row], rowStep, rowSkip);
      const second = target + lineOffset(positions[row + 1], rowStep, rowSkip);
      let source = update.at(row * side + left);
      for (let column = positions.at(left); column !== end; column += 4, source += 8) {
        const offset = lineOffset(load<i32>(column), columnStep, columnSkip);
        addTo(first + offset, source);
        addTo(second + offset, source + stride);
      }
    }
    if (row < bottom) {
      const last = target + lineOffset(positions[row], rowStep, rowSkip);
      for (let j = left; j < right; j++) {
        addTo(last + lineOffset(positions[j], columnStep, columnSkip), update.at(row * side + j));
      }
    }
  }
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
  for (let column = 0; column < side; column += chunk) {
    const count = min(chunk, side - column) >> 2;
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
      child.border,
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

/** Factors fronts `first` to `last`, alone or with all threads of the task. */
export function factorFronts(work: Factoring, first: i32, last: i32, together: bool): void {
  workTogether(together);
  for (let index = first; index < last; index++) factorFront(work, frontAt(work.fronts, index));
}
