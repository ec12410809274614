/**
 * Parts of equal size with light links between them, by recursive bisection. Each bisection merges vertices along
 * heavy links, cuts the coarsest graph, and refines the cut on the way back (Karypis and Kumar, 1998).
 */
import { type Graph, counting } from './graph.ts';
import { PriorityQueue } from './priority-queue.ts';

/** Here no vertex is its own neighbour. */
interface WeightedGraph extends Graph {
  weights: Float64Array;
  /** How many of the original vertices each stands for. */
  masses: Int32Array;
}

const coarsestSize = 48;
const seeds = 8;
/** The share of the whole by which a side may miss its mass. */
const imbalance = 0.015;
/** Moves that may fail to improve a cut before a pass gives up. */
const patience = 64;
const mostPasses = 6;

/** The graph among groups of vertices. Group g is `members` from `bounds[g]` on; other vertices are left out. */
function contract(
  graph: WeightedGraph,
  members: ArrayLike<number>,
  bounds: ArrayLike<number>,
): WeightedGraph {
  const size = bounds.length - 1;
  const groupOf = new Int32Array(graph.size).fill(-1);
  for (let group = 0; group < size; group++) {
    for (let i = bounds[group]; i < bounds[group + 1]; i++) groupOf[members[i]] = group;
  }
  const [start, masses] = [new Int32Array(size + 1), new Int32Array(size)];
  const room = graph.start[graph.size];
  const [neighbours, weights] = [new Int32Array(room), new Float64Array(room)];
  const linkTo = new Int32Array(size).fill(-1);
  for (let group = 0, count = 0; group < size; start[++group] = count) {
    for (let i = bounds[group]; i < bounds[group + 1]; i++) {
      masses[group] += graph.masses[members[i]];
      for (let k = graph.start[members[i]]; k < graph.start[members[i] + 1]; k++) {
        const other = groupOf[graph.neighbours[k]];
        if (other < 0 || other === group) continue;
        if (linkTo[other] < start[group]) neighbours[(linkTo[other] = count++)] = other;
        weights[linkTo[other]] += graph.weights[k];
      }
    }
  }
  return { size, start, neighbours, weights, masses };
}

/**
 * Pairs each vertex with the free neighbour to which it has the heaviest link. It stays single if that link is far
 * lighter than its heaviest, since the pair would hide a good place to cut.
 */
function matchHeavyLinks(graph: WeightedGraph, mostMass: number): { members: number[]; bounds: number[] } {
  const { size, start, neighbours, weights, masses } = graph;
  const taken = new Uint8Array(size);
  const members: number[] = [];
  const bounds = [0];
  for (let vertex = 0; vertex < size; vertex++) {
    if (taken[vertex]) continue;
    let best = -1;
    let heaviest = 0;
    for (let k = start[vertex]; k < start[vertex + 1]; k++) {
      heaviest = Math.max(heaviest, weights[k]);
      if (taken[neighbours[k]] || masses[vertex] + masses[neighbours[k]] > mostMass) continue;
      if (best < 0 || weights[k] > weights[best]) best = k;
    }
    taken[vertex] = 1;
    members.push(vertex);
    if (best >= 0 && 4 * weights[best] >= heaviest) {
      taken[neighbours[best]] = 1;
      members.push(neighbours[best]);
    }
    bounds.push(members.length);
  }
  return { members, bounds };
}

/** Two sides, of which side 1 should have the mass `target`. */
class Bisection {
  readonly sides: Uint8Array;
  readonly #graph: WeightedGraph;
  readonly #tolerance: number;
  /** What moving each vertex would add to the cut. */
  readonly #costs: Float64Array;
  #cut = 0;
  #surplus: number;

