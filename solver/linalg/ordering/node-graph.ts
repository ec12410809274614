/** The graph of a pattern's nodes: runs of consecutive unknowns whose rows have the same columns (Ashcraft, 1995). */
import { type SparsePattern, equalRows } from '../sparse.ts';
import type { Graph } from './graph.ts';

export interface NodeGraph extends Graph {
  /** The first unknown of each node, and then the number of unknowns. */
  first: Int32Array;
}

export function nodeGraph(pattern: SparsePattern, first = equalRows(pattern, pattern.size)): NodeGraph {
  const { rowStart, columns } = pattern;
  const size = first.length - 1;
  const nodeOf = new Int32Array(pattern.size);
  let room = 0;
  for (let node = 0; node < size; node++) {
    for (let row = first[node]; row < first[node + 1]; row++) nodeOf[row] = node;
    room += rowStart[first[node] + 1] - rowStart[first[node]];
  }

  const graph = { size, first, start: new Int32Array(size + 1), neighbours: new Int32Array(room) };
  const listNeighbours = (node: number): void => {
    let count = graph.start[node];
    for (let k = rowStart[first[node]], end = rowStart[first[node] + 1]; k < end;) {
      const other = nodeOf[columns[k]];
      graph.neighbours[count++] = other;
      k += first[other + 1] - first[other];
    }
    graph.start[node + 1] = count;
  };
  for (let node = 0; node < size; node++) listNeighbours(node);
  return graph;
}
