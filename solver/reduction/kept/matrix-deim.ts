/** The reduced Jacobian from a few entries of the full one: matrix DEIM (Bonomi, Manzoni and Quarteroni, 2016). */
import { assembleMatrix } from '../../discretization/assembly.ts';
import { asColumn, matrix, multiply, rowsOf, type Matrix } from '../../linalg/dense.ts';
import { Arena } from '../../linalg/heap.ts';
import { Span } from '../../linalg/span.ts';
import { multiplySparse } from '../../linalg/sparse.ts';
import { axpy, dot, norm, scale } from '../../linalg/vector.ts';
import type { Configuration } from '../../solve/model.ts';
import { interpolationOf } from './deim.ts';
import { elementsAt, Patch, type Ground } from './patch.ts';
import type { Random } from './sampling.ts';

export interface EntrySample {
  /** Of each entry, by ascending row. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** In each row, the reduced Jacobian that one entry multiplies. */
  readonly matrices: Matrix;
}

/** Entries are chosen among so many of each term, so that a short boundary or a small region is never overlooked. */
const candidatesPerTerm = 6000;
/** After so many snapshots in a row that add nothing, as with affine parameters, no more are taken. */
export const saturation = 24;
const mostTerms = 120;

function candidates(
  { full }: Ground,
  at: Configuration,
  random: Random,
): { row: number; position: number }[] {
  const { rowStart, columns } = full.jacobian(at).pattern;
  const found = new Map<number, number>();
  for (const { cells } of full.system.terms.equations) {
    const entries = cells.rows.length * cells.stateCount;
    for (let draw = 0; draw < Math.min(entries, candidatesPerTerm); draw++) {
      const entry = entries > candidatesPerTerm ? Math.floor(random() * entries) : draw;
      const local = Math.floor(entry / cells.stateCount);
      const row = cells.rows[local];
      const column =
        cells.columns[Math.floor(local / cells.rowCount) * cells.columnCount + (entry % cells.stateCount)];
      if (row < full.unknowns && column < full.unknowns)
        found.set(columns.indexOf(column, rowStart[row]), row);
    }
  }
  return [...found].sort(([a], [b]) => a - b).map(([position, row]) => ({ row, position }));
}

export function reducedJacobian({ full, trial }: Ground, tests: Matrix, at: Configuration): Matrix {
  using scratch = new Arena();
  const image = { ...trial, values: scratch.f64(trial.values.length, false) };
  multiplySparse(full.jacobian(at), trial.values, image.values, { columns: trial.columns });
  return multiply(tests, image, { transposeA: true });
}

export interface JacobianTraining {
  readonly tests: Matrix;
  /** How much each row of the residual matters. */
  readonly importance: Float64Array;
  /** Of the full model. Each is asked for twice at most. */
  readonly snapshots: readonly (() => Configuration)[];
  readonly tolerance: number;
  readonly random: Random;
}

/** The basis is greedy and not a POD, so that only the snapshots that enter it need to be projected. */
export function trainEntries(
  ground: Ground,
  { tests, importance, snapshots, tolerance, random }: JacobianTraining,
): EntrySample {
  const { full, trial } = ground;
  const first = snapshots[0]();
  const among = candidates(ground, first, random);
  const { columns } = full.jacobian(first).pattern;
  const reach = rowsOf(trial).map(norm);
  const weights = among.map(({ row, position }) => importance[row] * reach[columns[position]]);
  const rests = [];
  using span = new Span(among.length, saturation + 1, 1e-11);
  for (const snapshot of snapshots) {
    const { values } = full.jacobian(snapshot());
    const entries = Float64Array.from(among, ({ position }, i) => weights[i] * values[position]);
    const size = norm(entries);
    const seen = entries.map((value) => value / size || 0);
    rests.push({ snapshot, size, seen, parts: [] as number[] });
    if (rests.length < 2 * saturation && span.size < saturation) span.add(seen);
    if (span.idle >= saturation) break;
  }
  const [modes, projected] = [[] as Float64Array[], [] as Float64Array[]];
  while (modes.length < mostTerms) {
    const misses = rests.map(({ seen }) => norm(seen));
    const missed = Math.max(...misses);
    if (!(missed > Math.max(tolerance, 1e-11))) break;
    const [{ snapshot, size, seen, parts }] = rests.splice(misses.indexOf(missed), 1);
    const own = reducedJacobian(ground, tests, snapshot()).values;
    scale(1 / size, own);
    parts.forEach((part, k) => axpy(-part, projected[k], own));
    for (const each of [own, seen]) scale(1 / missed, each);
    modes.push(seen);
    projected.push(own);
    for (const rest of rests) axpy(-rest.parts[rest.parts.push(dot(seen, rest.seen)) - 1], seen, rest.seen);
  }

  const { entries, recovery } = interpolationOf(modes);
  const order = [...entries.keys()].sort((a, b) => entries[a] - entries[b]);
  const matrices = matrix(entries.length, projected[0].length);
  rowsOf(matrices).forEach((row, i) =>
    rowsOf(recovery).forEach((shares, k) =>
      axpy(shares[order[i]] * weights[entries[order[i]]], projected[k], row),
    ),
  );
  const chosen = order.map((k) => among[entries[k]]);
  return {
    rows: Int32Array.from(chosen, ({ row }) => row),
    columns: Int32Array.from(chosen, ({ position }) => columns[position]),
    matrices,
  };
}

/** What the result returns holds until its next call. */
export function interpolatedJacobian(
  arena: Arena,
  ground: Ground,
  sample: EntrySample,
): (at: Configuration) => Matrix {
  const { full, trial } = ground;
  const patch = new Patch(
    arena,
    ground,
    { equations: full.system.terms.equations },
    elementsAt(full, sample.rows),
  );
  const [rows, columns] = [patch.locate(sample.rows), patch.locate(sample.columns)];
  const size = patch.unknowns.length;
  const entryAt = new Map(Array.from(rows, (row, entry) => [row * size + columns[entry], entry]));
  const rowStart = arena.i32(size + 1);
  for (const row of rows) rowStart[row + 1]++;
  for (let row = 0; row < size; row++) rowStart[row + 1] += rowStart[row];
  const positions = new Map(
    patch.system.terms.equations
      .filter(({ cells }) => cells.stateCount > 0)
      .map((term) => {
        const { cells } = term;
        const own = arena.i32(cells.rows.length * cells.stateCount, false);
        cells.rows.forEach((row, i) => {
          for (let j = 0; j < cells.stateCount; j++) {
            const column = cells.columns[Math.floor(i / cells.rowCount) * cells.columnCount + j];
            own[i * cells.stateCount + j] =
              row < size && column < size ? (entryAt.get(row * size + column) ?? -1) : -1;
          }
        });
        return [term, own];
      }),
  );
  const [entries, matrices] = [
    arena.f64(rows.length),
    { ...sample.matrices, values: arena.copyF64(sample.matrices.values) },
  ];
  const jacobian = matrix(matrices.columns / trial.columns, trial.columns, arena);
  return (at) => {
    assembleMatrix({ rowStart, positions }, patch.load(at).values, entries);
    multiply(matrices, asColumn(entries), { transposeA: true, into: asColumn(jacobian.values) });
    return jacobian;
  };
}
