/** The derivative of a weighted sum of rows by the values: a transposed product, for more directions than could be stored. */
import { Arena, inHeap } from '../linalg/heap.ts';
import { defineTask, type Handle } from '../linalg/threads.ts';
import { axpy } from '../linalg/vector.ts';
import { columnsOf, isLarge } from './assembly.ts';
import { batchCells, Batches, batchKernels, laneStride, scratchSpace, share } from './batch.ts';
import type { Program } from './program.ts';
import type { CellTable, Part, Term } from './term.ts';

export interface WeightedTerms {
  readonly terms: readonly Term[];
  /** One for each row. Rows beyond their end count for nothing. */
  readonly multipliers: Float64Array;
}

interface Pull {
  /** Of a cell's columns, `count` from `offset` on are wanted. */
  readonly passes: readonly { cells: CellTable; program: Handle<Program>; offset: number; count: number }[];
  readonly values: Float64Array;
  readonly multipliers: Float64Array;
  readonly target: Float64Array;
  readonly scratch: Float64Array[];
}

/** Each cell is differentiated in reverse mode, so this costs about as much as the rows do. */
const pull = defineTask<Pull>('pull back cells', (task, thread, threads) => {
  const { values, multipliers, target } = task;
  const [first, last] = share(target.length, thread, threads);
  for (const { cells, program, offset, count: width } of task.passes) {
    const { columns, columnCount } = cells;
    const batches = new Batches(cells, task.scratch[thread]);
    const { result, run } = batches.bind(program);
    const ones = batches.take(batchCells).fill(1).byteOffset;
    const from = result + offset * laneStride;
    batches.each(values, columns, [first, last], (start, count) => {
      batches.gatherRows(multipliers, start, count);
      run();
      const own = columns.byteOffset + 4 * (start * columnCount + offset);
      batchKernels.batchScatter(target.byteOffset, from, own, columnCount, width, count, ones, first, last);
    });
  }
});

/** Adds to `target`, which is laid out as `values` are. Only `values` must be in the heap. */
export function pullBack(
  { terms, multipliers }: WeightedTerms,
  values: Float64Array,
  part: Exclude<Part, 'rows'> | 'both',
  target: Float64Array,
): void {
  using scratch = new Arena();
  const passes = terms.flatMap(({ cells, program }) => {
    const own =
      part === 'both' ? { offset: 0, count: cells.stateCount + cells.designCount } : columnsOf(cells, part);
    return own.count > 0 ? [{ cells, program: program('slopes'), ...own }] : [];
  });
  // A row may be that of any value, or -1.
  const padded = scratch.f64(1 + Math.max(values.length, multipliers.length)).subarray(1);
  padded.set(multipliers);
  const total = inHeap(target) ? target : scratch.f64(target.length);
  pull({ passes, values, multipliers: padded, target: total, scratch: scratchSpace() }, isLarge(passes));
  if (total !== target) axpy(1, total, target);
}