  constructor(graph: WeightedGraph, sides: Uint8Array, target: number, total: number) {
    const { size, start, neighbours, weights, masses } = (this.#graph = graph);
    this.sides = sides;
    this.#costs = new Float64Array(size);
    this.#surplus = -target;
    this.#tolerance = imbalance * total;
    for (let vertex = 0; vertex < size; vertex++) {
      this.#surplus += sides[vertex] * masses[vertex];
      this.#tolerance = Math.max(this.#tolerance, masses[vertex] / 2);
      for (let k = start[vertex]; k < start[vertex + 1]; k++) {
        const crosses = sides[neighbours[k]] !== sides[vertex];
        this.#costs[vertex] += crosses ? -weights[k] : weights[k];
        if (crosses) this.#cut += weights[k] / 2;
      }
    }
  }

  /** Infinite while the sides are out of balance. */
  get cut(): number {
    return Math.abs(this.#surplus) > this.#tolerance ? Infinity : this.#cut;
  }

  refine(): this {
    for (let pass = 0; pass < mostPasses; pass++) if (!this.#improve()) break;
    return this;
  }

  /** Moves vertices, the cheapest first, and keeps the best state met (Fiduccia and Mattheyses, 1982). */
  #improve(): boolean {
    const { size, start, neighbours } = this.#graph;
    const sides = this.sides;
    const queues = [new PriorityQueue(size), new PriorityQueue(size)];
    const moved = new Uint8Array(size);
    const offerNeighbours = (vertex: number, onlyAcross: boolean): void => {
      for (let k = start[vertex]; k < start[vertex + 1]; k++) {
        const other = neighbours[k];
        if (moved[other] || (onlyAcross && sides[other] === sides[vertex])) continue;
        queues[sides[other]].set(other, this.#costs[other]);
      }
    };
    for (let vertex = 0; vertex < size; vertex++) offerNeighbours(vertex, true);

    const moves: number[] = [];
    const unseen = [0, 0];
    let [best, kept] = [this.cut, 0];
    while (best === Infinity || moves.length < kept + patience) {
      const balanced = this.cut < Infinity;
      const from = Number(balanced ? queues[1].lowestKey < queues[0].lowestKey : this.#surplus > 0);
      // With no vertex left on the border, as when a component is used up, any other will do.
      while (unseen[from] < size && (moved[unseen[from]] || sides[unseen[from]] !== from)) unseen[from]++;
      const vertex = queues[from].length > 0 ? queues[from].pop() : unseen[from];
      if (vertex === size) break;
      this.#move(vertex);
      moved[vertex] = 1;
      moves.push(vertex);
      offerNeighbours(vertex, false);
      if (this.cut < best) [best, kept] = [this.cut, moves.length];
    }
    for (const vertex of moves.slice(kept)) this.#move(vertex);
    return kept > 0;
  }

  #move(vertex: number): void {
    const { start, neighbours, weights, masses } = this.#graph;
    const side = (this.sides[vertex] ^= 1);
    this.#surplus += (2 * side - 1) * masses[vertex];
    this.#cut += this.#costs[vertex];
    this.#costs[vertex] *= -1;
    for (let k = start[vertex]; k < start[vertex + 1]; k++) {
      this.#costs[neighbours[k]] += (this.sides[neighbours[k]] === side ? 2 : -2) * weights[k];
    }
  }
}

function bisect(graph: WeightedGraph, target: number, total: number): Uint8Array {
  const { members, bounds } = matchHeavyLinks(graph, (3 * total) / coarsestSize);
  const sides = new Uint8Array(graph.size);
  if (graph.size > coarsestSize && bounds.length < 0.95 * graph.size) {
    bisect(contract(graph, members, bounds), target, total).forEach((side, group) => {
      for (let i = bounds[group]; i < bounds[group + 1]; i++) sides[members[i]] = side;
    });
    return new Bisection(graph, sides, target, total).refine().sides;
  }
  const grown = Array.from({ length: seeds }, (_, seed) =>
    new Bisection(graph, sides.with(Math.floor((seed * graph.size) / seeds), 1), target, total).refine(),
  );
  return grown.reduce((best, other) => (other.cut < best.cut ? other : best)).sides;
}

/** The vertices of each of `count` parts. `weights` must be finite, and the same on a link and its mirror. */
export function partition(graph: Graph, weights: Float64Array, count: number): Int32Array[] {
  const whole = { ...graph, weights, masses: new Int32Array(graph.size).fill(1) };
  const divide = (vertices: Int32Array, parts: number): Int32Array[] => {
    const { length } = vertices;
    if (parts === 1 || length === 0) return Array.from({ length: parts }, () => vertices);
    const second = parts >> 1;
    const sides = bisect(contract(whole, vertices, counting(length + 1)), (length * second) / parts, length);
    const on = (side: number): Int32Array => vertices.filter((_, i) => sides[i] === side);
    return [...divide(on(0), parts - second), ...divide(on(1), second)];
  };
  return divide(counting(graph.size), count);
}
