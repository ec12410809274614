/** A dense matrix as one front without a border. */
import { Ints, Reals } from './arrays';
import { PivotBlock, factorPivotBlock } from './pivot-block';
import { applySwaps, backward, forward, undoSwaps } from './substitution';
import { workTogether } from './team';
import { padded } from './triangle';

/** Fills in the panels, row scales and column sizes, by the rule of `measureRows` in scaling.ts. */
function prepare(block: PivotBlock, values: Reals): void {
  const size = block.size;
  const panels = changetype<Reals>(block.panels);
  for (let i = 0; i < size; i++) {
    const row = values.from(i * size);
    let largest = 0.0;
    let largestPrimal = 0.0;
    for (let j = 0; j < size; j++) {
      panels[(j & ~3) * padded(size) + 4 * i + (j & 3)] = row[j];
      largest = max(largest, abs(row[j]));
      if (values[j * size + j] !== 0) largestPrimal = max(largestPrimal, abs(row[j]));
    }
    const scale = 1 / (largestPrimal > 0 ? largestPrimal : largest);
    block.rowScales[i] = scale;
    for (let j = 0; j < size; j++) block.columnSizes[j] = max(block.columnSizes[j], scale * abs(row[j]));
  }
}

/** Whether the matrix is regular. The block's arrays start as zeros. */
export function factorDenseBlock(block: PivotBlock, values: Reals): bool {
  prepare(block, values);
  workTogether(false);
  factorPivotBlock(block);
  return block.replaced === 0;
}

export function solveDenseBlock(
  work: Reals,
  width: i32,
  size: i32,
  lower: usize,
  upper: usize,
  swaps: Ints,
  transposed: bool,
): void {
  if (!transposed) applySwaps(work, width, swaps, size);
  forward(work, work, width, transposed ? upper : lower, size, 0);
  backward(work, width, transposed ? lower : upper, size, 0);
  if (transposed) undoSwaps(work, width, swaps, size);
}
