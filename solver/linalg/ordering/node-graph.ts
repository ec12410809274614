/** The graph of a pattern's nodes: runs of consecutive unknowns whose rows have the same columns (Ashcraft, 1995). */
import type { SparsePattern } from '../sparse.ts';
import type { Graph } from './graph.ts';

export interface NodeGraph extends Graph {
  /** The first unknown of each node, and then the number of unknowns. */
  first: Int32Array;
}

function repeatsPreviousRow(rowStart: Int32Array, columns: Int32Array, row: number): boolean {
  const [start, end] = [rowStart[row], rowStart[row + 1]];
  const length = end - start;
  if (row === 0 || start - rowStart[row - 1] !== length) return false;
  for (let k = start; k < end; k++) if (columns[k] !== columns[k - length]) return false;
  return true;
}

export function nodeGraph({ size: unknowns, rowStart, columns }: SparsePattern): NodeGraph {
  const nodeOf = new Int32Array(unknowns);
  const first = new Int32Array(unknowns + 1);
  let size = 0;
  let room = 0;
  for (let row = 0; row < unknowns; row++) {
    if (!repeatsPreviousRow(rowStart, columns, row)) {
      first[size++] = row;
      room += rowStart[row + 1] - rowStart[row];
    }
    nodeOf[row] = size - 1;
  }
  first[size] = unknowns;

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
