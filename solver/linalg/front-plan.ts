/** Writes what the kernels need to know about each front into the heap, as kernels/front.ts declares it. */
import type { Arena } from './heap.ts';
import { type FrontTree, groupOfNodes } from './ordering/front-tree.ts';
import type { NodeGraph } from './ordering/node-graph.ts';
import { factorLength } from './panels.ts';
import type { SparsePattern } from './sparse.ts';

const field = {
  pivots: 0,
  border: 1,
  unknowns: 2,
  positions: 3,
  split: 4,
  firstChild: 5,
  nextSibling: 6,
  couplings: 7,
  couplingsEnd: 8,
  factorOffset: 9,
  pivotOffset: 10,
  updatePlace: 11,
  rowsPlace: 12,
};
const frontWords = 13;
const couplingWords = 6;

export interface FrontPlan {
  fronts: Int32Array;
  /** Where each diagonal entry is among the values. */
  diagonal: Int32Array;
  /** The numbers in either factor. */
  factorLength: number;
}

function offsets(count: number, length: (index: number) => number): Float64Array {
  const sums = new Float64Array(count + 1);
  for (let i = 0; i < count; i++) sums[i + 1] = sums[i] + length(i);
  return sums;
}

/** Lists the unknowns of each front from its `starts` on. Both pivots and border are in the order of elimination. */
function listUnknowns(graph: NodeGraph, tree: FrontTree, starts: Float64Array, unknowns: Int32Array): void {
  const { start, neighbours, first } = graph;
  const { parent, pivots } = tree;
  const frontOf = groupOfNodes(tree);
  const nextPivot = new Int32Array(starts);
  const nextBorder = pivots.map((count, front) => nextPivot[front] + count);
  const marks = new Int32Array(tree.count).fill(-1);
  tree.nodes.forEach((node) => {
    const own = frontOf[node];
    const from = first[node];
    const to = first[node + 1];
    for (let unknown = from; unknown < to; unknown++) unknowns[nextPivot[own]++] = unknown;
    for (let k = start[node], end = start[node + 1]; k < end; k++) {
      for (let front = frontOf[neighbours[k]]; front < own && marks[front] !== node; front = parent[front]) {
        marks[front] = node;
        for (let unknown = from; unknown < to; unknown++) unknowns[nextBorder[front]++] = unknown;
      }
    }
  });
}

/** For each edge of the graph, where the mirrored block starts among the values. */
function mirrorSources(
  { size, start, neighbours, first }: NodeGraph,
  { rowStart, columns }: SparsePattern,
): Int32Array {
  const sources = new Int32Array(start[size]);
  const next = first.subarray(0, size).map((row) => rowStart[row]);
  const mirror = (node: number): void => {
    let diagonal = false;
    for (let k = start[node], end = start[node + 1]; k < end; k++) {
      const other = neighbours[k];
      sources[k] = next[other];
      next[other] += first[node + 1] - first[node];
      diagonal ||= other === node;
      if (columns[sources[k]] !== first[node])
        throw new Error('A sparse pattern must be sorted and symmetric');
    }
    if (!diagonal) throw new Error('A sparse pattern must hold its diagonal');
  };
  for (let node = 0; node < size; node++) mirror(node);
  return sources;
}

class CouplingWriter {
  readonly diagonal: Int32Array;
  readonly #graph: NodeGraph;
  readonly #rowStart: Int32Array;
  readonly #mirrors: Int32Array;
  readonly #words: Int32Array;
  readonly #done: Uint8Array;
  #end = 0;

  constructor(pattern: SparsePattern, graph: NodeGraph, arena: Arena) {
    this.#graph = graph;
    this.#rowStart = pattern.rowStart;
    this.#mirrors = mirrorSources(graph, pattern);
    this.#words = arena.i32((couplingWords * (graph.start[graph.size] + graph.size)) / 2, false);
    this.#done = new Uint8Array(graph.size);
    this.diagonal = arena.i32(pattern.size, false);
  }

  get address(): number {
    return this.#words.byteOffset + 4 * this.#end;
  }

