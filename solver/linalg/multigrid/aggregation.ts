/** The next level by smoothed aggregation (Vanek, Mandel and Brezina, 1996). */
import { Arena } from '../heap.ts';
import { counting } from '../ordering/graph.ts';
import { multiplySparse, type SparseMatrix } from '../sparse.ts';
import { arbitrary, diagonalOf, entryAt } from '../sparse-probes.ts';
import { axpy, dot, norm, scale } from '../vector.ts';
import { aggregates } from './aggregates.ts';
import { type Level, type Numbering, type Rows, rowsOfMatrix } from './level.ts';
import { TripleProduct } from './triple-product.ts';
import type { Modes } from './vertices.ts';

export interface Aggregated extends Numbering {
  readonly prolongation: Rows;
  readonly modes: Modes;
}

/** Less than this share of a mode is left if the others span it, as they may on a small or held aggregate. */
const dependent = 1e-9;
const powerSteps = 12;

/** On each aggregate, an orthonormal basis of the modes. Their coefficients in it are the modes of the next level. */
function tentative(
  level: Level,
  { count, values }: Modes,
  size: number,
  scratch: Arena,
  arena: Arena,
): Aggregated {
  const { points } = level;
  const unknowns = level.slots.length;
  const blocksEach = Math.ceil(count / size);
  const [slots, starts, coarseModes]: number[][] = [[], [0], []];
  const bases = aggregates(level).map((members, aggregate) => {
    const rows: number[] = [];
    for (const point of members) for (let i = points[point]; i < points[point + 1]; i++) rows.push(i);
    const first = slots.length;
    const basis: Float64Array[] = [];
    for (let mode = 0; mode < count; mode++) {
      const vector = new Float64Array(rows.length);
      for (let i = 0; i < rows.length; i++) vector[i] = values[count * rows[i] + mode];
      const whole = norm(vector);
      basis.forEach((earlier, k) => {
        axpy(-(coarseModes[count * (first + k) + mode] = dot(earlier, vector)), earlier, vector);
      });
      const rest = norm(vector);
      if (!(rest > dependent * whole)) continue;
      scale(1 / rest, vector);
      basis.push(vector);
      slots.push(4 * (blocksEach * aggregate + Math.floor(mode / size)) + (mode % size));
      for (let k = 0; k < count; k++) coarseModes.push(k === mode ? rest : 0);
    }
    starts.push(slots.length);
    return { rows, first, basis };
  });
  const rowStart = scratch.i32(unknowns + 1);
  for (const { rows, basis } of bases) for (const row of rows) rowStart[row + 1] = basis.length;
  for (let row = 0; row < unknowns; row++) rowStart[row + 1] += rowStart[row];
  const prolongation = {
    rowStart,
    columns: scratch.i32(rowStart[unknowns]),
    values: scratch.f64(rowStart[unknowns]),
  };
  for (const { rows, first, basis } of bases) {
    for (let i = 0; i < rows.length; i++) {
      for (let k = 0; k < basis.length; k++) {
        prolongation.columns[rowStart[rows[i]] + k] = first + k;
        prolongation.values[rowStart[rows[i]] + k] = basis[k][i];
      }
    }
  }
  return {
    points: Int32Array.from(starts),
    slots: arena.copyI32(slots),
    blocks: blocksEach * bases.length,
    prolongation,
    modes: { count, values: Float64Array.from(coarseModes) },
  };
}

/** Of the matrix with each row divided by its diagonal entry, by the power method. */
function spectralRadius(matrix: SparseMatrix, diagonal: Float64Array): number {
  using arena = new Arena();
  const [x, y] = [arbitrary(diagonal.length, arena), arena.f64(diagonal.length)];
  let radius = 1;
  for (let step = 0; step < powerSteps; step++) {
    scale(1 / norm(x), x);
    multiplySparse(matrix, x, y);
    for (let i = 0; i < x.length; i++) x[i] = y[i] / diagonal[i];
    radius = norm(x);
  }
  return radius;
}

/** `level` has the matrix whose energy the basis is to keep low. `size` is that of a block. */
export function aggregate(level: Level, modes: Modes, size: number, arena: Arena): Aggregated {
  using scratch = new Arena();
  const coarse = tentative(level, modes, size, scratch, arena);
  const { rowStart, columns, values } = coarse.prolongation;
  const diagonal = diagonalOf(level.matrix).map(Math.abs);
  const damping = 4 / 3 / spectralRadius(level.matrix, diagonal);
  const numbers = scratch.copyI32(counting(diagonal.length + 1));
  const jacobi = {
    rowStart: numbers,
    columns: numbers,
    values: scratch.copyF64(diagonal.map((entry) => -damping / entry)),
  };
  const factors = [jacobi, rowsOfMatrix(level.matrix), coarse.prolongation] as const;
  const smoothed = new TripleProduct(arena, factors, level.points, coarse.slots.length);
  smoothed.compute();
  for (let row = 0; row < diagonal.length; row++) {
    const shift = entryAt(smoothed, row, columns[rowStart[row]]) - rowStart[row];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) smoothed.values[k + shift] += values[k];
  }
  // The coarse matrix must be that of the prolongation as the cycle has it, or a slender part's bending is lost.
  smoothed.values.set(new Float32Array(smoothed.values));
  return {
    ...coarse,
    prolongation: { rowStart: smoothed.rowStart, columns: smoothed.columns, values: smoothed.values },
  };
}
