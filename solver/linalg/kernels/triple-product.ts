/**
 * The product of three sparse matrices, a row at a time (Gustavson, 1978), so that no product of two is stored.
 * The rows of the result come in groups that have the same columns.
 */
import { Ints, Reals } from './arrays';

/** Every field is one word. */
@unmanaged
export class Rows {
  start: Ints;
  columns: Ints;
  values: Reals;
}

/** A row that is being summed. The marks start below zero and the sums at zero. Every field is one word. */
@unmanaged
class Accumulator {
  marks: Ints;
  list: Ints;
  sums: Reals;
}

/** What one thread works with. Every field is one word. */
@unmanaged
class Triple {
  left: Rows;
  middle: Rows;
  right: Rows;
  result: Rows;
  /** The first row of each group, and then the number of rows. */
  groups: Ints;
  inner: Accumulator;
  outer: Accumulator;
}

/** Lists the columns that some rows have, and returns their number. */
function reach(matrix: Rows, rows: Ints, count: i32, found: Accumulator, stamp: i32): i32 {
  const columns = matrix.columns;
  const marks = found.marks;
  const list = found.list;
  let length = 0;
  for (let i = 0; i < count; i++) {
    for (let k = matrix.start[rows[i]], end = matrix.start[rows[i] + 1]; k < end; k++) {
      const column = columns[k];
      // With no branch, which would be taken at random.
      list[length] = column;
      length += <i32>(marks[column] !== stamp);
      marks[column] = stamp;
    }
  }
  return length;
}

function reachInner(work: Triple, group: i32): i32 {
  const starts = work.left.start.from(work.groups[group]);
  return reach(work.middle, work.left.columns.from(starts[0]), starts[1] - starts[0], work.inner, group);
}

function addRow(sums: Reals, factor: f64, matrix: Rows, row: i32): void {
  if (factor === 0) return;
  const end = matrix.columns.at(matrix.start[row + 1]);
  let value = matrix.values.at(matrix.start[row]);
  for (let index = matrix.columns.at(matrix.start[row]); index !== end; index += 4, value += 8) {
    sums[load<i32>(index)] += factor * load<f64>(value);
  }
}

/** Writes the length of each row after its start or, once the result has room for them, its columns. */
export function tripleProductPattern(work: Triple, first: i32, last: i32): void {
  const result = work.result;
  const list = work.outer.list;
  const counting = changetype<usize>(result.columns) === 0;
  for (let group = first; group < last; group++) {
    const length = reach(work.right, work.inner.list, reachInner(work, group), work.outer, group);
    for (let i = 1; i < length && !counting; i++) {
      const column = list[i];
      let at = i;
      for (; at > 0 && list[at - 1] > column; at--) list[at] = list[at - 1];
      list[at] = column;
    }
    for (let row = work.groups[group]; row < work.groups[group + 1]; row++) {
      if (counting) result.start[row + 1] = length;
      else memory.copy(result.columns.at(result.start[row]), list.at(0), length << 2);
    }
  }
}

export function tripleProductValues(work: Triple, first: i32, last: i32): void {
  const left = work.left;
  const result = work.result;
  const list = work.inner.list;
  const inner = work.inner.sums;
  const outer = work.outer.sums;
  for (let group = first; group < last; group++) {
    const length = reachInner(work, group);
    for (let row = work.groups[group]; row < work.groups[group + 1]; row++) {
      for (let k = left.start[row]; k < left.start[row + 1]; k++)
        addRow(inner, left.values[k], work.middle, left.columns[k]);
      for (let i = 0; i < length; i++) {
        addRow(outer, inner[list[i]], work.right, list[i]);
        inner[list[i]] = 0;
      }
      for (let k = result.start[row]; k < result.start[row + 1]; k++) {
        result.values[k] = outer[result.columns[k]];
        outer[result.columns[k]] = 0;
      }
    }
  }
}
