/** What the levels of multigrid are made of. */
import type { Arena } from '../heap.ts';
import type { SparseMatrix } from '../sparse.ts';

/** Where the unknowns of continuous elements sit. Those of one node are consecutive, and have rows of one pattern. */
export interface Nodes {
  readonly dimension: number;
  /** One scalar; a displacement; or a velocity, and then a pressure on the vertices alone. */
  readonly kind: 'scalar' | 'solid' | 'flow';
  readonly nodeOf: Int32Array;
  readonly componentOf: Uint8Array;
  /** The nodes from here on are the middles of edges. */
  readonly vertexCount: number;
  /** The two vertices of each of those. */
  readonly ends: Int32Array;
  readonly coordinates: Float64Array;
}

export const blockSize = ({ kind, dimension }: Nodes): number =>
  ({ scalar: 1, solid: dimension, flow: dimension + 1 })[kind];

/** The unknowns of a level, in blocks of one size. A block may have slots with no unknown. */
export interface Numbering {
  /** The first unknown of each point, and then their number. A point is a node or an aggregate. */
  readonly points: Int32Array;
  /** For each unknown, four times its block plus its row there. In the heap. */
  readonly slots: Int32Array;
  readonly blocks: number;
}

export interface Level extends Numbering {
  readonly matrix: SparseMatrix;
}

/** A sparse matrix of any shape, in the heap. */
export interface Rows {
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

export const rowsOfMatrix = ({ pattern: { rowStart, columns }, values }: SparseMatrix): Rows => ({
  rowStart,
  columns,
  values,
});

export function transposeRows({ rowStart, columns, values }: Rows, width: number, arena: Arena): Rows {
  const result = {
    rowStart: arena.i32(width + 1),
    columns: arena.i32(columns.length, false),
    values: arena.f64(columns.length, false),
  };
  for (let k = 0; k < columns.length; k++) result.rowStart[columns[k] + 1]++;
  for (let j = 0; j < width; j++) result.rowStart[j + 1] += result.rowStart[j];
  const next = result.rowStart.slice();
  for (let i = 0; i + 1 < rowStart.length; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const at = next[columns[k]]++;
      result.columns[at] = i;
      result.values[at] = values[k];
    }
  }
  return result;
}
