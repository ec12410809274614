/** The size against which each unknown is measured, so that fields in different units can share one norm. */
import type { Arena } from '../linalg/heap.ts';
import { kernels } from '../linalg/runtime.ts';

const { multiplyEntries } = kernels as { multiplyEntries(x: number, factors: number, length: number): void };

/** Its methods work in place, on vectors in the heap. */
export class Units {
  readonly #sizes: Float64Array;
  readonly #reciprocals: Float64Array;

  constructor(arena: Arena, length: number) {
    this.#sizes = arena.f64(length);
    this.#reciprocals = arena.f64(length, false);
  }

  /** Raises each size to these, such that the norm of a relative vector is its root mean square. */
  cover(magnitudes: Float64Array): this {
    const [sizes, reciprocals] = [this.#sizes, this.#reciprocals];
    const root = Math.sqrt(sizes.length);
    for (let i = 0; i < sizes.length; i++) {
      if (magnitudes[i] * root > sizes[i]) sizes[i] = magnitudes[i] * root;
      reciprocals[i] = 1 / sizes[i];
    }
    return this;
  }

  /** A measure of each column of a matrix with one row for each unknown, as a relative change. It reads some rows only. */
  columnNorms(values: Float64Array, columns: number): Float64Array {
    const reciprocals = this.#reciprocals;
    const squares = new Float64Array(columns);
    // A prime stride meets every component of a node in turn.
    for (let i = 0, stride = reciprocals.length > 10_000 ? 7 : 1; i < reciprocals.length; i += stride) {
      for (let j = 0; j < columns; j++) squares[j] += (values[i * columns + j] * reciprocals[i]) ** 2;
    }
    return squares.map(Math.sqrt);
  }

  toRelative(vector: Float64Array): void {
    multiplyEntries(vector.byteOffset, this.#reciprocals.byteOffset, vector.length);
  }

  toAbsolute(vector: Float64Array): void {
    multiplyEntries(vector.byteOffset, this.#sizes.byteOffset, vector.length);
  }
}
