/** Each element's share of the reduced quantities that an empirical quadrature must reproduce. */
import { columnsOf, gatherDirections, type Directions } from '../discretization/assembly.ts';
import { Batches, batchKernels, laneStride, scratchSpace, share } from '../discretization/batch.ts';
import type { Program } from '../discretization/program.ts';
import type { CellTable, Part, Term } from '../discretization/term.ts';
import type { Matrix } from '../linalg/dense.ts';
import { defineTask, type Handle } from '../linalg/threads.ts';

/** The linearization at a centre. All arrays are in the heap, with one row for each unknown unless noted. */
export interface Linearization {
  readonly values: Float64Array;
  readonly basis: Matrix;
  readonly sensitivities: Matrix;
  readonly directions: Directions;
  /** One column for each goal. */
  readonly adjoints: Matrix;
  /** One row for each sum: minus the goals' derivatives by it, which is its weight in their Lagrangians. */
  readonly sumMultipliers: Matrix;
}

/** The constraints of Wen and Zahr (2023), equation 71. */
export type Quantity = 'volume' | 'output' | 'primal' | 'adjoint' | 'gradient' | 'sensitivity';
export type Columns = Record<Quantity, { start: number; count: number }> & { count: number };

export function layOutColumns(modes: number, variables: number, goals: number, sums: number): Columns {
  let next = 0;
  const take = (count: number): Columns[Quantity] => ({ start: (next += count) - count, count });
  return {
    volume: take(1),
    output: take(sums),
    primal: take(modes),
    adjoint: take(goals * modes),
    gradient: take(goals * variables),
    sensitivity: take(variables * modes),
    count: next,
  };
}

interface Pass {
  readonly cells: CellTable;
  readonly isEquation: boolean;
  readonly programs: Partial<Record<Part, Handle<Program>>>;
}

interface Task extends Linearization {
  readonly passes: readonly Pass[];
  readonly layout: Columns;
  readonly target: Matrix;
  readonly scratch: Float64Array[];
}

function addPass(
  task: Task,
  { cells, isEquation, programs }: Pass,
  owned: [number, number],
  scratch: Float64Array,
): void {
  const { basis, sensitivities, directions, layout, target } = task;
  const { rowCount, stateCount, columnCount } = cells;
  const multipliers = isEquation ? task.adjoints : task.sumMultipliers;
  const [modes, variables, goals] = [basis.columns, sensitivities.columns, multipliers.columns];
  const { cellProduct } = batchKernels;
  const batches = new Batches(cells, scratch);
  const bound = new Map(Object.entries(programs).map(([part, program]) => [part, batches.bind(program)]));
  const [rowsAt, stateAt] = ['rows', 'state'].map((part) => bound.get(part)?.result ?? 0);
  const moved = directions.parts.flatMap((part) => {
    const result = bound.get(part)?.result;
    return result === undefined ? [] : [{ ...columnsOf(cells, part), result }];
  });
  const longest = Math.max(rowCount, columnCount);
  const [localModes, localWeights, change, image, pulled] = [modes, goals, variables, variables, goals].map(
    (width) => batches.take(longest * width),
  );
  const [ofBasis, ofMultipliers, ofSensitivities] = [basis, multipliers, sensitivities].map((matrix) => ({
    matrix,
    first: 0,
  }));
  const [modesAt, weightsAt, changeAt, imageAt, pulledAt] = [
    localModes,
    localWeights,
    change,
    image,
    pulled,
  ].map(({ byteOffset }) => byteOffset);

  batches.each(task.values, cells.owners, owned, (start, count) => {
    for (const { run } of bound.values()) run();
    for (let lane = 0, cell = start; lane < count; lane++, cell++) {
      const owner = cells.owners[cell];
      if (owner < owned[0] || owner >= owned[1]) continue;
      const out = target.values.byteOffset + 8 * owner * target.columns;
      const rows = cells.rows.byteOffset + 4 * cell * rowCount;
      const columns = cells.columns.byteOffset + 4 * cell * columnCount;
      const [residual, jacobian] = [rowsAt + 8 * lane, stateAt + 8 * lane];
      gatherDirections(localWeights, ofMultipliers, rows, rowCount);

      // image = the derivative of the rows by the design, at a fixed state
      image.fill(0);
      for (const { offset, count: depth, result } of moved) {
        gatherDirections(change, directions, columns + 4 * offset, depth);
        cellProduct(
          imageAt,
          result + 8 * lane,
          depth * laneStride,
          laneStride,
          changeAt,
          rowCount,
          depth,
          variables,
        );
      }
      cellProduct(
        out + 8 * layout.gradient.start,
        weightsAt,
        8,
        8 * goals,
        imageAt,
        goals,
        rowCount,
        variables,
      );

      if (stateCount > 0) {
        pulled.fill(0);
        cellProduct(
          pulledAt,
          jacobian,
          laneStride,
          stateCount * laneStride,
          weightsAt,
          stateCount,
          rowCount,
          goals,
        );
        gatherDirections(localModes, ofBasis, columns, stateCount);
        cellProduct(
          out + 8 * layout.adjoint.start,
          pulledAt,
          8,
          8 * goals,
          modesAt,
          goals,
          stateCount,
          modes,
        );
      }
      if (!isEquation) {
        const own = out + 8 * (layout.output.start + cells.rows[cell]);
        cellProduct(own, residual, 0, 0, cells.weights.byteOffset + 8 * cell, 1, 1, 1);
        continue;
      }

      // image += the change of the rows as the state follows
      gatherDirections(change, ofSensitivities, columns, stateCount);
      cellProduct(
        imageAt,
        jacobian,
        stateCount * laneStride,
        laneStride,
        changeAt,
        rowCount,
        stateCount,
        variables,
      );
      gatherDirections(localModes, ofBasis, rows, rowCount);
      cellProduct(out + 8 * layout.primal.start, residual, 0, laneStride, modesAt, 1, rowCount, modes);
      cellProduct(
        out + 8 * layout.sensitivity.start,
        imageAt,
        8,
        8 * variables,
        modesAt,
        variables,
        rowCount,
        modes,
      );
    }
  });
}

const addContributions = defineTask<Task>('quadrature contributions', (task, thread, threads) => {
  const { rows, columns, values } = task.target;
  const owned = share(rows, thread, threads);
  values.fill(0, owned[0] * columns, owned[1] * columns);
  for (const pass of task.passes) addPass(task, pass, owned, task.scratch[thread]);
});

/** Overwrites `target`, which has one row for each owner of cells, but leaves the volume column zero. */
export function elementContributions(
  equations: readonly Term[],
  sums: readonly Term[],
  linearization: Linearization,
  layout: Columns,
  target: Matrix,
): void {
  const passes = [...equations, ...sums].map(({ cells, program }, i) => {
    const parts = (['state', 'design'] as const).filter((part) => columnsOf(cells, part).count > 0);
    const programs = Object.fromEntries((['rows', ...parts] as const).map((part) => [part, program(part)]));
    return { cells, programs, isEquation: i < equations.length };
  });
  addContributions({ ...linearization, passes, layout, target, scratch: scratchSpace() });
}
