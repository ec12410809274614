/** Nested dissection (George, 1973), with the best of several minimum cuts as each separator. */
import { Arena } from '../heap.ts';
import { claim, defineTask, threadCount } from '../threads.ts';
import { type Graph, counting, spread, subgraph } from './graph.ts';
import { orderByMinimumFill } from './minimum-fill.ts';
import { VertexCutter, side } from './vertex-cut.ts';

export interface Positions {
  /** Point after point. */
  coordinates: Float64Array;
  dimension: number;
}

const leafSize = 48;
/** The share of a subdomain that is sure to be on each side of its separator. */
const endShare = 0.3;
/** Only the separators of subdomains above this share of the whole repay a search among more cuts. */
const largeShare = 1 / 20;

class Dissection {
  readonly #graph: Graph;
  readonly #positions: Positions | undefined;
  readonly #local: Int32Array;
  readonly #cutter: VertexCutter;
  readonly #queue: Int32Array;
  readonly #distances: [Int32Array, Int32Array];
  readonly #keys: Float64Array;
  #trial: Uint8Array;
  #best: Uint8Array;
  #bestCost = Infinity;

  constructor(graph: Graph, positions: Positions | undefined) {
    const { size } = (this.#graph = graph);
    this.#positions = positions;
    this.#local = new Int32Array(size).fill(-1);
    this.#cutter = new VertexCutter(size);
    this.#queue = new Int32Array(size);
    this.#distances = [new Int32Array(size), new Int32Array(size)];
    this.#keys = new Float64Array(size);
    this.#trial = new Uint8Array(size);
    this.#best = new Uint8Array(size);
  }

  /** Reorders `vertices` in place, and returns the stretches of them that are still to be ordered. */
  divide(vertices: Int32Array): Int32Array[] {
    if (vertices.length <= leafSize) {
      orderByMinimumFill(this.#graph, vertices, this.#local);
      return [];
    }
    const graph = subgraph(this.#graph, vertices, this.#local);
    const components = this.#separateComponents(graph, vertices);
    if (components.length > 1) return components;

    this.#bestCost = Infinity;
    this.#cutBetweenPoles(graph, this.#queue[graph.size - 1]);
    if (this.#positions) this.#cutBetweenPoles(graph, this.#endOfSeparator(graph));
    if (graph.size > largeShare * this.#graph.size) this.#cutAcrossSpace(graph, vertices);
    const given = vertices.slice();
    const parts: Int32Array[] = [];
    let end = 0;
    for (const wanted of [side.low, side.high, side.separator]) {
      const begin = end;
      for (let v = 0; v < given.length; v++) if (this.#best[v] === wanted) vertices[end++] = given[v];
      if (wanted !== side.separator) parts.push(vertices.subarray(begin, end));
    }
    return parts;
  }

  #separateComponents(graph: Graph, vertices: Int32Array): Int32Array[] {
    const distance = this.#distances[0].fill(-1, 0, graph.size);
    const components: Int32Array[] = [];
    for (let root = 0, end = 0; end < graph.size; root++) {
      if (distance[root] >= 0) continue;
      components.push(vertices.subarray(end, (end = spread(graph, root, distance, this.#queue, end))));
    }
    if (components.length > 1) vertices.set(this.#queue.slice(0, graph.size).map((v) => vertices[v]));
    return components;
  }

  /** Distances in the graph follow the grading of a mesh, which straight cuts do not. */
  #cutBetweenPoles(graph: Graph, pole: number): void {
    const [near, far] = this.#distances;
    const [keys, size] = [this.#keys, graph.size];
    spread(graph, pole, near.fill(-1, 0, size), this.#queue);
    spread(graph, this.#queue[size - 1], far.fill(-1, 0, size), this.#queue);
    // The fraction makes the keys distinct, so that there are always two ends.
    for (let v = 0; v < size; v++) keys[v] = near[v] - far[v] + v / size;
    this.#tryKeys(graph);
  }

  #endOfSeparator(graph: Graph): number {
    spread(
      graph,
      this.#best.indexOf(side.separator),
      this.#distances[0].fill(-1, 0, graph.size),
      this.#queue,
    );
    let at = graph.size - 1;
    while (this.#best[this.#queue[at]] !== side.separator) at--;
    return this.#queue[at];
  }

  #cutAcrossSpace(graph: Graph, vertices: Int32Array): void {
    if (!this.#positions) return;
    const { coordinates, dimension } = this.#positions;
    const keys = this.#keys;
    for (let axis = 0; axis < dimension; axis++) {
      for (let other = 0; other < dimension; other++) {
        const sign = Math.sign(other - axis);
        for (let v = 0; v < graph.size; v++) {
          keys[v] =
            coordinates[dimension * vertices[v] + axis] + sign * coordinates[dimension * vertices[v] + other];
        }
        this.#tryKeys(graph);
      }
    }
  }

  #tryKeys(graph: Graph): void {
    if (!this.#cutter.setEnds(graph.size, this.#keys, endShare)) return;
    for (const from of [side.low, side.high]) {
      const sides = this.#trial;
      this.#cutter.cut(graph, this.#keys, from, sides);
      const counts = [0, 0, 0];
      for (let v = 0; v < graph.size; v++) counts[sides[v]]++;
      const cost = counts[side.separator] / ((counts[side.low] + 1) * (counts[side.high] + 1));
      if (cost >= this.#bestCost) continue;
      [this.#trial, this.#best, this.#bestCost] = [this.#best, sides, cost];
    }
  }
}

interface Round {
  readonly graph: Graph;
  readonly positions: Positions | undefined;
  readonly order: Int32Array;
  /** The start and length of each stretch of the order that is to be divided. */
  readonly parts: readonly (readonly [number, number])[];
  /** If given, each is divided once, and the length of each new part is written at its start. */
  readonly lengths?: Int32Array;
}

const divideParts = defineTask<Round>('dissect', ({ graph, positions, order, parts, lengths }) => {
  let dissection: Dissection | undefined;
  for (let job = claim(); job < parts.length; job = claim()) {
    dissection ??= new Dissection(graph, positions);
    const waiting = [order.subarray(parts[job][0], parts[job][0] + parts[job][1])];
    for (let vertices; (vertices = waiting.pop());) {
      for (const part of dissection.divide(vertices)) {
        if (!lengths) waiting.push(part);
        else if (part.length > 0) lengths[(part.byteOffset - order.byteOffset) / 4] = part.length;
      }
    }
  }
});

/** Below this, another thread would spend longer warming up than working. */
const parallelSize = 4000;
/** So many levels give enough parts to keep the threads evenly busy. */
const sharedLevels = 4;

/** The vertices in the order of their elimination. With positions, which must be finite, it tries several cuts for each separator. */
export function dissectionOrder({ size, start, neighbours }: Graph, points?: Positions): Int32Array {
  using arena = new Arena();
  const parallel = size >= parallelSize && threadCount() > 1;
  const shared = (array: Int32Array): Int32Array => (parallel ? arena.copyI32(array) : array);
  const graph = { size, start: shared(start), neighbours: shared(neighbours) };
  const positions =
    parallel && points ? { ...points, coordinates: arena.copyF64(points.coordinates) } : points;
  const [order, lengths] = [counting(size), new Int32Array(size)].map(shared);
  let parts: [number, number][] = [[0, size]];
  for (let level = 0; parallel && level < sharedLevels; level++) {
    divideParts({ graph, positions, order, parts, lengths: lengths.fill(0) }, parts.length > 1);
    parts = [];
    for (let at = 0; at < size; at++) if (lengths[at] > 0) parts.push([at, lengths[at]]);
    parts.sort((a, b) => b[1] - a[1]);
  }
  divideParts({ graph, positions, order, parts }, parallel);
  return order.slice();
}
