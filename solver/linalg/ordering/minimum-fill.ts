/**
 * The order within a small subdomain: always the vertex whose elimination adds the fewest edges (Tinney and
 * Walker, 1967), counting those to the separators around it (Pellegrini, Roman and Amestoy, 2000).
 */
import type { Graph } from './graph.ts';

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Sets of neighbours as rows of bits: the subdomain's vertices first, then those around it. */
class EliminationGraph {
  readonly #inner: number;
  readonly #words: number;
  readonly #bits: Int32Array;

  constructor({ start, neighbours }: Graph, vertices: Int32Array, local: Int32Array) {
    const all = Array.from(vertices);
    all.forEach((vertex, i) => (local[vertex] = i));
    for (let i = 0; i < vertices.length; i++) {
      for (let k = start[all[i]]; k < start[all[i] + 1]; k++) {
        if (local[neighbours[k]] < 0) local[neighbours[k]] = all.push(neighbours[k]) - 1;
      }
    }
    this.#inner = vertices.length;
    const words = (this.#words = (all.length + 31) >> 5);
    const bits = (this.#bits = new Int32Array(all.length * words));
    for (let i = 0; i < all.length; i++) {
      for (let k = start[all[i]]; k < start[all[i] + 1]; k++) {
        const j = local[neighbours[k]];
        if (j >= 0) bits[i * words + (j >> 5)] |= 1 << j;
      }
    }
    for (const vertex of all) local[vertex] = -1;
  }

  /** Twice the number of edges that eliminating `vertex` would add. */
  fill(vertex: number): number {
    const bits = this.#bits;
    const words = this.#words;
    const own = vertex * words;
    let missing = 0;
    for (let word = 0; word < words; word++) {
      for (let rest = bits[own + word]; rest !== 0; rest &= rest - 1) {
        const other = (32 * word + 31 - Math.clz32(rest & -rest)) * words;
        for (let w = 0; w < words; w++) missing += bitCount(bits[own + w] & ~bits[other + w]);
      }
    }
    return missing;
  }

  /** Joins the neighbours of `vertex` to each other, and renews the `fills` of the inner ones. */
  eliminate(vertex: number, fills: Int32Array): void {
    const bits = this.#bits;
    const words = this.#words;
    const own = vertex * words;
    const changed: number[] = [];
    bits[own + (vertex >> 5)] &= ~(1 << vertex);
    for (let word = 0; word < words; word++) {
      for (let rest = bits[own + word]; rest !== 0; rest &= rest - 1) {
        const other = 32 * word + 31 - Math.clz32(rest & -rest);
        for (let w = 0; w < words; w++) bits[other * words + w] |= bits[own + w];
        bits[other * words + (vertex >> 5)] &= ~(1 << vertex);
        if (other < this.#inner) changed.push(other);
      }
    }
    for (const other of changed) fills[other] = this.fill(other);
    fills[vertex] = -1;
  }
}

/** Reorders `vertices` in place. `local` is all -1, before and after. */
export function orderByMinimumFill(graph: Graph, vertices: Int32Array, local: Int32Array): void {
  if (vertices.length < 2) return;
  const remaining = new EliminationGraph(graph, vertices, local);
  const given = vertices.slice();
  const fills = given.map((_, i) => remaining.fill(i));
  for (let step = 0; step < given.length; step++) {
    let best = -1;
    for (let i = 0; i < fills.length; i++)
      if (fills[i] >= 0 && (best < 0 || fills[i] < fills[best])) best = i;
    vertices[step] = given[best];
    remaining.eliminate(best, fills);
  }
}
