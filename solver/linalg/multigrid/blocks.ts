/** Copies of sparse matrices in single precision and in blocks, as kernels/block-rows.ts reads them. */
import { Arena } from '../heap.ts';
import type { Graph } from '../ordering/graph.ts';
import { record } from '../panels.ts';
import { kernels } from '../runtime.ts';
import { parallelEntries, shareRowsOut } from '../sparse.ts';
import { defineTask, threadCount } from '../threads.ts';
import type { Numbering, Rows } from './level.ts';

const { copyToBlocks } = kernels as { copyToBlocks: (...addressesAndSizes: number[]) => void };

/** Kernels read a whole register at the last number of an array. */
export const overrun = 4;

export interface Blocks {
  readonly start: Int32Array;
  readonly values: Float32Array;
  readonly address: number;
}

export function blocksOf({ size: rows, start, neighbours }: Graph, size: number, arena: Arena): Blocks {
  const own = {
    start: arena.copyI32(start),
    columns: arena.copyI32(neighbours.subarray(0, start[rows])),
    values: arena.f32(size * size * start[rows] + overrun, false),
  };
  return { ...own, address: record(arena, own).byteOffset };
}

/** The unknown in each slot, or -1. */
export function unknownsAt({ slots, blocks }: Numbering): Int32Array {
  const unknownAt = new Int32Array(4 * blocks).fill(-1);
  for (let i = 0; i < slots.length; i++) unknownAt[slots[i]] = i;
  return unknownAt;
}

/** Which blocks are not empty. A square matrix has one pattern for all rows of a block. */
export function blockGraph(
  { rowStart, columns }: Rows,
  rows: Numbering,
  { slots, blocks }: Numbering,
): Graph {
  const unknownAt = unknownsAt(rows);
  const marks = new Int32Array(blocks).fill(-1);
  const start = new Int32Array(rows.blocks + 1);
  let neighbours = new Int32Array(32 * rows.blocks);
  const listBlocks = (block: number): void => {
    let count = start[block];
    for (let slot = 4 * block; slot < 4 * block + 4; slot++) {
      const row = unknownAt[slot];
      if (row < 0) continue;
      if (count + rowStart[row + 1] - rowStart[row] > neighbours.length) {
        const full = neighbours;
        (neighbours = new Int32Array(2 * count + rowStart[row + 1] - rowStart[row])).set(full);
      }
      for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
        const other = slots[columns[k]] >> 2;
        if (marks[other] !== block) neighbours[count++] = other;
        marks[other] = block;
      }
      if (rows.slots === slots) break;
    }
    start[block + 1] = count;
  };
  for (let block = 0; block < rows.blocks; block++) listBlocks(block);
  return { size: rows.blocks, start, neighbours };
}

const copy = defineTask<{ work: number; rows: number; addresses: number[] }>(
  'multigrid.copy',
  ({ work, rows, addresses }, thread) =>
    shareRowsOut(rows, (first, last) => copyToBlocks(work, first, last, addresses[thread])),
);

/** Each entry goes to whichever of the one or two `targets` has its block. */
export function fillBlocks(
  { rowStart, columns, values }: Rows,
  [rows, { slots, blocks }]: readonly [Numbering, Numbering],
  size: number,
  targets: readonly Blocks[],
): void {
  using arena = new Arena();
  const work = record(arena, {
    size,
    source: record(arena, { rowStart, columns, values }),
    unknownAt: arena.copyI32(unknownsAt(rows)),
    slots,
    first: targets[0].address,
    second: targets.at(1)?.address ?? 0,
  }).byteOffset;
  const addresses = Array.from({ length: threadCount() }, () => arena.i32(blocks, false).byteOffset);
  copy({ work, rows: rows.blocks, addresses }, columns.length > parallelEntries);
}

export function transferBlocks(
  matrix: Rows,
  sides: readonly [Numbering, Numbering],
  size: number,
  arena: Arena,
): Blocks {
  const blocks = blocksOf(blockGraph(matrix, ...sides), size, arena);
  fillBlocks(matrix, sides, size, [blocks]);
  return blocks;
}
