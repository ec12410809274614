/** The derivative of a weighted sum of rows by the values: a transposed product, for more directions than could be stored. */
import { columnsOf } from './assembly.ts';
import { batchCount, Batches, laneStride, scratchSpace } from './batch.ts';
import type { Part, Term } from './term.ts';

export interface WeightedTerms {
  readonly terms: readonly Term[];
  /** One for each row. Rows beyond their end count for nothing. */
  readonly multipliers: Float64Array;
}

/** Adds to `target`, which is laid out as `values` are. Only `values` must be in the heap. */
export function pullBack(
  { terms, multipliers }: WeightedTerms,
  values: Float64Array,
  part: Exclude<Part, 'rows'>,
  target: Float64Array,
): void {
  const [scratch, lanes] = [scratchSpace()[0], laneStride / 8];
  for (const { cells, program } of terms) {
    const { rows, rowCount, columns, columnCount, weights } = cells;
    const { offset, count: depth } = columnsOf(cells, part);
    if (depth === 0) continue;
    const batches = new Batches(cells, scratch);
    const { result, run } = batches.bind(program(part));
    const local = scratch.subarray((result - scratch.byteOffset) / 8);
    batches.eachOf(values, [0, batchCount(cells)], (start, count) => {
      run();
      for (let lane = 0, cell = start; lane < count; lane++, cell++) {
        for (let i = 0; i < rowCount; i++) {
          const row = rows[cell * rowCount + i];
          const factor = row >= 0 && row < multipliers.length ? weights[cell] * multipliers[row] : 0;
          for (let j = 0; factor !== 0 && j < depth; j++)
            target[columns[cell * columnCount + offset + j]] +=
              factor * local[(i * depth + j) * lanes + lane];
        }
      }
    });
  }
}
