/**
 * The smallest set of vertices that separates the two ends of a graph, the ends being the vertices with the
 * lowest and highest keys (inertial flow: Schild and Sommer, 2015).
 *
 * Disjoint paths between the ends are a bipartite matching of each vertex's exit to an entrance of itself or of a
 * neighbour. It is grown by depth-first searches (Pothen and Fan, 1990) that the keys steer.
 */
import type { Graph } from './graph.ts';

export const side = { low: 0, high: 1, separator: 2 } as const;

const between = 2;
const samples = 63;
const unreachable = 2 ** 30;

/** Work arrays for graphs up to a given size. */
export class VertexCutter {
  /** Which end each vertex belongs to, if any. */
  readonly #zone: Uint8Array;
  /** For searches from the low end, the exit matched to each entrance; then the same the other way round. */
  readonly #mates: [Int32Array, Int32Array];
  readonly #entered: Int32Array;
  readonly #path: Int32Array;
  readonly #sample = new Float64Array(samples);
  #round = 0;

  constructor(size: number) {
    this.#zone = new Uint8Array(size);
    this.#mates = [new Int32Array(size), new Int32Array(size)];
    this.#entered = new Int32Array(size);
    this.#path = new Int32Array(size + 1);
  }

  /** Puts about `share` of the vertices into each end. False if the keys do not tell the ends apart. */
  setEnds(size: number, keys: Float64Array, share: number): boolean {
    const count = Math.min(size, samples);
    const sample = this.#sample.subarray(0, count);
    for (let i = 0; i < count; i++) sample[i] = keys[Math.floor(((i + 0.5) * size) / count)];
    sample.sort();
    const rank = Math.floor(share * (count - 1));
    const [low, high] = [sample[rank], sample[count - 1 - rank]];
    const [zone, exits, entrances] = [this.#zone, ...this.#mates];
    for (let v = 0; v < size; v++) {
      zone[v] = keys[v] <= low ? side.low : keys[v] >= high ? side.high : between;
      exits[v] = entrances[v] = zone[v] === between ? v : -1;
    }
    return low < high;
  }

  /** Fills `sides` with the smallest separator that lies nearest to the end `from`. */
  cut(graph: Graph, keys: Float64Array, from: 0 | 1, sides: Uint8Array): void {
    const [zone, entered, mate] = [this.#zone, this.#entered, this.#mates[1 - from]];
    const roots: number[] = [];
    for (let v = 0; v < graph.size; v++) {
      entered[v] = zone[v] === from ? unreachable : 0;
      if (zone[v] === from && mate[v] < 0) roots.push(v);
    }
    for (
      let open = roots.filter((root) => this.#facesOut(graph, root)), before = Infinity;
      open.length < before;
    ) {
      before = open.length;
      this.#round++;
      open = open.filter((root) => !this.#augment(graph, keys, from, root));
    }
    // The last round found nothing, so it marked all that the end can still reach (Koenig's theorem).
    const round = this.#round;
    for (let v = 0; v < graph.size; v++) {
      const exitReached = mate[v] < 0 ? zone[v] === from : entered[mate[v]] === round;
      sides[v] = exitReached ? from : entered[v] >= round ? side.separator : 1 - from;
    }
  }

  #facesOut({ start, neighbours }: Graph, vertex: number): boolean {
    const zone = this.#zone;
    for (let k = start[vertex]; k < start[vertex + 1]; k++)
      if (zone[neighbours[k]] !== zone[vertex]) return true;
    return false;
  }

  #augment({ start, neighbours }: Graph, keys: Float64Array, from: number, root: number): boolean {
    const entered = this.#entered;
    const path = this.#path;
    const round = this.#round;
    const exitOf = this.#mates[from];
    const entranceOf = this.#mates[1 - from];
    const sign = 1 - 2 * from;
    path[0] = root;
    for (let depth = 0; depth >= 0;) {
      const exit = path[depth];
      let best = -1;
      let bestKey = -Infinity;
      for (let k = start[exit], end = start[exit + 1]; k < end; k++) {
        const entrance = neighbours[k];
        if (entered[entrance] >= round) continue;
        const key = exitOf[entrance] < 0 ? Infinity : sign * keys[exitOf[entrance]];
        if (key <= bestKey) continue;
        best = entrance;
        bestKey = key;
      }
      if (best < 0) {
        depth--;
        continue;
      }
      entered[best] = round;
      if (exitOf[best] >= 0) {
        path[++depth] = exitOf[best];
        continue;
      }
      for (; depth >= 0; depth--) {
        const released = entranceOf[path[depth]];
        entranceOf[path[depth]] = best;
        exitOf[best] = path[depth];
        best = released;
      }
      return true;
    }
    return false;
  }
}