  /** Writes the couplings of `node` that are not yet written. `local` gives each unknown's place in the front. */
  write(node: number, local: Int32Array): void {
    const { start, neighbours, first } = this.#graph;
    const rowStart = this.#rowStart;
    const words = this.#words;
    const row = first[node];
    const height = first[node + 1] - row;
    const stride = rowStart[row + 1] - rowStart[row];
    for (let k = start[node], source = rowStart[row], width; k < start[node + 1]; k++, source += width) {
      const other = neighbours[k];
      const column = first[other];
      width = first[other + 1] - column;
      if (this.#done[other]) continue;
      if (other === node) for (let i = 0; i < height; i++) this.diagonal[row + i] = source + i * (stride + 1);
      const at = this.#end;
      words[at] = source;
      words[at + 1] = stride;
      words[at + 2] = this.#mirrors[k];
      words[at + 3] = rowStart[column + 1] - rowStart[column];
      words[at + 4] = local[row] | (local[column] << 16);
      words[at + 5] = height | (width << 16);
      this.#end += couplingWords;
    }
    this.#done[node] = 1;
  }
}

/** Finds a child's border in its parent, and returns how much of it is among the parent's pivots. */
function locate(
  border: Int32Array,
  local: Int32Array,
  pivots: number,
  positions: Int32Array,
  at: number,
): number {
  let split = 0;
  for (let i = 0; i < border.length; i++) {
    const position = local[border[i]];
    if (position < pivots) split++;
    positions[at + i] = position < pivots ? position : position - pivots;
  }
  return split;
}

export function planFronts(
  pattern: SparsePattern,
  graph: NodeGraph,
  tree: FrontTree,
  places: { updates: Int32Array; rows: Int32Array },
  arena: Arena,
): FrontPlan {
  const { count, parent, pivots, border } = tree;
  const starts = offsets(count, (front) => pivots[front] + border[front]);
  const borderStarts = offsets(count, (front) => border[front]);
  const factorStarts = offsets(count, (front) => factorLength(pivots[front], border[front]));
  const couplings = new CouplingWriter(pattern, graph, arena);
  const fronts = arena.i32(frontWords * count);
  const unknowns = arena.i32(starts[count], false);
  const positions = arena.i32(borderStarts[count], false);
  listUnknowns(graph, tree, starts, unknowns);

  const local = new Int32Array(pattern.size);
  const waiting: number[] = [];
  const writeFront = (front: number): void => {
    const at = frontWords * front;
    for (let from = starts[front], k = from; k < starts[front + 1]; k++) local[unknowns[k]] = k - from;
    fronts[at + field.pivots] = pivots[front];
    fronts[at + field.border] = border[front];
    fronts[at + field.unknowns] = unknowns.byteOffset + 4 * starts[front];
    fronts[at + field.positions] = positions.byteOffset + 4 * borderStarts[front];
    fronts[at + field.factorOffset] = factorStarts[front];
    fronts[at + field.pivotOffset] = starts[front] - borderStarts[front];
    fronts[at + field.updatePlace] = places.updates[front];
    fronts[at + field.rowsPlace] = places.rows[front];
    fronts[at + field.couplings] = couplings.address;
    for (let k = tree.start[front]; k < tree.start[front + 1]; k++) couplings.write(tree.nodes[k], local);
    fronts[at + field.couplingsEnd] = couplings.address;
    for (; waiting.length > 0 && parent[waiting[waiting.length - 1]] === front; waiting.pop()) {
      const child = waiting[waiting.length - 1];
      const passed = unknowns.subarray(starts[child] + pivots[child], starts[child + 1]);
      fronts[frontWords * child + field.split] = locate(
        passed,
        local,
        pivots[front],
        positions,
        borderStarts[child],
      );
      fronts[frontWords * child + field.nextSibling] = fronts[at + field.firstChild];
      fronts[at + field.firstChild] = fronts.byteOffset + 4 * frontWords * child;
    }
    waiting.push(front);
  };
  for (let front = 0; front < count; front++) writeFront(front);
  return { fronts, diagonal: couplings.diagonal, factorLength: factorStarts[count] };
}
