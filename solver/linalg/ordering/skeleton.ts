/**
 * Orders the nodes by dissecting only their skeleton. A node is covered by another whose neighbours include all
 * of its own, as the nodes on an edge are by its two ends; the skeleton is the nodes that nothing covers. A
 * covered node is eliminated with the first node that covers it, where it causes no fill of its own.
 *
 * On quadratic elements this leaves a quarter of the nodes, and separators that run along edges. It also puts
 * each pressure after the velocities on all edges that meet at it. Those determine it, since the velocity along
 * an edge tests the difference of the pressures at its ends, so the pivot blocks of a saddle point are regular.
 */
import { type Positions, dissectionOrder } from './dissection.ts';
import { type Graph, counting, subgraph } from './graph.ts';
import type { NodeGraph } from './node-graph.ts';

/** Consecutive groups of nodes, each eliminated together. */
export interface Groups {
  count: number;
  start: Int32Array;
  nodes: Int32Array;
}

const kind = { skeleton: 0, covered: 1, dense: 2, grouped: 3 } as const;
/** A node with this many times the average number of neighbours, such as a global constraint, goes last. */
const denseRatio = 20;

/** Changes to `to` the kind of the nodes of kind `from` that `node` covers, and appends them to `found`. */
function collectCovered(
  { start, neighbours }: Graph,
  node: number,
  marks: Int32Array,
  kinds: Uint8Array,
  from: number,
  found: Int32Array,
  count: number,
): number {
  const first = start[node];
  const last = start[node + 1];
  for (let k = first; k < last; k++) marks[neighbours[k]] = node;
  for (let k = first; k < last; k++) {
    const other = neighbours[k];
    const end = start[other + 1];
    let at = start[other];
    if (kinds[other] !== from || other === node || end - at > last - first) continue;
    while (at < end && marks[neighbours[at]] === node) at++;
    if (at < end) continue;
    kinds[other] = from === kind.skeleton ? kind.covered : kind.grouped;
    found[count++] = other;
  }
  return count;
}

function classify(graph: Graph, marks: Int32Array, scratch: Int32Array): Uint8Array {
  const { size, start } = graph;
  const kinds = new Uint8Array(size);
  const average = start[size] / size;
  for (let node = 0; node < size; node++) {
    if (start[node + 1] - start[node] > denseRatio * average) kinds[node] = kind.dense;
  }
  // Nodes with many neighbours go first, since they cover most of the others, which are then skipped.
  for (const many of [true, false]) {
    for (let node = 0; node < size; node++) {
      if (kinds[node] !== kind.skeleton || start[node + 1] - start[node] > average !== many) continue;
      collectCovered(graph, node, marks, kinds, kind.skeleton, scratch, 0);
    }
  }
  return kinds;
}

function positionsOf(
  nodes: Int32Array,
  first: Int32Array,
  { coordinates, dimension }: Positions,
): Positions | undefined {
  const chosen = new Float64Array(nodes.length * dimension);
  for (let i = 0; i < nodes.length; i++) {
    for (let axis = 0; axis < dimension; axis++) {
      chosen[i * dimension + axis] = coordinates[first[nodes[i]] * dimension + axis];
    }
  }
  return chosen.every(Number.isFinite) ? { coordinates: chosen, dimension } : undefined;
}

/** `positions` has a point for each unknown. */
export function orderNodes(graph: NodeGraph, positions?: Positions): Groups {
  const nodes = new Int32Array(graph.size);
  const marks = new Int32Array(graph.size).fill(-1);
  const kinds = classify(graph, marks, nodes);
  const all = counting(graph.size);
  const skeleton = all.filter((node) => kinds[node] === kind.skeleton);
  const order = dissectionOrder(
    subgraph(graph, skeleton, marks.fill(-1)),
    positions && positionsOf(skeleton, graph.first, positions),
  );
  const start = new Int32Array(graph.size + 1);
  let count = 0;
  const addGroup = (leader: number): void => {
    const end = collectCovered(graph, leader, marks, kinds, kind.covered, nodes, start[count]);
    nodes[end] = leader;
    start[++count] = end + 1;
  };
  order.forEach((vertex) => addGroup(skeleton[vertex]));
  all.filter((node) => kinds[node] === kind.dense).forEach(addGroup);
  return { count, start, nodes };
}
