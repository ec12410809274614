import type { Point } from '../geometry/point.ts';
import { hilbertOrder } from './hilbert.ts';

/** A segment, or a point, on which the element size is at most a value that varies linearly along it. */
export interface SizeSource {
  readonly start: Point;
  readonly end: Point;
  readonly startSize: number;
  readonly endSize: number;
}

/** The element size wanted at each point. */
export interface Sizes {
  at(x: number, y: number, region: number): number;
}

/** Of a source: x, y, unit direction, length, size, slope of the size, lean of the best foot point. */
const SOURCE = 8;
/** Of a tree node: left, bottom, right, top, least size. */
const NODE = 5;

/**
 * The element size wanted at each point: the least, over the sources, of size + growth * distance, and at
 * most the region's cap. Sources are the leaves of a binary tree of boxes, searched by branch and bound.
 */
export class SizeField implements Sizes {
  private readonly growth: number;
  private readonly caps: readonly number[];
  private readonly sources: Float64Array;
  private readonly tree: Float64Array;
  private readonly firstLeaf: number;
  private readonly stack = new Int32Array(64);
  /** The source that decided the last query, which gives the next one a tight bound. */
  private latest = -1;

  constructor(candidates: readonly SizeSource[], growth: number, caps: readonly number[]) {
    this.growth = growth;
    this.caps = caps;
    const largest = caps.reduce((a, b) => Math.max(a, b));
    const sources = candidates.filter(({ startSize, endSize }) => Math.min(startSize, endSize) < largest);
    this.firstLeaf = 2 ** Math.ceil(Math.log2(sources.length || 1));
    this.sources = new Float64Array(SOURCE * sources.length);
    const tree = (this.tree = new Float64Array(2 * NODE * this.firstLeaf));
    for (let node = this.firstLeaf; node < 2 * this.firstLeaf; node++) {
      tree.set([Infinity, Infinity, -Infinity, -Infinity, Infinity], NODE * node);
    }
    const order = hilbertOrder(Float64Array.from(sources.flatMap(({ start }) => start)));
    order.forEach((source, leaf) => this.store(sources[source], leaf));
    for (let node = this.firstLeaf - 1; node >= 1; node--) {
      for (let k = 0; k < NODE; k++) {
        const extreme = k === 2 || k === 3 ? Math.max : Math.min;
        tree[NODE * node + k] = extreme(tree[2 * NODE * node + k], tree[2 * NODE * node + NODE + k]);
      }
    }
  }

  at(x: number, y: number, region: number): number {
    const { stack, firstLeaf } = this;
    let best = this.caps[region];
    if (this.latest >= 0) best = Math.min(best, this.sizeFrom(this.latest, x, y));
    stack[0] = 1;
    for (let depth = 1; depth > 0;) {
      const node = stack[--depth];
      if (this.lowerBound(node, x, y) >= best) continue;
      if (node < firstLeaf) {
        const nearer = this.lowerBound(2 * node, x, y) < this.lowerBound(2 * node + 1, x, y) ? 0 : 1;
        stack[depth++] = 2 * node + 1 - nearer;
        stack[depth++] = 2 * node + nearer;
        continue;
      }
      const size = this.sizeFrom(node - firstLeaf, x, y);
      if (size < best) {
        best = size;
        this.latest = node - firstLeaf;
      }
    }
    return best;
  }

  private store({ start, end, startSize, endSize }: SizeSource, leaf: number): void {
    const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
    const length = Math.hypot(dx, dy);
    const slope = length > 0 ? (endSize - startSize) / length : 0;
    // The least of slope * u + growth * hypot(u, offset) is at u = -lean * offset. A steeper source acts from its end.
    const lean = slope / Math.sqrt(Math.max(this.growth ** 2 - slope ** 2, 1e-30));
    const direction = length > 0 ? [dx / length, dy / length] : [1, 0];
    const size = length > 0 ? startSize : Math.min(startSize, endSize);
    this.sources.set([...start, ...direction, length, size, slope, lean], SOURCE * leaf);
    const low = [0, 1].map((axis) => Math.min(start[axis], end[axis]));
    const high = [0, 1].map((axis) => Math.max(start[axis], end[axis]));
    this.tree.set([...low, ...high, Math.min(startSize, endSize)], NODE * (this.firstLeaf + leaf));
  }

  private lowerBound(node: number, x: number, y: number): number {
    const { tree } = this;
    const at = NODE * node;
    const dx = Math.max(tree[at] - x, x - tree[at + 2], 0);
    const dy = Math.max(tree[at + 1] - y, y - tree[at + 3], 0);
    return tree[at + 4] + this.growth * Math.sqrt(dx * dx + dy * dy);
  }

  private sizeFrom(source: number, x: number, y: number): number {
    const { sources } = this;
    const at = SOURCE * source;
    const dx = x - sources[at];
    const dy = y - sources[at + 1];
    const along = dx * sources[at + 2] + dy * sources[at + 3];
    const offset = Math.abs(dy * sources[at + 2] - dx * sources[at + 3]);
    const length = sources[at + 4];
    const foot = Math.min(length, Math.max(0, along - sources[at + 7] * Math.max(offset, 1e-9 * length)));
    const reach = Math.sqrt((along - foot) * (along - foot) + offset * offset);
    return sources[at + 5] + sources[at + 6] * foot + this.growth * reach;
  }
}
