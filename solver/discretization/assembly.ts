/** Sums terms over their cells, on all threads. Every array here lives in the heap. */
import type { Matrix } from '../linalg/dense.ts';
import { defineTask, type Handle } from '../linalg/threads.ts';
import { Batches, batchKernels, laneStride, scratchSpace, share } from './batch.ts';
import type { Program } from './program.ts';
import type { CellTable, Part, Term } from './term.ts';

interface Pass {
  readonly cells: CellTable;
  readonly program: Handle<Program>;
}

/** Below this many local entries, waking the other threads costs more than it saves. */
const parallelEntries = 6000;
export const isLarge = (passes: readonly Pass[]): boolean =>
  passes.reduce((total, { cells }) => total + cells.count * cells.columnCount, 0) > parallelEntries;

interface Scatter {
  /** `keys` say which rows a cell writes to; its `width` results go to the `indices` at its `stride`. */
  readonly passes: readonly (Pass & {
    keys: Int32Array;
    indices: Int32Array;
    stride: number;
    width: number;
  })[];
  readonly values: Float64Array;
  readonly target: Float64Array;
  readonly rowCount: number;
  /** Where each row begins in `target`, if rows are longer than one entry. */
  readonly rowStart?: Int32Array;
  readonly scratch: Float64Array[];
}

const scatter = defineTask<Scatter>('scatter cells', (task, thread, threads) => {
  const { values, target, rowStart } = task;
  const rows = share(task.rowCount, thread, threads);
  const [first, last] = rows.map((row) => rowStart?.[row] ?? row);
  target.fill(0, first, last);
  for (const { cells, program, keys, indices, stride, width } of task.passes) {
    const batches = new Batches(cells, task.scratch[thread]);
    const { result, run } = batches.bind(program);
    batches.each(values, keys, rows, (start, count) => {
      run();
      const [own, weights] = [indices.byteOffset + 4 * start * stride, cells.weights.byteOffset + 8 * start];
      batchKernels.batchScatter(target.byteOffset, result, own, stride, width, count, weights, first, last);
    });
  }
});

/** Overwrites `target`. Rows beyond its end are dropped, as those of prescribed values are. */
export function assembleRows(terms: readonly Term[], values: Float64Array, target: Float64Array): void {
  const passes = terms.map(({ cells, program }) => ({
    cells,
    program: program('rows'),
    keys: cells.rows,
    indices: cells.rows,
    stride: cells.rowCount,
    width: cells.rowCount,
  }));
  scatter({ passes, values, target, rowCount: target.length, scratch: scratchSpace() }, isLarge(passes));
}

/** Where the entries of each term's local matrices go in a matrix stored by rows; -1 for none. */
export interface MatrixLayout {
  readonly rowStart: Int32Array;
  readonly positions: ReadonlyMap<Term, Int32Array>;
}

/** Overwrites `target` with the derivative of the layout's terms by the unknowns. */
export function assembleMatrix(layout: MatrixLayout, values: Float64Array, target: Float64Array): void {
  const { rowStart } = layout;
  const passes = [...layout.positions].map(([{ cells, program }, indices]) => ({
    cells,
    program: program('state'),
    keys: cells.rows,
    indices,
    stride: cells.rowCount * cells.stateCount,
    width: cells.rowCount * cells.stateCount,
  }));
  const rowCount = rowStart.length - 1;
  scatter({ passes, values, target, rowCount, rowStart, scratch: scratchSpace() }, isLarge(passes));
}

/** Overwrites `target` with the derivative by the unknowns of terms that each have a single row. */
export function assembleGradients(terms: readonly Term[], values: Float64Array, target: Matrix): void {
  const { rows, columns } = target;
  for (let row = 0; row < rows; row++) {
    const passes = terms
      .filter(({ cells }) => cells.rows[0] === row && cells.stateCount > 0)
      .map(({ cells, program }) => ({
        cells,
        program: program('state'),
        keys: cells.columns,
        indices: cells.columns,
        stride: cells.columnCount,
        width: cells.stateCount,
      }));
    const gradient = target.values.subarray(row * columns, (row + 1) * columns);
    scatter(
      { passes, values, target: gradient, rowCount: columns, scratch: scratchSpace() },
      isLarge(passes),
    );
  }
}

/** Changes of a run of the values: row i of `matrix` belongs to value `first + i`, and each column is one change. */
export interface Directions {
  readonly matrix: Matrix;
  readonly first: number;
  /** The parts of a term that these values enter. */
  readonly parts: readonly Exclude<Part, 'rows'>[];
}

/** Where a part's columns stand among those of a cell. */
export const columnsOf = (cells: CellTable, part: Part): { offset: number; count: number } =>
  part === 'state'
    ? { offset: 0, count: cells.stateCount }
    : { offset: cells.stateCount, count: cells.designCount };

/** Copies to `local` the rows of the directions that `count` indices at an address name. */
export function gatherDirections(
  local: Float64Array,
  { matrix, first }: Omit<Directions, 'parts'>,
  indices: number,
  count: number,
): void {
  const { values, rows, columns } = matrix;
  batchKernels.cellGather(local.byteOffset, values.byteOffset, columns, indices, count, first, first + rows);
}

interface Product {
  readonly passes: readonly (Pass & { part: Part })[];
  readonly values: Float64Array;
  readonly directions: Directions;
  readonly target: Matrix;
  readonly scratch: Float64Array[];
}

const multiplyCells = defineTask<Product>('multiply cells', (task, thread, threads) => {
  const { values, directions, target } = task;
  const width = target.columns;
  const [first, last] = share(target.rows, thread, threads);
  target.values.fill(0, first * width, last * width);
  for (const { cells, program, part } of task.passes) {
    const { rows, rowCount, columns, columnCount, weights } = cells;
    const { offset, count: depth } = columnsOf(cells, part);
    const batches = new Batches(cells, task.scratch[thread]);
    const { result, run } = batches.bind(program);
    const [changes, local] = [batches.take(depth * width), batches.take(rowCount * width)];
    const [from, to, total] = [changes.byteOffset, local.byteOffset, target.values.byteOffset];
    batches.each(values, rows, [first, last], (start, count) => {
      run();
      for (let lane = 0, cell = start; lane < count; lane++, cell++) {
        gatherDirections(changes, directions, columns.byteOffset + 4 * (cell * columnCount + offset), depth);
        local.fill(0);
        batchKernels.cellProduct(
          to,
          result + 8 * lane,
          depth * laneStride,
          laneStride,
          from,
          rowCount,
          depth,
          width,
        );
        const own = rows.byteOffset + 4 * cell * rowCount;
        batchKernels.cellScatter(total, to, width, own, rowCount, weights[cell], first, last);
      }
    });
  }
});

/** Overwrites `target` with the derivative of the rows along each direction, without forming a Jacobian. */
export function assembleProduct(
  terms: readonly Term[],
  values: Float64Array,
  directions: Directions,
  target: Matrix,
): void {
  const passes = terms.flatMap(({ cells, program }) =>
    directions.parts
      .filter((part) => columnsOf(cells, part).count > 0)
      .map((part) => ({ cells, part, program: program(part) })),
  );
  multiplyCells({ passes, values, directions, target, scratch: scratchSpace() }, isLarge(passes));
}
