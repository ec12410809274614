/** Sparse matrices in compressed rows, and their products. */
import { Arena, inHeap } from './heap.ts';
import { record } from './panels.ts';
import { kernels } from './runtime.ts';
import { requireShape, staged, stagedResult } from './staging.ts';
import { claim, defineTask } from './threads.ts';

/**
 * In the heap, structurally symmetric, with every diagonal entry present and the columns of a row ascending. It
 * must not change once it has been used.
 */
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
  /** The address of a Product of kernels/sparse.ts. */
  operands: number;
  size: number;
  bandCount: number;
  transposed: boolean;
}

const { findRuns, sparseProduct, sparseTransposedProduct } = kernels as Record<
  'findRuns' | 'sparseProduct' | 'sparseTransposedProduct',
  (...addressesAndSizes: number[]) => number
>;

const bandRows = 4;
const bandsOf = new WeakMap<SparsePattern, Int32Array>();
const shareRows = 1024;
/** The entries from which a pass over a matrix gains from threads. */
export const parallelEntries = 200_000;

/** Inside a task: calls `visit` for ranges of rows that no other thread takes. */
export function shareRowsOut(size: number, visit: (first: number, last: number) => void): void {
  for (let first = shareRows * claim(); first < size; first = shareRows * claim()) {
    visit(first, Math.min(size, first + shareRows));
  }
}

const addressOf = (indices: Int32Array, arena: Arena): number =>
  (inHeap(indices) ? indices : arena.copyI32(indices)).byteOffset;

export function sparseAddresses({ pattern, values }: SparseMatrix, arena: Arena): SparseAddresses {
  requireShape(values, pattern.rowStart[pattern.size], 1);
  return [
    addressOf(pattern.rowStart, arena),
    addressOf(pattern.columns, arena),
    staged(values, arena).byteOffset,
  ];
}

/** The first row of each run of at most `longest` rows that have the same columns, and then the number of rows. */
export function equalRows({ size, rowStart, columns }: SparsePattern, longest: number): Int32Array {
  using arena = new Arena();
  const firsts = arena.i32(size + 1, false);
  const count = findRuns(
    addressOf(rowStart, arena),
    addressOf(columns, arena),
    size,
    longest,
    firsts.byteOffset,
  );
  return firsts.slice(0, count + 1);
}

const runProduct = defineTask<Product>(
  'sparse.multiply',
  ({ operands, size, bandCount, transposed }, thread, threads) => {
    if (!transposed) return shareRowsOut(bandCount, (first, last) => sparseProduct(operands, first, last));
    const bound = (share: number): number => Math.floor((size * share) / threads);
    sparseTransposedProduct(operands, bound(thread), bound(thread + 1));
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
  const bands = bandsOf.get(a.pattern) ?? equalRows(a.pattern, bandRows);
  bandsOf.set(a.pattern, bands);
  const bandCount = bands.length - 1;
  const [starts, indices, values] = sparseAddresses(a, arena);
  const operands = record(arena, {
    starts,
    indices,
    values,
    bands: arena.copyI32(bands),
    bandCount,
    x: staged(x, arena),
    y: stagedResult(y, arena),
    columns,
  }).byteOffset;
  runProduct({ operands, size, bandCount, transposed }, rowStart[size] * columns > parallelEntries);
}
