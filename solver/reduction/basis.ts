/**
 * A reduced basis that grows with each snapshot. When it is full, it is compressed by proper orthogonal
 * decomposition, for which the correlation of the snapshots' coordinates is all that has to be kept.
 */
import { asColumn, matrix, multiply, rowsOf, type Matrix } from '../linalg/dense.ts';
import { symmetricEigen } from '../linalg/eigen.ts';
import { Arena } from '../linalg/heap.ts';
import { axpy, dot, norm, scale } from '../linalg/vector.ts';

export interface Snapshots {
  /** One in each column. */
  readonly vectors: Matrix;
  /** A snapshot adds a vector only if the basis misses it by more than this, relatively. */
  readonly tolerance: number;
}

/** Each compression or new centre discounts earlier snapshots by this factor. */
const fading = 0.3;

function transposeScaled({ rows, columns, values }: Matrix, units: Float64Array, target: Float64Array): void {
  for (let i = 0; i < rows; i++) {
    const factor = 1 / units[i];
    for (let k = 0; k < columns; k++) target[k * rows + i] = factor * values[i * columns + k];
  }
}

export class ReducedBasis implements Disposable {
  size = 0;
  /** How many leading vectors are unchanged since `changes` was last called. */
  #kept = 0;
  readonly #arena = new Arena();
  readonly #units: Float64Array;
  /** One vector in each row, divided by the units, and so orthonormal. */
  readonly #vectors: Matrix;
  readonly #correlation: Matrix;

