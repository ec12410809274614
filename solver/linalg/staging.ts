/** Lets kernels work on arrays that may lie outside the heap. */
import { type Arena, inHeap } from './heap.ts';

/** `array` itself if it is in the heap, and otherwise a copy there. */
export const staged = (array: Float64Array, arena: Arena): Float64Array =>
  inHeap(array) ? array : arena.copyF64(array);

/** As `staged`, but a copy is written back when the arena is disposed. */
export function stagedResult(array: Float64Array, arena: Arena): Float64Array {
  const inside = staged(array, arena);
  if (inside !== array) arena.own({ [Symbol.dispose]: () => array.set(inside) });
  return inside;
}

/** Kernels check no bounds, so a wrong size is caught before it can overwrite the heap. */
export function requireShape(array: Float64Array, rows: number, columns: number): void {
  if (array.length < rows * columns) {
    throw new RangeError(`An array of ${array.length} numbers cannot hold ${rows} x ${columns}`);
  }
}
