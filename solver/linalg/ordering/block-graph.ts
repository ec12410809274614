/** The graph of a pattern whose unknowns come in consecutive blocks of one size. Each link is a block of the matrix. */
import type { SparsePattern } from '../sparse.ts';
import type { Graph } from './graph.ts';

/** The neighbours of a block ascend. */
export interface BlockGraph extends Graph {
  blockSize: number;
  /** The link that runs the other way. */
  mirror: Int32Array;
  /** Which of `rowSets` holds the rows that each link occupies. Its columns are the rows of its mirror. */
  rowSetOf: Int32Array;
  /** The first is all rows. */
  rowSets: number[][];
}

/** The blocks that the rows of `block` reach, each with the rows that reach it. */
function linksOf(
  { rowStart, columns }: SparsePattern,
  blockSize: number,
  block: number,
): [number, number[]][] {
  const links = new Map<number, number[]>([[block, []]]);
  for (let row = 0; row < blockSize; row++) {
    const end = rowStart[block * blockSize + row + 1];
    for (let k = rowStart[block * blockSize + row], limit = 0; k < end;) {
      if (columns[k] < limit) throw new Error('A sparse pattern must be sorted and symmetric');
      const other = Math.floor(columns[k] / blockSize);
      const first = other * blockSize;
      limit = first + blockSize;
      if (!links.get(other)?.push(row)) links.set(other, [row]);
      if (k + blockSize <= end && columns[k + blockSize - 1] === limit - 1) k += blockSize;
      else while (k < end && columns[k] >= first && columns[k] < limit) k++;
    }
  }
  return [...links].sort(([a], [b]) => a - b);
}

function mirrorLinks({ size, start, neighbours }: Graph): Int32Array {
  const mirror = new Int32Array(neighbours.length);
  const next = start.slice();
  for (let block = 0; block < size; block++) {
    for (let link = start[block]; link < start[block + 1]; link++) {
      const other = neighbours[link];
      mirror[link] = next[other]++;
      if (mirror[link] >= start[other + 1] || neighbours[mirror[link]] !== block)
        throw new Error('A sparse pattern must be sorted and symmetric');
    }
  }
  return mirror;
}

/** Elimination can fill the whole of a diagonal block, and of a block between two that share a neighbour. */
function widenFilledLinks({ size, start, neighbours, rowSetOf }: BlockGraph): void {
  const marks = new Int32Array(size).fill(-1);
  for (let block = 0; block < size; block++) {
    for (let link = start[block]; link < start[block + 1]; link++) marks[neighbours[link]] = block;
    for (let link = start[block]; link < start[block + 1]; link++) {
      const other = neighbours[link];
      let shared = 0;
      for (let k = start[other]; k < start[other + 1]; k++) if (marks[neighbours[k]] === block) shared++;
      if (other === block || shared > 2) rowSetOf[link] = 0;
    }
  }
}

export function blockGraph(pattern: SparsePattern, blockSize: number): BlockGraph {
  const size = pattern.size / blockSize;
  if (!Number.isInteger(blockSize) || blockSize < 1 || !Number.isInteger(size)) {
    throw new RangeError(`${pattern.size} unknowns do not make blocks of ${blockSize}`);
  }
  const rowSets = [Array.from({ length: blockSize }, (_, row) => row)];
  const known = new Map<string, number>();
  const numberOf = (rows: number[]): number => {
    if (rows.length === blockSize) return 0;
    const key = String.fromCharCode(...rows);
    const number = known.get(key) ?? rowSets.push(rows) - 1;
    known.set(key, number);
    return number;
  };
  const start = new Int32Array(size + 1);
  const [neighbours, rowSetOf]: number[][] = [[], []];
  for (let block = 0; block < size; block++) {
    for (const [other, rows] of linksOf(pattern, blockSize, block)) {
      neighbours.push(other);
      rowSetOf.push(numberOf(rows));
    }
    start[block + 1] = neighbours.length;
  }
  const plain = { size, start, neighbours: new Int32Array(neighbours) };
  const graph = {
    ...plain,
    blockSize,
    mirror: mirrorLinks(plain),
    rowSetOf: new Int32Array(rowSetOf),
    rowSets,
  };
  widenFilledLinks(graph);
  return graph;
}