  /** `units` makes the fields comparable: the inner product is that of vectors divided by it. */
  constructor(units: Float64Array, capacity: number) {
    this.#units = units;
    this.#vectors = {
      rows: capacity,
      columns: units.length,
      values: this.#arena.f64(capacity * units.length, false),
    };
    this.#correlation = matrix(capacity, capacity);
  }

  /** Begins with the leading ones of these modes, and leaves room for `spare` more. Returns how many it took. */
  seed(modes: readonly Float64Array[], spare: number): number {
    const taken = modes.slice(0, Math.max(0, this.#vectors.rows - spare));
    // The last to come is the last to be compressed away.
    for (const mode of taken.toReversed()) this.add([{ vectors: asColumn(mode), tolerance: 1e-8 }], 0.8);
    return taken.length;
  }

  /** By rows, for the vectors in use. */
  get correlation(): number[] {
    return rowsOf(this.#correlation)
      .slice(0, this.size)
      .flatMap((row) => [...row.subarray(0, this.size)]);
  }

  restore(vectors: readonly Float64Array[], correlation: readonly number[]): void {
    this.size = this.#kept = vectors.length;
    const rows = rowsOf(this.#vectors);
    vectors.forEach((vector, k) => {
      rows[k].set(vector.map((value, i) => value / this.#units[i]));
      rowsOf(this.#correlation)[k].set(correlation.slice(k * this.size, (k + 1) * this.size));
    });
  }

  /** The vectors that are new since the last call, in the units of the state. */
  changes(): { kept: number; added: Float64Array[] } {
    const kept = this.#kept;
    this.#kept = this.size;
    const added = rowsOf(this.#used())
      .slice(kept)
      .map((row) => {
        const [vector, units] = [new Float64Array(row.length), this.#units];
        for (let i = 0; i < vector.length; i++) vector[i] = row[i] * units[i];
        return vector;
      });
    return { kept, added };
  }

  /** Makes the basis hold these snapshots, and returns the coordinates of each. Earlier ones are discounted by `fade`. */
  add(groups: readonly Snapshots[], fade = fading): Float64Array[] {
    using scratch = new Arena();
    const { rows: capacity, columns: length } = this.#vectors;
    scale(fade, this.#correlation.values);
    const tolerances = groups.flatMap(({ vectors, tolerance }) =>
      new Array<number>(vectors.columns).fill(tolerance),
    );
    const count = tolerances.length;
    if (this.size + count > capacity) this.#compress(capacity - count);

    const block = { rows: count, columns: length, values: scratch.f64(count * length, false) };
    let start = 0;
    for (const { vectors } of groups) {
      transposeScaled(vectors, this.#units, block.values.subarray(start));
      start += vectors.columns * length;
    }
    const rests = rowsOf(block);
    const sizes = rests.map(norm);
    const coordinates = rests.map(() => new Float64Array(capacity));
    // Gram-Schmidt, twice over: against the old vectors as a block, then among the new ones.
    const old = this.#used();
    for (let pass = 0; pass < 2 && old.rows > 0; pass++) {
      const overlaps = multiply(block, old, { transposeB: true });
      multiply(overlaps, old, { into: block, alpha: -1, beta: 1 });
      rowsOf(overlaps).forEach((row, k) => axpy(1, row, coordinates[k].subarray(0, old.rows)));
    }
    const rows = rowsOf(this.#vectors);
    rests.forEach((rest, k) => {
      for (let pass = 0; pass < 2; pass++) {
        for (let j = old.rows; j < this.size; j++) {
          const overlap = dot(rows[j], rest);
          axpy(-overlap, rows[j], rest);
          coordinates[k][j] += overlap;
        }
      }
      const missed = norm(rest);
      if (missed > tolerances[k] * sizes[k]) {
        scale(1 / missed, rest);
        rows[this.size].set(rest);
        coordinates[k][this.size++] = missed;
      }
      if (sizes[k] === 0) return;
      rowsOf(this.#correlation).forEach((row, j) =>
        axpy(coordinates[k][j] / sizes[k] ** 2, coordinates[k], row),
      );
    });
    return coordinates.map((own) => own.slice(0, this.size));
  }

  /** The basis at some unknowns, or at all, with one row for each. */
  rowsAt(arena: Arena, unknowns?: Int32Array): Matrix {
    const { size } = this;
    const { values, columns: length } = this.#vectors;
    const units = this.#units;
    const rows = unknowns?.length ?? length;
    const result = arena.f64(rows * size, false);
    for (let row = 0; row < rows; row++) {
      const i = unknowns ? unknowns[row] : row;
      for (let k = 0; k < size; k++) result[row * size + k] = values[k * length + i] * units[i];
    }
    return { rows, columns: size, values: result };
  }

  /** Writes the combinations of the vectors with the coordinates in each column. */
  combine(coordinates: Matrix, into: Matrix): void {
    this.#scaleRows(multiply(this.#used(), coordinates, { transposeA: true, into }));
  }

  /** The product of each column with each vector, as one row for each column. It spoils `residuals`. */
  project(residuals: Matrix): Matrix {
    this.#scaleRows(residuals);
    return multiply(residuals, this.#used(), { transposeA: true, transposeB: true });
  }

  /** Of the combination that is nearest to a vector. */
  coordinates(vector: Float64Array): Float64Array {
    return this.project(asColumn(vector.map((value, i) => value / this.#units[i] ** 2))).values;
  }

  /** `offset` plus one combination. */
  expand(coordinates: Float64Array, offset: Float64Array): Float64Array {
    const result = matrix(offset.length, 1);
    this.combine({ rows: this.size, columns: 1, values: coordinates }, result);
    axpy(1, offset, result.values);
    return result.values;
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }

  #scaleRows({ columns, values }: Matrix): void {
    const units = this.#units;
    for (let i = 0; i < units.length; i++)
      for (let k = 0; k < columns; k++) values[i * columns + k] *= units[i];
  }

  #used(): Matrix {
    const { columns, values } = this.#vectors;
    return { rows: this.size, columns, values: values.subarray(0, this.size * columns) };
  }

  #compress(size: number): void {
    const { values: energies, vectors: modes } = symmetricEigen({
      rows: this.size,
      columns: this.size,
      values: Float64Array.from(this.correlation),
    });
    const leading = matrix(this.size, size);
    rowsOf(leading).forEach((row, j) => row.set(rowsOf(modes)[j].subarray(0, size)));
    using scratch = new Arena();
    const { columns } = this.#vectors;
    const into = { rows: size, columns, values: scratch.f64(size * columns, false) };
    this.#vectors.values.set(multiply(leading, this.#used(), { transposeA: true, into }).values);
    this.#correlation.values.fill(0);
    for (let k = 0; k < size; k++) rowsOf(this.#correlation)[k][k] = energies[k];
    this.size = size;
    this.#kept = 0;
  }
}
