/** Adds the Schur complement of a child into its parent's front. */
import { Ints, Reals } from './arrays';
import { Front } from './front';
import { padded } from './triangle';

/** The first index from `low` to `high` whose position is at least `value`. */
export function firstAtLeast(positions: Ints, low: i32, high: i32, value: i32): i32 {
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
export function lineOffset(line: i32, step: i32, skip: i32): usize {
  return <usize>(line * step + (line & ~3) * skip);
}

/** What a line skips in panels of the given depth. */
export function panelSkip(depth: i32): i32 {
  return 8 * (depth - 1);
}

export function addTo(target: usize, source: usize): void {
  store<f64>(target, load<f64>(target) + load<f64>(source));
}

export class Extend {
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
