/** The span of vectors that arrive one by one, and its proper orthogonal decomposition (Sirovich, 1987). */
import { asColumn, fromColumns, matrix, multiply, rowsOf, type Matrix } from './dense.ts';
import { Arena } from './heap.ts';
import { leftSingular } from './svd.ts';
import { axpy, dot, scale } from './vector.ts';

/** The product with the matrix of an inner product. */
export type Metric = (vector: Float64Array) => Float64Array;

const euclidean: Metric = (vector) => vector;

export const normIn = (metric: Metric, vector: Float64Array): number =>
  Math.sqrt(Math.max(0, dot(vector, metric(vector))));

/** Takes from a vector its parts along the orthonormal rows of `axes`, and returns their sizes. */
export function orthogonalize(vector: Float64Array, axes: Matrix, metric = euclidean): Float64Array {
  const parts = new Float64Array(axes.rows);
  for (let pass = 0; pass < 2 && axes.rows > 0; pass++) {
    const overlaps = multiply(axes, asColumn(metric(vector)));
    multiply(axes, overlaps, { transposeA: true, into: asColumn(vector), alpha: -1, beta: 1 });
    axpy(1, overlaps.values, parts);
  }
  return parts;
}

export interface Decomposition {
  readonly singularValues: number[];
  /** The first so many, orthonormal. */
  modes(count: number): Float64Array[];
}

export class Span implements Disposable {
  size = 0;
  /** How many vectors in a row have added nothing. */
  idle = 0;
  readonly #arena = new Arena();
  readonly #axes: Matrix;
  readonly #tolerance: number;
  readonly #metric: Metric;
  #coordinates: Float64Array[] = [];
  #largest = 0;

  /** What a vector adds is dropped if it is less than `tolerance` of the largest so far. */
  constructor(length: number, capacity: number, tolerance: number, metric = euclidean) {
    const rows = Math.min(capacity, length + 1);
    this.#axes = { rows, columns: length, values: this.#arena.f64(rows * length, false) };
    this.#tolerance = Math.max(tolerance, 1e-14);
    this.#metric = metric;
  }

  /** An orthonormal basis as rows, in the order of arrival unless it has been full. */
  get axes(): Matrix {
    const { columns, values } = this.#axes;
    return { rows: this.size, columns, values: values.subarray(0, this.size * columns) };
  }

  /** Returns the vector's coordinates. One that is not finite is left out. */
  add(vector: Float64Array): Float64Array {
    if (this.size === this.#axes.rows) this.#compress(Math.floor(0.75 * this.size));
    const own = new Float64Array(this.#axes.rows);
    const size = normIn(this.#metric, vector);
    if (!Number.isFinite(size)) return own.subarray(0, this.size);
    const rest = rowsOf(this.#axes)[this.size];
    rest.set(vector);
    own.set(orthogonalize(rest, this.axes, this.#metric));
    const missed = normIn(this.#metric, rest);
    this.#largest = Math.max(this.#largest, size);
    this.idle++;
    if (missed > this.#tolerance * this.#largest) {
      scale(1 / missed, rest);
      own[this.size++] = missed;
      this.idle = 0;
    }
    this.#coordinates.push(own);
    return own.subarray(0, this.size);
  }

  /** It holds until the next `add`. */
  decompose(): Decomposition {
    const { size } = this;
    if (size === 0) return { singularValues: [], modes: () => [] };
    const { values, vectors } = leftSingular(
      fromColumns(this.#coordinates.map((own) => own.subarray(0, size))),
    );
    return {
      singularValues: values,
      modes: (count) => rowsOf(multiply({ ...vectors, rows: Math.min(count, size) }, this.axes)),
    };
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }

  #compress(size: number): void {
    const { singularValues, modes } = this.decompose();
    modes(size).forEach((mode, k) => this.#axes.values.set(mode, k * mode.length));
    this.#coordinates = rowsOf(matrix(size, this.#axes.rows));
    this.#coordinates.forEach((own, k) => (own[k] = singularValues[k]));
    this.size = size;
  }
}

/** The share of the vectors, in the mean square, that so many modes miss. */
export const missedShare = (singularValues: readonly number[], modes: number): number =>
  Math.hypot(...singularValues.slice(modes)) / (Math.hypot(...singularValues) || 1);

/** The fewest modes that miss no more than this share. */
export const modesFor = (singularValues: readonly number[], share: number): number =>
  singularValues.filter((_, modes) => missedShare(singularValues, modes) > share).length;
