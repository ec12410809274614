/**
 * What multigrid needs for the saddle point [A -B'; B C] of a flow, after Yang and Zulehner (2011): velocity and
 * pressure are coarsened apart, each coarse level is stabilized to its own size, and the smoother takes the Schur
 * complement from the diagonal of A.
 */
import type { Arena } from '../heap.ts';
import type { SparseMatrix } from '../sparse.ts';
import { diagonalOf, entryAt } from '../sparse-probes.ts';
import { type Level, rowsOfMatrix, transposeRows } from './level.ts';

/** A velocity's pivot is at least this share of the rest of its row, so that convection cannot blow a sweep up. */
const dominance = 0.8;
/**
 * Multiples of the diagonal of the Schur complement. That in a pressure's pivot bounds the whole of it, since a sweep
 * does not see how pressures act on each other.
 */
const schurShare = { pivot: 4, stabilization: 2 };
/** Of the diffusion that would make a coarse level's convection wholly upwind. */
const upwindShare = 0.25;

/** What a sweep adds to the diagonal. `pressure` is the row of that in a block. */
export function relaxationShifts({ matrix, slots }: Level, pressure: number): Float64Array {
  const { pattern, values } = matrix;
  const { size, rowStart, columns } = pattern;
  const diagonal = diagonalOf(matrix);
  const [shifts, reciprocals] = [new Float64Array(size), new Float64Array(size)];
  for (let i = 0; i < size; i++) {
    if ((slots[i] & 3) === pressure) continue;
    let sum = -Math.abs(diagonal[i]);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if ((slots[columns[k]] & 3) !== pressure) sum += Math.abs(values[k]);
    }
    shifts[i] = Math.max(0, dominance * sum - diagonal[i]);
    reciprocals[i] = 1 / (diagonal[i] + shifts[i]);
  }
  for (let i = 0; i < size; i++) {
    if ((slots[i] & 3) !== pressure) continue;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      shifts[i] += schurShare.pivot * values[k] ** 2 * reciprocals[columns[k]];
  }
  return shifts;
}

/** Visits each entry that joins two pressures. */
function eachLink(
  { matrix, slots }: Level,
  pressure: number,
  visit: (i: number, j: number, k: number) => void,
): void {
  const { size, rowStart, columns } = matrix.pattern;
  for (let i = 0; i < size; i++) {
    if ((slots[i] & 3) !== pressure) continue;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if ((slots[columns[k]] & 3) === pressure) visit(i, columns[k], k);
    }
  }
}

/**
 * Linear velocities and pressures are no stable pair. The velocities on the edges, which this level lacks, act on
 * the pressure as a Laplacian does (Brezzi and Pitkaranta, 1984), with the size of their Schur complement: that is
 * in `shifts`, by this level's unknowns.
 */
export function stabilizeVertices(level: Level, pressure: number, shifts: Float64Array): void {
  const { pattern, values } = level.matrix;
  const degrees = new Float64Array(pattern.size);
  eachLink(level, pressure, (i) => degrees[i]++);
  eachLink(level, pressure, (i, j, k) => {
    const weight =
      schurShare.stabilization / schurShare.pivot / (degrees[i] / shifts[i] + degrees[j] / shifts[j]);
    values[k] -= weight;
    values[entryAt(pattern, i, i)] += weight;
  });
}

/** The stabilization goes with the square of the spacing, which the Galerkin product leaves as on the finer level. */
export function stabilizeAggregates(level: Level, pressure: number, spacingRatio: number): void {
  eachLink(level, pressure, (_i, _j, k) => (level.matrix.values[k] *= spacingRatio ** 2));
}

/** The diffusion of each component by itself, with no convection: what the aggregates should follow. */
export function diffusivePart({ matrix, slots }: Level, arena: Arena): SparseMatrix {
  const { pattern } = matrix;
  const { size, rowStart, columns } = pattern;
  const { values } = transposeRows(rowsOfMatrix(matrix), size, arena);
  for (let i = 0; i < size; i++) {
    let [total, links] = [0, 0];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const entry = (slots[columns[k]] & 3) === (slots[i] & 3) ? (values[k] + matrix.values[k]) / 2 : 0;
      total += entry;
      links += values[k] = columns[k] === i ? 0 : Math.min(0, entry);
    }
    values[entryAt(pattern, i, i)] = Math.max(0, total) - links || 1;
  }
  return { pattern, values };
}

/** Damps the wiggles that a coarse level would add to its correction, by discrete upwinding (Kuzmin and Turek, 2002). */
export function upwind({ matrix, slots }: Level, pressure: number): void {
  const { pattern, values } = matrix;
  const { size, rowStart, columns } = pattern;
  for (let i = 0; i < size; i++) {
    if ((slots[i] & 3) === pressure) continue;
    for (let k = rowStart[i]; columns[k] < i; k++) {
      const j = columns[k];
      if ((slots[j] & 3) !== (slots[i] & 3)) continue;
      const mirror = entryAt(pattern, j, i);
      const excess = Math.abs(values[k] - values[mirror]) - Math.abs(values[k] + values[mirror]);
      const added = (upwindShare * Math.max(0, excess)) / 2;
      values[k] -= added;
      values[mirror] -= added;
      values[entryAt(pattern, i, i)] += added;
      values[entryAt(pattern, j, j)] += added;
    }
  }
}
