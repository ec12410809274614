/** A packed tree over boxes in space. A box is six numbers: its least coordinates, then its greatest. */

const FAN = 4;
const GRID_BITS = 10;
/** A cell's number and a box's position together fill the 53 bits that a double holds exactly. */
const POSITIONS = 1 << 23;

/** The positions of the boxes along a Morton curve. */
function mortonOrder(boxes: Float64Array): Int32Array {
  const low = [Infinity, Infinity, Infinity];
  for (let i = 0; i < boxes.length; i++) low[i % 3] = Math.min(low[i % 3], boxes[i]);
  const extent = boxes.reduce((most, value, i) => Math.max(most, value - low[i % 3]), 0);
  const scale = ((1 << GRID_BITS) - 1) / extent;
  const keys = new Float64Array(boxes.length / 6).map((_, box) => {
    let cell = 0;
    for (let k = 0; k < 3; k++) {
      const step = (((boxes[6 * box + k] + boxes[6 * box + 3 + k]) / 2 - low[k]) * scale) | 0;
      for (let bit = 0; bit < GRID_BITS; bit++) cell |= ((step >> bit) & 1) << (3 * bit + k);
    }
    return cell * POSITIONS + box;
  });
  return Int32Array.from(keys.sort(), (key) => key % POSITIONS);
}

export class BoxTree {
  readonly #order: Int32Array;
  /** The boxes of the tree's nodes. Node i has the children FAN i + 1 to FAN i + FAN, and the leaves come last. */
  readonly #bounds: Float64Array;
  readonly #firstLeaf: number;

  constructor(boxes: Float64Array) {
    this.#order = mortonOrder(boxes);
    let first = 0;
    for (let width = 1; width < this.#order.length; width *= FAN) first += width;
    this.#firstLeaf = first;
    this.#bounds = new Float64Array(6 * (first + this.#order.length));
    this.refit(boxes);
  }

  /** Takes the same boxes at new places. Searches stay right, and fast while neighbours stay neighbours. */
  refit(boxes: Float64Array): void {
    const [bounds, order, first] = [this.#bounds, this.#order, this.#firstLeaf];
    for (let i = 0; i < 6 * first; i++) bounds[i] = i % 6 < 3 ? Infinity : -Infinity;
    for (let leaf = 0; leaf < order.length; leaf++)
      for (let k = 0; k < 6; k++) bounds[6 * (first + leaf) + k] = boxes[6 * order[leaf] + k];
    for (let node = first + order.length - 1; node > 0; node--) {
      const parent = 6 * Math.floor((node - 1) / FAN);
      for (let k = 0; k < 3; k++) {
        bounds[parent + k] = Math.min(bounds[parent + k], bounds[6 * node + k]);
        bounds[parent + 3 + k] = Math.max(bounds[parent + 3 + k], bounds[6 * node + 3 + k]);
      }
    }
  }

  /** Whether `test` passes for any box that meets the one at `index` in `boxes`. */
  some(boxes: ArrayLike<number>, index: number, test: (box: number) => boolean, node = 0): boolean {
    const bounds = this.#bounds;
    if (6 * node >= bounds.length) return false;
    for (let k = 0; k < 3; k++) {
      if (bounds[6 * node + k] > boxes[6 * index + 3 + k] || bounds[6 * node + 3 + k] < boxes[6 * index + k])
        return false;
    }
    if (node >= this.#firstLeaf) return test(this.#order[node - this.#firstLeaf]);
    for (let child = FAN * node + 1; child <= FAN * node + FAN; child++)
      if (this.some(boxes, index, test, child)) return true;
    return false;
  }

  /** The result of `measure` with the least distance from the point. No distance may be less than its box's. */
  nearest<Found extends { distance: number }>(
    point: ArrayLike<number>,
    measure: (box: number) => Found,
  ): Found {
    const bounds = this.#bounds;
    const gap = (node: number): number => {
      let sum = 0;
      for (let k = 0; k < 3; k++)
        sum += Math.max(0, bounds[6 * node + k] - point[k], point[k] - bounds[6 * node + 3 + k]) ** 2;
      return 6 * node < bounds.length ? Math.sqrt(sum) : Infinity;
    };
    let best = measure(this.#order[0]);
    const visit = (node: number): void => {
      if (node >= this.#firstLeaf) {
        const found = measure(this.#order[node - this.#firstLeaf]);
        if (found.distance < best.distance) best = found;
        return;
      }
      const children = Array.from({ length: FAN }, (_, i) => FAN * node + 1 + i);
      for (const child of children.sort((a, b) => gap(a) - gap(b)))
        if (gap(child) < best.distance) visit(child);
    };
    visit(0);
    return best;
  }
}
