/**
 * Between matrices and vectors of unknowns, in double precision, and those of blocks, in single precision. The
 * slot of an unknown is four times its node, plus its row in the node's block.
 */
import { Ints, Reals } from './arrays';
import { Blocks } from './block-rows';
import { Rows } from './triple-product';

/** A matrix whose blocks are shared out between two. Every field is one word. */
@unmanaged
class Copy {
  size: i32;
  source: Rows;
  /** The row in each slot, or -1. */
  unknownAt: Ints;
  columnSlots: Ints;
  first: Blocks;
  second: Blocks;
}

/** Clears a block row, and notes the address of each of its blocks. */
function openRow(blocks: Blocks, node: i32, bytes: usize, addresses: Ints): void {
  const start = blocks.start[node];
  const end = blocks.start[node + 1];
  memory.fill(blocks.values + <usize>start * bytes, 0, <usize>(end - start) * bytes);
  for (let k = start; k < end; k++) addresses[blocks.columns[k]] = <i32>(blocks.values + <usize>k * bytes);
}

/** Block rows `first` to `last`. `addresses` is this thread's, with a word for each block column. */
export function copyToBlocks(copy: Copy, first: i32, last: i32, addresses: Ints): void {
  const size = copy.size;
  const slots = copy.columnSlots;
  const columns = copy.source.columns;
  const values = copy.source.values;
  for (let node = first; node < last; node++) {
    openRow(copy.first, node, 4 * size * size, addresses);
    if (changetype<usize>(copy.second)) openRow(copy.second, node, 4 * size * size, addresses);
    for (let i = 0; i < size; i++) {
      const row = copy.unknownAt[4 * node + i];
      if (row < 0) continue;
      for (let k = copy.source.start[row], end = copy.source.start[row + 1]; k < end; k++) {
        const slot = slots[columns[k]];
        store<f32>(<usize>addresses[slot >> 2] + <usize>(4 * ((slot & 3) * size + i)), <f32>values[k]);
      }
    }
  }
}

/** Each of two blocks becomes the transpose of the other. They may be the same. */
function mirrorBlocks(a: usize, b: usize, size: usize): void {
  for (let i: usize = 0; i < size; i++) {
    for (let j: usize = a === b ? i : 0; j < size; j++) {
      const value = load<f32>(a + 4 * (i * size + j));
      store<f32>(a + 4 * (i * size + j), load<f32>(b + 4 * (j * size + i)));
      store<f32>(b + 4 * (j * size + i), value);
    }
  }
}

/** Transposes in place the matrix whose parts below and above the diagonal these are, or one diagonal matrix. */
export function transposeBlocks(lower: Blocks, upper: Blocks, nodes: i32, size: usize): void {
  const bytes: usize = 4 * size * size;
  for (let node = 0; node < nodes; node++) {
    for (let k = lower.start[node]; k < lower.start[node + 1]; k++) {
      let mirror = upper.start[lower.columns[k]];
      while (upper.columns[mirror] !== node) mirror++;
      mirrorBlocks(lower.values + <usize>k * bytes, upper.values + <usize>mirror * bytes, size);
    }
  }
}

/** A vector of unknowns with `columns` columns, and one of blocks with `width`. Every field is one word. */
@unmanaged
class Packing {
  size: i32;
  slots: Ints;
  columns: i32;
  width: i32;
  blocks: usize;
}

/** Unknowns `first` to `last`, into the blocks or `back` from them. */
export function packVector(packing: Packing, vector: Reals, first: i32, last: i32, back: bool): void {
  const columns = packing.columns;
  for (let row = first; row < last; row++) {
    const slot = packing.slots[row];
    const packed = packing.blocks + <usize>(((slot >> 2) * packing.size + (slot & 3)) * packing.width) * 4;
    const own = vector.from(row * columns);
    if (back) for (let j = 0; j < columns; j++) own[j] = load<f32>(packed + <usize>(4 * j));
    else for (let j = 0; j < columns; j++) store<f32>(packed + <usize>(4 * j), <f32>own[j]);
  }
}

/** Multiplies each row of a vector with `columns` columns by its factor. */
export function scaleRows(vector: Reals, factors: Reals, rows: i32, columns: i32): void {
  for (let row = 0; row < rows; row++, vector = vector.from(columns)) {
    const factor = factors[row];
    for (let j = 0; j < columns; j++) vector[j] *= factor;
  }
}
