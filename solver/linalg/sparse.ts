/** Sparse matrices in compressed rows, and their products. */
import { Arena, inHeap } from './heap.ts';
import { kernels } from './runtime.ts';
import { requireShape, staged, stagedResult } from './staging.ts';
import { claim, defineTask } from './threads.ts';

/** In the heap, structurally symmetric, with every diagonal entry present and the columns of a row ascending. */
export interface SparsePattern {
  size: number;
  rowStart: Int32Array;
  columns: Int32Array;
}

export interface SparseMatrix {
  pattern: SparsePattern;
  values: Float64Array;
}

/** The row starts, columns and values of a matrix, as kernels take them. */
export type SparseAddresses = [number, number, number];

interface Product {
  operands: [...SparseAddresses, x: number, y: number, width: number];
  size: number;
  transposed: boolean;
}

const { sparseProduct, sparseTransposedProduct } = kernels as Record<
  'sparseProduct' | 'sparseTransposedProduct',
  (...addressesAndSizes: number[]) => void
>;

const shareRows = 2048;
/** The entries from which a pass over a matrix gains from threads. */
export const parallelEntries = 200_000;

/** Inside a task: calls `visit` for ranges of rows that no other thread takes. */
export function shareRowsOut(size: number, visit: (first: number, last: number) => void): void {
  for (let first = shareRows * claim(); first < size; first = shareRows * claim()) {
    visit(first, Math.min(size, first + shareRows));
  }
}

export function sparseAddresses({ pattern, values }: SparseMatrix, arena: Arena): SparseAddresses {
  requireShape(values, pattern.rowStart[pattern.size], 1);
  const address = (indices: Int32Array): number =>
    (inHeap(indices) ? indices : arena.copyI32(indices)).byteOffset;
  return [address(pattern.rowStart), address(pattern.columns), staged(values, arena).byteOffset];
}

const runProduct = defineTask<Product>(
  'sparse.multiply',
  ({ operands, size, transposed }, thread, threads) => {
    if (!transposed) return shareRowsOut(size, (first, last) => sparseProduct(...operands, first, last));
    const bound = (share: number): number => Math.floor((size * share) / threads);
    sparseTransposedProduct(...operands, bound(thread), bound(thread + 1), size);
  },
);

/** y = A x, or A^T x. Both are row-major with `columns` columns, and must not overlap. */
export function multiplySparse(
  a: SparseMatrix,
  x: Float64Array,
  y: Float64Array,
  { transposed = false, columns = 1 }: { transposed?: boolean; columns?: number } = {},
): void {
  const { size, rowStart } = a.pattern;
  requireShape(x, size, columns);
  requireShape(y, size, columns);
  if (columns === 0) return;
  using arena = new Arena();
  const [from, to] = [staged(x, arena).byteOffset, stagedResult(y, arena).byteOffset];
  runProduct(
    { operands: [...sparseAddresses(a, arena), from, to, columns], size, transposed },
    rowStart[size] * columns > parallelEntries,
  );
}
