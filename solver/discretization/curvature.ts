/** Second derivatives of weighted sums of rows, along a few directions. */
import { matrix, transpose, type Matrix } from '../linalg/dense.ts';
import { Arena } from '../linalg/heap.ts';
import { defineTask, received, type Handle } from '../linalg/threads.ts';
import { axpy } from '../linalg/vector.ts';
import { Batches, batchCells, batchCount, batchKernels, laneStride, scratchSpace, share } from './batch.ts';
import type { Program } from './program.ts';
import type { CellTable, Term } from './term.ts';

/** Terms with a multiplier for every row that they name. All arrays are in the heap. */
export interface WeightedTerms {
  readonly terms: readonly Term[];
  readonly multipliers: Float64Array;
}

interface Pass {
  readonly cells: CellTable;
  readonly program: Handle<Program>;
  readonly multipliers: Float64Array;
  /** One matrix for each slice, so that the total does not depend on how threads share them. */
  readonly partials: Float64Array;
}

const slices = 8;

const bend = defineTask<{
  passes: Pass[];
  values: Float64Array;
  directions: Matrix;
  scratch: Float64Array[];
}>('curvature', ({ passes, values, directions, scratch }, thread, threads) => {
  const width = directions.columns;
  for (const { cells, program, multipliers, partials } of passes) {
    const depth = cells.stateCount + cells.designCount;
    const batches = new Batches(cells, scratch[thread]);
    const { result, run } = batches.bind(program);
    const [changes, images] = [0, 1].map(() => batches.take(batchCells * depth * width));
    const [rowBytes, { firstColumn = 0 }] = [8 * width, received(program)];
    // The rows of the state, then those of the design, each from its first column that is not zero.
    const bands = [
      [0, cells.stateCount, firstColumn],
      [cells.stateCount, cells.designCount, Math.max(firstColumn, cells.stateCount)],
    ];
    for (let slice = thread; slice < slices; slice += threads) {
      const partial = partials.byteOffset + 8 * slice * width * width;
      batches.eachOf(values, share(batchCount(cells), slice, slices), (start, count) => {
        batches.gatherRows(multipliers, start, count);
        run();
        images.fill(0);
        for (let lane = 0; lane < count; lane++) {
          const [from, to] = [
            changes.byteOffset + lane * depth * rowBytes,
            images.byteOffset + lane * depth * rowBytes,
          ];
          const indices = cells.columns.byteOffset + 4 * (start + lane) * cells.columnCount;
          batchKernels.cellGather(
            from,
            directions.values.byteOffset,
            width,
            indices,
            depth,
            0,
            directions.rows,
          );
          for (const [row, rows, column] of bands) {
            const corner = result + 8 * lane + (row * depth + column) * laneStride;
            batchKernels.cellProduct(
              to + row * rowBytes,
              corner,
              depth * laneStride,
              laneStride,
              from + column * rowBytes,
              rows,
              depth - column,
              width,
            );
          }
        }
        batchKernels.cellProduct(
          partial,
          changes.byteOffset,
          8,
          rowBytes,
          images.byteOffset,
          width,
          count * depth,
          width,
        );
      });
    }
  }
});

/** Z^T H Z, where H is the Hessian by the values and Z is `directions`, with one row for each value. */
export function assembleCurvature(
  groups: readonly WeightedTerms[],
  values: Float64Array,
  directions: Matrix,
): Matrix {
  using arena = new Arena();
  const total = matrix(directions.columns, directions.columns);
  const { length } = total.values;
  const passes = groups.flatMap(({ terms, multipliers }) =>
    terms
      .filter(({ cells }) => cells.stateCount + cells.designCount > 0)
      .map(({ cells, program }) => ({
        cells,
        multipliers,
        program: program('curvature'),
        partials: arena.f64(slices * length),
      })),
  );
  bend(
    { passes, values, directions, scratch: scratchSpace() },
    passes.some(({ cells }) => cells.count > 64),
  );
  for (const { partials } of passes) {
    for (let slice = 0; slice < slices; slice++)
      axpy(1, partials.subarray(slice * length, (slice + 1) * length), total.values);
  }
  axpy(1, transpose(total).values, total.values);
  return total;
}
