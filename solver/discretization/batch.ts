/** Runs a term's programs on batches of cells, in one thread's scratch memory. */
import { Arena } from '../linalg/heap.ts';
import { kernels } from '../linalg/runtime.ts';
import { received, threadCount, type Handle } from '../linalg/threads.ts';
import { kernelOf } from '../symbolic/kernel.ts';
import type { Contraction, Program } from './program.ts';
import type { CellTable } from './term.ts';

type Call<Arguments extends number[]> = (...values: Arguments) => void;
type N = number;

/** See linalg/kernels/batch.ts. */
export const batchKernels = kernels as {
  batchTouches(indices: N, count: N, first: N, last: N): N;
  batchGather: Call<[rows: N, values: N, indices: N, width: N, cells: N]>;
  batchContract: Call<[result: N, targets: N, table: N, count: N, depth: N, source: N]>;
  batchScatter: Call<
    [values: N, rows: N, indices: N, stride: N, width: N, cells: N, weights: N, first: N, last: N]
  >;
  cellGather: Call<[local: N, matrix: N, width: N, indices: N, count: N, first: N, last: N]>;
  cellScatter: Call<[matrix: N, local: N, width: N, indices: N, count: N, weight: N, first: N, last: N]>;
  cellProduct: Call<
    [result: N, left: N, rowStride: N, columnStride: N, right: N, count: N, depth: N, width: N]
  >;
  patternRows: Call<[start: N, incidences: N, size: N, first: N, last: N, marks: N, rowStart: N, columns: N]>;
};

export const batchCells = 16;
/** The distance between two numbers of one cell in a batch. */
export const laneStride = 8 * batchCells;

/** Pages that are never touched cost nothing. */
const scratchLength = 2 ** 21;
/** For one program. The rest is left to the coefficients and the work of the task. */
export const mostBatchRows = (0.9 * scratchLength) / batchCells;
const scratchArena = new Arena();
const scratchAreas: Float64Array[] = [];

/** One area for each thread, to be passed to a task. */
export function scratchSpace(): Float64Array[] {
  while (scratchAreas.length < threadCount()) scratchAreas.push(scratchArena.f64(scratchLength, false));
  return scratchAreas;
}

/** The part of `count` items that falls to a thread. */
export const share = (count: number, thread: number, threads: number): [number, number] => [
  Math.floor((count * thread) / threads),
  Math.floor((count * (thread + 1)) / threads),
];

function contract(contractions: readonly Contraction[], result: number, rows: number): void {
  for (const { table, targets, depth, source } of contractions) {
    const from = rows + source * laneStride;
    batchKernels.batchContract(result, targets.byteOffset, table.byteOffset, targets.length, depth, from);
  }
}

/** A program bound to scratch memory. After `run`, number i of lane c stands at `result + i * laneStride + 8 c`. */
export interface BoundProgram {
  readonly result: number;
  run(): void;
}

type Visitor = (start: number, count: number) => void;

export const batchCount = ({ count }: CellTable): number => Math.ceil(count / batchCells);

export class Batches {
  readonly #cells: CellTable;
  readonly #scratch: Float64Array;
  readonly #coefficients: number;
  #used = 0;

  constructor(cells: CellTable, scratch: Float64Array) {
    this.#cells = cells;
    this.#scratch = scratch;
    this.#coefficients = this.take((cells.columnCount + cells.rowCount) * batchCells).byteOffset;
  }

  take(length: number): Float64Array {
    const start = this.#used;
    this.#used += 8 * Math.ceil(length / 8);
    if (this.#used > this.#scratch.length) throw new Error('A batch of cells outgrew its scratch memory');
    return this.#scratch.subarray(start, start + length);
  }

  bind(handle: Handle<Program>): BoundProgram {
    const { points, inputs, outputs, results, interpolations, module, contractions } = received(handle);
    const [input, output, result] = [inputs * points, outputs * points, results].map(
      (rows) => this.take(rows * batchCells).byteOffset,
    );
    const kernel = kernelOf(module);
    const run = (): void => {
      contract(interpolations, input, this.#coefficients);
      kernel(input, output, points * laneStride);
      contract(contractions, result, output);
    };
    return { result, run };
  }

  /**
   * Gathers each batch that has one of `keys` (so many for each cell) in [first, last), and visits it. A thread
   * that writes only its own range meets the cells in one order, so sums are the same for any thread count.
   */
  each(
    values: Float64Array,
    keys: Int32Array,
    [first, last]: readonly [number, number],
    visit: Visitor,
  ): void {
    const width = keys.length / this.#cells.count;
    for (let batch = 0; batch < batchCount(this.#cells); batch++) {
      const start = batch * batchCells;
      const length = Math.min(batchCells * width, keys.length - start * width);
      if (batchKernels.batchTouches(keys.byteOffset + 4 * start * width, length, first, last)) {
        this.#visit(values, start, visit);
      }
    }
  }

  /** The same for a run of batches. */
  eachOf(values: Float64Array, [first, last]: readonly [number, number], visit: Visitor): void {
    for (let batch = first; batch < last; batch++) this.#visit(values, batch * batchCells, visit);
  }

  /** Gathers a multiplier for each row, times its cell's weight, where a curvature program reads them: after the columns. */
  gatherRows(multipliers: Float64Array, start: number, count: number): void {
    const { rows, rowCount, columnCount, weights } = this.#cells;
    const target = this.#coefficients + columnCount * laneStride;
    batchKernels.batchGather(
      target,
      multipliers.byteOffset,
      rows.byteOffset + 4 * start * rowCount,
      rowCount,
      count,
    );
    const first = (target - this.#scratch.byteOffset) / 8;
    for (let row = 0; row < rowCount; row++)
      for (let lane = 0; lane < count; lane++)
        this.#scratch[first + row * batchCells + lane] *= weights[start + lane];
  }

  #visit(values: Float64Array, start: number, visit: Visitor): void {
    const { count: total, columns, columnCount } = this.#cells;
    const count = Math.min(batchCells, total - start);
    const indices = columns.byteOffset + 4 * start * columnCount;
    batchKernels.batchGather(this.#coefficients, values.byteOffset, indices, columnCount, count);
    visit(start, count);
  }
}
