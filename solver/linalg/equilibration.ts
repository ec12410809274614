/** The sizes of rows and columns by which pivots are judged. kernels/scaling.ts gives the rule. */
import { type Arena, memory } from './heap.ts';
import { kernels } from './runtime.ts';
import { type SparseAddresses, shareRowsOut } from './sparse.ts';
import { barrier, defineTask, threadCount } from './threads.ts';

export interface Equilibration {
  rowScales: Float64Array;
  columnSizes: Float64Array;
}

interface Measurement {
  matrix: SparseAddresses;
  size: number;
  diagonal: number;
  primal: number;
  rowScales: number;
  /** One array for each thread; the first takes the result. */
  columnSizes: number;
  failed: number;
}

const { markPrimal, measureRows, raiseTo } = kernels as Record<
  'markPrimal' | 'measureRows' | 'raiseTo',
  (...addressesAndSizes: number[]) => number
>;

const measure = defineTask<Measurement>('sparse.equilibrate', (measurement, thread, threads) => {
  const { matrix, size, diagonal, primal, rowScales, columnSizes, failed } = measurement;
  const sizesOf = (owner: number): number => columnSizes + 8 * size * owner;
  shareRowsOut(size, (first, last) => markPrimal(diagonal, matrix[2], primal, first, last));
  barrier();
  shareRowsOut(size, (first, last) => {
    if (!measureRows(...matrix, primal, rowScales, sizesOf(thread), first, last))
      new Int32Array(memory.buffer, failed, 1)[0] = 1;
  });
  barrier();
  shareRowsOut(size, (first, last) => {
    for (let other = 1; other < threads; other++) raiseTo(columnSizes, sizesOf(other), first, last);
  });
});

/** Undefined if a row is zero or holds a number that is not finite. */
export function equilibrate(
  matrix: SparseAddresses,
  diagonal: Int32Array,
  parallel: boolean,
  arena: Arena,
): Equilibration | undefined {
  const size = diagonal.length;
  const rowScales = arena.f64(size, false);
  const columnSizes = arena.f64(size * (parallel ? threadCount() : 1));
  const failed = arena.i32(1);
  measure(
    {
      matrix,
      size,
      diagonal: diagonal.byteOffset,
      primal: arena.f64(size, false).byteOffset,
      rowScales: rowScales.byteOffset,
      columnSizes: columnSizes.byteOffset,
      failed: failed.byteOffset,
    },
    parallel,
  );
  return failed[0] ? undefined : { rowScales, columnSizes: columnSizes.subarray(0, size) };
}
