/** Second derivatives of weighted sums of rows, along a few directions. */
import { matrix, type Matrix } from '../linalg/dense.ts';
import { Arena } from '../linalg/heap.ts';
import { defineTask, type Handle } from '../linalg/threads.ts';
import { axpy } from '../linalg/vector.ts';
import { gatherDirections } from './assembly.ts';
import { Batches, batchCount, batchKernels, laneStride, scratchSpace, share } from './batch.ts';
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

const bend = defineTask<{ passes: Pass[]; values: Float64Array; directions: Matrix; scratch: Float64Array[] }>(
  'curvature',
  ({ passes, values, directions, scratch }, thread, threads) => {
    const width = directions.columns;
    const all = { matrix: directions, first: 0 };
    for (const { cells, program, multipliers, partials } of passes) {
      const depth = cells.stateCount + cells.designCount;
      const batches = new Batches(cells, scratch[thread]);
      const { result, run } = batches.bind(program);
      const [changes, image] = [batches.take(depth * width), batches.take(depth * width)];
      const [from, to] = [changes.byteOffset, image.byteOffset];
      for (let slice = thread; slice < slices; slice += threads) {
        const partial = partials.byteOffset + 8 * slice * width * width;
        batches.eachOf(values, share(batchCount(cells), slice, slices), (start, count) => {
          batches.gatherRows(multipliers, start, count);
          run();
          for (let lane = 0, cell = start; lane < count; lane++, cell++) {
            gatherDirections(changes, all, cells.columns.byteOffset + 4 * cell * cells.columnCount, depth);
            image.fill(0);
            batchKernels.cellProduct(to, result + 8 * lane, depth * laneStride, laneStride, from, depth, depth, width);
            for (let i = 0; i < image.length; i++) image[i] *= cells.weights[cell];
            batchKernels.cellProduct(partial, from, 8, 8 * width, to, width, depth, width);
          }
        });
      }
    }
  },
);

/** Z^T H Z, where H is the Hessian by the values and Z is `directions`, with one row for each value. */
export function assembleCurvature(groups: readonly WeightedTerms[], values: Float64Array, directions: Matrix): Matrix {
  using arena = new Arena();
  const total = matrix(directions.columns, directions.columns);
  const { length } = total.values;
  const passes = groups.flatMap(({ terms, multipliers }) =>
    terms
      .filter(({ cells }) => cells.stateCount + cells.designCount > 0)
      .map(({ cells, program }) => ({ cells, multipliers, program: program('curvature'), partials: arena.f64(slices * length) })),
  );
  bend({ passes, values, directions, scratch: scratchSpace() }, passes.some(({ cells }) => cells.count > 64));
  for (const { partials } of passes) {
    for (let slice = 0; slice < slices; slice++) axpy(1, partials.subarray(slice * length, (slice + 1) * length), total.values);
  }
  return total;
}
