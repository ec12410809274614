/** The pattern of the matrix that cells assemble into. */

/** Whether the incidences `from` to `to` are in the same cells as those from `before` up to them. */
function repeatsCells(before: usize, from: usize, to: usize): bool {
  const back = from - before;
  if (to - from !== back) return false;
  for (; from < to; from += 12) if (load<usize>(from) !== load<usize>(from - back)) return false;
  return true;
}

/** For such a row, as the later ones of a node are. `start` is the address of its start. */
function copyRow(from: usize, to: usize, start: usize, columns: usize): void {
  if (!columns) return store<i32>(start, load<i32>(start), 4);
  const count = load<i32>(start, 4) - load<i32>(start);
  const own = columns + (load<usize>(start) << 2);
  memory.copy(own, own - (count << 2), count << 2);
  for (let incidence = from; incidence < to; incidence += 12) {
    const earlier = load<usize>(incidence - (to - from), 8);
    const positions = load<usize>(incidence, 8);
    for (let j: usize = 0, bytes = load<usize>(incidence, 4) << 2; j < bytes; j += 4) {
      const position = load<i32>(earlier + j);
      store<i32>(positions + j, position < 0 ? -1 : position + count);
    }
  }
}

/**
 * One pass over rows of a sparse pattern. Each incidence of a row is three words: the address of a cell's
 * column indices, their number, and the address that takes their positions in the matrix. With `columns` zero
 * it counts each row into the next entry of `rowStart`; otherwise it fills in columns and positions.
 * `marks` is `size` words of -1.
 */
export function patternRows(
  incidenceStart: usize,
  incidences: usize,
  size: i32,
  first: i32,
  last: i32,
  marks: usize,
  rowStart: usize,
  columns: usize,
): void {
  for (let row = first; row < last; row++) {
    const word = <usize>row << 2;
    const from = incidences + <usize>load<i32>(incidenceStart + word) * 12;
    const to = incidences + <usize>load<i32>(incidenceStart + word, 4) * 12;
    if (row > first && repeatsCells(incidences + <usize>load<i32>(incidenceStart + word - 4) * 12, from, to)) {
      copyRow(from, to, rowStart + word, columns);
      continue;
    }
    // A mark at or beyond `base` belongs to this row.
    const base = columns ? load<i32>(rowStart + word) : row;
    const own = columns + (<usize>base << 2);
    let count: usize = 0;
    for (let incidence = from; incidence < to; incidence += 12) {
      const indices = load<usize>(incidence);
      for (let j: usize = 0, bytes = load<usize>(incidence, 4) << 2; j < bytes; j += 4) {
        const column = load<i32>(indices + j);
        if (column >= size || load<i32>(marks + (<usize>column << 2)) >= base) continue;
        store<i32>(marks + (<usize>column << 2), base);
        if (columns) {
          let slot = own + (count << 2);
          for (; slot > own && load<i32>(slot - 4) > column; slot -= 4) store<i32>(slot, load<i32>(slot - 4));
          store<i32>(slot, column);
        }
        count++;
      }
    }
    if (!columns) {
      store<i32>(rowStart + word, <i32>count, 4);
      continue;
    }
    for (let k: usize = 0; k < count; k++) {
      store<i32>(marks + (<usize>load<i32>(own + (k << 2)) << 2), base + <i32>k);
    }
    for (let incidence = from; incidence < to; incidence += 12) {
      const indices = load<usize>(incidence);
      const positions = load<usize>(incidence, 8);
      for (let j: usize = 0, bytes = load<usize>(incidence, 4) << 2; j < bytes; j += 4) {
        const column = load<i32>(indices + j);
        store<i32>(positions + j, column < size ? load<i32>(marks + (<usize>column << 2)) : -1);
      }
    }
  }
}
