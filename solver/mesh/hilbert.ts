const GRID = 1 << 15;
/** A cell's number and an item's position together fill the 53 bits that a double holds exactly. */
const POSITIONS = 1 << 23;
const MOST_IN_CELL = 4;

function hilbertCell(x: number, y: number): number {
  let cell = 0;
  for (let half = GRID >> 1; half > 0; half >>= 1) {
    const right = x & half ? 1 : 0;
    const upper = y & half ? 1 : 0;
    cell = 4 * cell + ((3 * right) ^ upper);
    if (upper === 0) {
      const mirror = right * (GRID - 1);
      const swapped = x ^ mirror;
      x = y ^ mirror;
      y = swapped;
    }
  }
  return cell;
}

/** The positions of points, given as interleaved coordinates, in their order along a Hilbert curve. */
export function hilbertOrder(points: Float64Array): Int32Array {
  const count = points.length / 2;
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < count; i++) {
    left = Math.min(left, points[2 * i]);
    right = Math.max(right, points[2 * i]);
    bottom = Math.min(bottom, points[2 * i + 1]);
    top = Math.max(top, points[2 * i + 1]);
  }
  const scale = (GRID - 1) / Math.max(right - left, top - bottom);
  const keys = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const cell = hilbertCell(
      ((points[2 * i] - left) * scale) | 0,
      ((points[2 * i + 1] - bottom) * scale) | 0,
    );
    keys[i] = cell * POSITIONS + i;
  }
  keys.sort();
  const order = new Int32Array(count);
  const cellAt = (i: number): number => Math.floor(keys[i] / POSITIONS);
  for (let i = 0; i < count; i++) order[i] = keys[i] - cellAt(i) * POSITIONS;
  // In a strongly graded mesh many points share a cell, and get a curve of their own.
  for (let first = 0, end = 1; first < count; first = end++) {
    while (end < count && cellAt(end) === cellAt(first)) end++;
    if (end - first <= MOST_IN_CELL || end - first === count) continue;
    const crowd = order.slice(first, end);
    const own = Float64Array.from(
      { length: 2 * crowd.length },
      (_, i) => points[2 * crowd[i >> 1] + (i & 1)],
    );
    order.set(
      hilbertOrder(own).map((i) => crowd[i]),
      first,
    );
  }
  return order;
}
