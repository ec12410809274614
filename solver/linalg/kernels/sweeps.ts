/**
 * The two sweeps of a sparse solve. A front writes only the rows of its own pivots, and on the way up passes its
 * border to its parent, so that no sum depends on how subtrees are shared among threads.
 */
import { Ints, Reals, clear, copyNumbers } from './arrays';
import { Front, exists, frontAt, placed } from './front';
import { applySwaps, backward, forward, undoSwaps } from './substitution';
import { storeGroup, widenRow } from './tile';
import { padded } from './triangle';

/** What one thread solves with. Every field is one word. */
@unmanaged
class Sweep {
  fronts: usize;
  /** L and U, or U and L if `transposed`. */
  forwardFactor: Reals;
  backwardFactor: Reals;
  /** Zero if no rows were exchanged. */
  swaps: Ints;
  transposed: i32;
  b: Reals;
  columns: i32;
  width: i32;
  work: Reals;
  stack: usize;
  shared: usize;
}

/** Copies rows of b into the work array, and pads them with rows of zeros. */
function gather(sweep: Sweep, rows: Reals, unknowns: Ints, count: i32): void {
  const b = sweep.b;
  const width = sweep.width;
  const columns = sweep.columns;
  if (width === 1) {
    for (let i = 0; i < count; i++) rows[i] = b[unknowns[i]];
    for (let i = count; i < padded(count); i++) rows[i] = 0;
    return;
  }
  for (let i = 0; i < count; i++) widenRow(rows.from(i * width), b.from(unknowns[i] * columns), columns);
  clear(rows.from(count * width), (padded(count) - count) * width);
}

function scatterPivots(sweep: Sweep, front: Front): void {
  const b = sweep.b;
  const work = sweep.work;
  const unknowns = front.unknowns;
  const pivots = front.pivots;
  const columns = sweep.columns;
  const width = sweep.width;
  if (columns === 1) for (let i = 0; i < pivots; i++) b[unknowns[i]] = work[i];
  else
    for (let i = 0; i < pivots; i++)
      copyNumbers(b.from(unknowns[i] * columns), work.from(i * width), columns);
}

function addRows(target: Reals, positions: Ints, source: Reals, first: i32, last: i32, width: i32): void {
  if (width === 1) {
    for (let i = first; i < last; i++) target[positions[i]] += source[i];
    return;
  }
  for (let i = first; i < last; i++) {
    const to = target.from(positions[i] * width);
    const from = source.from(i * width);
    for (let j = 0; j < width; j += 4) {
      const low = f64x2.add(v128.load(to.at(j)), v128.load(from.at(j)));
      storeGroup(to.at(j), low, f64x2.add(v128.load(to.at(j), 16), v128.load(from.at(j), 16)));
    }
  }
}

function borderRows(sweep: Sweep, front: Front): Reals {
  return changetype<Reals>(placed(front.rowsPlace, sweep.stack, sweep.shared, sweep.width << 3));
}

function forwardFront(sweep: Sweep, front: Front): void {
  const work = sweep.work;
  const width = sweep.width;
  const border = borderRows(sweep, front);
  gather(sweep, work, front.unknowns, front.pivots);
  for (let child = front.firstChild; exists(child); child = child.nextSibling) {
    addRows(work, child.positions, borderRows(sweep, child), 0, child.split, width);
  }
  if (!sweep.transposed && sweep.swaps.at(0))
    applySwaps(work, width, sweep.swaps.from(front.pivotOffset), front.pivots);
  forward(work, border, width, sweep.forwardFactor.at(front.factorOffset), front.pivots, front.border);
  for (let child = front.firstChild; exists(child); child = child.nextSibling) {
    addRows(border, child.positions, borderRows(sweep, child), child.split, child.border, width);
  }
  scatterPivots(sweep, front);
}

function backwardFront(sweep: Sweep, front: Front): void {
  const work = sweep.work;
  const width = sweep.width;
  gather(sweep, work, front.unknowns, front.pivots);
  gather(sweep, work.from(padded(front.pivots) * width), front.unknowns.from(front.pivots), front.border);
  backward(work, width, sweep.backwardFactor.at(front.factorOffset), front.pivots, front.border);
  if (sweep.transposed && sweep.swaps.at(0))
    undoSwaps(work, width, sweep.swaps.from(front.pivotOffset), front.pivots);
  scatterPivots(sweep, front);
}

export function sweepForward(sweep: Sweep, first: i32, last: i32): void {
  for (let index = first; index < last; index++) forwardFront(sweep, frontAt(sweep.fronts, index));
}

export function sweepBackward(sweep: Sweep, first: i32, last: i32): void {
  for (let index = last - 1; index >= first; index--) backwardFront(sweep, frontAt(sweep.fronts, index));
}
