/** A binary heap of the numbers below a given size, whose keys can change. The lowest key comes first. */
export class PriorityQueue {
  length = 0;
  readonly #items: Int32Array;
  /** -1 for an item that is not in the queue. */
  readonly #places: Int32Array;
  readonly #keys: Float64Array;

  constructor(size: number) {
    this.#items = new Int32Array(size);
    this.#places = new Int32Array(size).fill(-1);
    this.#keys = new Float64Array(size);
  }

  get lowestKey(): number {
    return this.length > 0 ? this.#keys[this.#items[0]] : Infinity;
  }

  /** Adds the item, or changes its key. It goes ahead of its equals on the way to the top. */
  set(item: number, key: number): void {
    this.#keys[item] = key;
    this.#settle(item, this.#places[item] < 0 ? this.length++ : this.#places[item]);
  }

  /** Of a queue that is not empty. */
  pop(): number {
    const first = this.#items[0];
    if (--this.length > 0) this.#settle(this.#items[this.length], 0);
    this.#places[first] = -1;
    return first;
  }

  #settle(item: number, place: number): void {
    const items = this.#items;
    const keys = this.#keys;
    for (let above; place > 0 && keys[items[(above = (place - 1) >> 1)]] >= keys[item]; place = above) {
      this.#put(items[above], place);
    }
    for (let below; (below = 2 * place + 1) < this.length; place = below) {
      if (below + 1 < this.length && keys[items[below + 1]] < keys[items[below]]) below++;
      if (keys[items[below]] >= keys[item]) break;
      this.#put(items[below], place);
    }
    this.#put(item, place);
  }

  #put(item: number, place: number): void {
    this.#items[place] = item;
    this.#places[item] = place;
  }
}
