/** What the LU kernels store, with sizes in numbers. kernels/triangle.ts describes the layout. */
import type { Arena } from './heap.ts';

export const padded = (count: number): number => (count + 3) & ~3;

/** One of the two factors of a front. */
export const factorLength = (pivots: number, border: number): number =>
  (padded(pivots) * (padded(pivots) + 4)) / 2 + pivots * padded(border);

/** A row of the work array of a solve. */
export const workWidth = (columns: number): number => (columns === 1 ? 1 : padded(columns));

/** A structure for a kernel: the fields in the order it declares them, a word each, with arrays by address. */
export const record = (arena: Arena, fields: Record<string, number | ArrayBufferView>): Int32Array =>
  arena.copyI32(Object.values(fields).map((field) => (typeof field === 'number' ? field : field.byteOffset)));

/** A PivotBlock of kernels/pivot-block.ts, with room for `size` pivots. Its last word counts replaced pivots. */
export function pivotBlock(
  arena: Arena,
  size: number,
  lostBits: number,
  [lower, upper, swaps]: [Float64Array, Float64Array, Int32Array],
): Int32Array {
  const [panels, rowScales, columnSizes] = [arena.f64(padded(size) ** 2), arena.f64(size), arena.f64(size)];
  return record(arena, { size, panels, lower, upper, swaps, rowScales, columnSizes, lostBits, replaced: 0 });
}
