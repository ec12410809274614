/** Lists and look-ups on flat arrays, for meshes of millions of cells. */

export class Growing<Values extends Int32Array | Float64Array> {
  length = 0;
  /** Longer than the list. */
  values: Values;
  readonly #kind: new (length: number) => Values;

  constructor(kind: new (length: number) => Values, capacity = 16) {
    this.#kind = kind;
    this.values = new kind(capacity);
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new this.#kind(16 + Math.ceil(1.5 * this.length));
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  get filled(): Values {
    return this.values.subarray(0, this.length) as Values;
  }
}

export const ABSENT = -1;

/**
 * Numbers sets of vertices, as a trie: a vertex has its own number, and a larger set is a numbered set with one more
 * vertex. Always add the vertices in descending order.
 */
export class SetIndex {
  /** For each set: its first extension, the next extension of its parent, and its last vertex. */
  readonly #links: Growing<Int32Array>;

  constructor(vertices: number, expected = 0) {
    this.#links = new Growing<Int32Array>(Int32Array, 3 * (vertices + expected));
    this.#links.values.fill(ABSENT, 0, (this.#links.length = 3 * vertices));
  }

  get size(): number {
    return this.#links.length / 3;
  }

  find(set: number, vertex: number): number {
    const { values } = this.#links;
    let found = set === ABSENT ? ABSENT : values[3 * set];
    while (found !== ABSENT && values[3 * found + 2] !== vertex) found = values[3 * found + 1];
    return found;
  }

  add(set: number, vertex: number): number {
    const found = this.find(set, vertex);
    if (found !== ABSENT) return found;
    const links = this.#links;
    const number = this.size;
    links.push(ABSENT);
    links.push(links.values[3 * set]);
    links.push(vertex);
    return (links.values[3 * set] = number);
  }

  addAll(descending: ArrayLike<number>, count = descending.length): number {
    let set = descending[0];
    for (let k = 1; k < count; k++) set = this.add(set, descending[k]);
    return set;
  }
}

/** Sorts the first few values into descending order. Returns 1 if that takes an odd number of swaps, else 0. */
export function sortDescending(values: Int32Array | number[], count = values.length): number {
  let swaps = 0;
  for (let i = 1; i < count; i++) {
    const value = values[i];
    let j = i;
    for (; j > 0 && values[j - 1] < value; j--, swaps++) values[j] = values[j - 1];
    values[j] = value;
  }
  return swaps & 1;
}

/** Items that are joined into sets, each known by its least member. */
export class Partition {
  readonly #parents: Int32Array;

  constructor(count: number) {
    this.#parents = new Int32Array(count).map((_, item) => item);
  }

  root(item: number): number {
    const parents = this.#parents;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  join(a: number, b: number): void {
    const first = this.root(a);
    const second = this.root(b);
    this.#parents[Math.max(first, second)] = Math.min(first, second);
  }
}
