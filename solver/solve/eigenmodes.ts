/**
 * The lowest modes of K x = lambda M x, by a preconditioned block method that restarts with twice as many Ritz vectors
 * as it seeks (Davidson 1975; Stathopoulos 2007). It needs only products and a rough inverse of K, however old.
 */
import { matrix, multiply, rowsOf, transpose, type Matrix } from '../linalg/dense.ts';
import { symmetricEigen } from '../linalg/eigen.ts';
import { Arena } from '../linalg/heap.ts';
import { axpy, dot, scale } from '../linalg/vector.ts';

export interface Pencil {
  readonly size: number;
  /** Both write to an array in the heap. */
  stiffness(x: Float64Array, target: Float64Array): void;
  mass(x: Float64Array, target: Float64Array): void;
  /** In place, with one row for each unknown. */
  precondition(b: Float64Array, columns: number): void;
}

export interface Eigenmodes {
  /** Ascending. Those past the ones asked for are rough. */
  readonly values: Float64Array;
  /** Each of unit mass. */
  readonly vectors: readonly Float64Array[];
}

/** On a mode's relative error in energy norm, which is also that of its eigenvalue's gradient. */
const tolerance = 2e-8;
/** Rounding may stop a slender body short of that. */
const [tolerable, patience] = [1e-4, 6];
const mostIterations = 400;
/** Modes past the last one wanted speed it up, and keep it from being mistaken for its neighbour. */
const guards = 2;

/** Vectors of unit mass and orthogonal in it, with their products, each in a row. */
class Subspace {
  count = 0;
  readonly #pencil: Pencil;
  readonly #arrays: Float64Array[];

  constructor(arena: Arena, pencil: Pencil, capacity: number) {
    this.#pencil = pencil;
    this.#arrays = [0, 1, 2].map(() => arena.f64(capacity * pencil.size, false));
  }

  /** The vectors, their products with K, and those with M. */
  rows(first = 0, last = this.count): Matrix[] {
    const { size } = this.#pencil;
    return this.#arrays.map((values) => ({
      rows: last - first,
      columns: size,
      values: values.subarray(first * size, last * size),
    }));
  }

  /** Leaves out a vector that is nearly in the span already. */
  add(given: Float64Array): void {
    const [vectors, , masses] = this.rows().map(rowsOf);
    const [vector, stiffness, mass] = this.rows(this.count, this.count + 1).map(({ values }) => values);
    vector.set(given);
    let removed = 0;
    for (let pass = 0; pass < 2; pass++) {
      vectors.forEach((other, k) => {
        const overlap = dot(masses[k], vector);
        axpy(-overlap, other, vector);
        removed += overlap ** 2;
      });
    }
    this.#pencil.mass(vector, mass);
    const left = dot(vector, mass);
    if (!(left > 1e-20 * removed)) return;
    for (const each of [vector, mass]) scale(1 / Math.sqrt(left), each);
    this.#pencil.stiffness(vector, stiffness);
    this.count++;
  }

  /** Turns the vectors into Ritz vectors, keeps the lowest, and returns their values. */
  rotate(kept: number): Float64Array {
    using scratch = new Arena();
    const all = this.rows();
    const { values, vectors } = symmetricEigen(multiply(all[0], all[1], { transposeB: true, alpha: -1 }));
    this.count = Math.min(kept, this.count);
    const lowest = { ...transpose(vectors), rows: this.count };
    lowest.values = lowest.values.subarray(0, this.count * vectors.rows);
    const into = matrix(this.count, this.#pencil.size, scratch);
    for (const each of all) each.values.set(multiply(lowest, each, { into }).values);
    return values.slice(0, this.count).map((value) => -value);
  }
}

function preconditioned(pencil: Pencil, vectors: readonly Float64Array[]): Float64Array[] {
  const [{ size }, columns] = [pencil, vectors.length];
  const block = new Float64Array(size * columns);
  vectors.forEach((vector, k) => {
    for (let i = 0; i < size; i++) block[i * columns + k] = vector[i];
  });
  pencil.precondition(block, columns);
  return rowsOf(transpose({ rows: size, columns, values: block }));
}

/** `near` holds the modes of a similar pencil. Undefined if the iteration fails. */
export function lowestModes(pencil: Pencil, wanted: number, near?: Eigenmodes): Eigenmodes | undefined {
  using arena = new Arena();
  const { size } = pencil;
  const block = Math.min(size, wanted + guards);
  const space = new Subspace(arena, pencil, 4 * block);
  let seed = 1;
  const noise = (): Float64Array =>
    new Float64Array(size).map(() => (seed = (seed * 48_271) % 0x7fff_ffff) / 0x4000_0000 - 1);
  for (const vector of near?.vectors ?? preconditioned(pencil, Array.from({ length: block }, noise)))
    space.add(vector);

  let [best, idle] = [Infinity, 0];
  for (let iteration = 0; iteration < mostIterations && space.count >= wanted; iteration++) {
    const values = space.rotate(3 * block);
    const [vectors, stiffnesses, masses] = space.rows(0, Math.min(block, space.count)).map(rowsOf);
    const residuals = stiffnesses.map((stiffness, k) => {
      const residual = stiffness.slice();
      axpy(-values[k], masses[k], residual);
      return residual;
    });
    const corrections = preconditioned(pencil, residuals);
    const errors = corrections.map((correction, k) =>
      Math.sqrt(Math.abs(dot(correction, residuals[k]) / values[k])),
    );
    const worst = Math.max(...errors.slice(0, wanted));
    if (!(values[0] > 0 && Number.isFinite(worst))) return undefined;
    [best, idle] = worst < 0.8 * best ? [worst, 0] : [best, idle + 1];
    if (worst <= tolerance || (idle >= patience && worst <= tolerable))
      return { values: values.slice(0, vectors.length), vectors: vectors.map((vector) => vector.slice()) };
    corrections.forEach((correction, k) => errors[k] > tolerance && space.add(correction));
  }
  return undefined;
}
