/** The positions, velocities and accelerations of the nodes in time, from where they rest, and their derivatives. */
import { assembleProduct, assembleRows, type Directions } from '../discretization/assembly.ts';
import type { Discretization } from '../discretization/discretization.ts';
import type { Kinematics } from '../discretization/frame.ts';
import { pullBack } from '../discretization/pull-back.ts';
import { pointRule } from '../discretization/quadrature.ts';
import { range } from '../discretization/simplex.ts';
import { makeTerm, type Term } from '../discretization/term.ts';
import { matrix, multiply } from '../linalg/dense.ts';
import { Arena } from '../linalg/heap.ts';
import { axpy } from '../linalg/vector.ts';
import { derivatives } from '../symbolic/derivative.ts';
import { add, mul, type Scalar } from '../symbolic/scalar.ts';
import { padded, type Vector } from '../symbolic/tensor.ts';
import type { Spreading } from './spreading.ts';

/** The displacement of the point that rests at `position`, and takes a `share` of the motion. */
export type Law = (position: Vector, share: Scalar) => Vector;

/** Fills in the coordinates and velocities of all nodes. */
export type Path = (time: number, nodes: Float64Array, velocities: Float64Array) => void;

export interface Mover {
  readonly law: Law;
  readonly spreading: Spreading;
}

/** The rows of its term are the displacements of its nodes, then their velocities, then their accelerations. */
interface Placed extends Spreading {
  readonly term: Term;
}

export class MovingMesh {
  /** True if the nodes stand where the time puts them, but have no velocity. */
  halted = false;
  readonly #restStart: number;
  readonly #dimension: number;
  readonly #length: number;
  /** Of the coordinates, the velocities and the accelerations. */
  readonly #starts: readonly number[];
  readonly #movers: readonly Placed[];

  constructor(
    { arena, frame, mesh, space }: Discretization,
    kinematics: Kinematics,
    movers: readonly Mover[],
  ) {
    const { dimension } = mesh;
    this.#dimension = dimension;
    this.#length = mesh.nodes.length;
    this.#starts = [space.coordinateStart, kinematics.velocityStart, kinematics.accelerationStart];
    this.#restStart = frame.restStart;
    this.#movers = movers.map(({ law, spreading }) => {
      const { nodes, shares } = spreading;
      const byCell = (role: 'design' | 'fixed' | 'test', at: (cell: number) => number): Scalar =>
        frame.value({ role, order: 0, position: (_, __, cell) => at(cell) });
      const rest = range(dimension).map((k) =>
        byCell('design', (cell) => this.#restStart + dimension * nodes[cell] + k),
      );
      const table = frame.addTable(shares);
      const share = byCell('fixed', (cell) => table + cell);
      const levels = [law(padded(rest), share).slice(0, dimension)];
      for (const level of [0, 1]) levels.push(derivatives(levels[level], [kinematics.time])[0]);
      const rows = levels.flatMap((own, level) =>
        own.map((value, k) =>
          mul(
            value,
            byCell('test', (cell) => dimension * (level * nodes.length + cell) + k),
          ),
        ),
      );
      const rule = pointRule([range(dimension).map(() => 0)]);
      const term = makeTerm(arena, frame, add(...rows), { elements: nodes.map(() => 0) }, rule);
      return { ...spreading, term };
    });
  }

  /** Completes `values`, which have the coordinates at rest, the tables and the parameters. */
  place(values: Float64Array): void {
    this.#spread(values, 0, 1, (term, rows) => assembleRows([term], values, rows));
  }

  /** The same for changes of the values. */
  differentiate(values: Float64Array, directions: Directions): void {
    const { columns, values: changes } = directions.matrix;
    this.#spread(changes, directions.first, columns, (term, rows) =>
      assembleProduct([term], values, directions, { rows: rows.length / columns, columns, values: rows }),
    );
  }

  /** The transpose: adds to the derivatives by the coordinates at rest and by the parameters. */
  pullBack(values: Float64Array, slopes: Float64Array): void {
    const dimension = this.#dimension;
    const levels = this.#starts
      .slice(0, this.#levelCount)
      .map((start) => slopes.subarray(start, start + this.#length));
    axpy(1, levels[0], slopes.subarray(this.#restStart, this.#restStart + this.#length));
    for (const { term, nodes, interpolation } of this.#movers) {
      const size = dimension * nodes.length;
      const multipliers = new Float64Array(this.#starts.length * size);
      levels.forEach((all, level) => {
        const own = multipliers.subarray(level * size, (level + 1) * size);
        if (interpolation) {
          const byAll = { rows: interpolation.rows, columns: dimension, values: all };
          own.set(multiply(interpolation, byAll, { transposeA: true }).values);
        } else
          for (let i = 0; i < nodes.length; i++)
            for (let k = 0; k < dimension; k++) own[dimension * i + k] = all[dimension * nodes[i] + k];
      });
      if (term.cells.designCount > 0) pullBack({ terms: [term], multipliers }, values, 'design', slopes);
    }
  }

  get #levelCount(): number {
    return this.halted ? 1 : this.#starts.length;
  }

  /** `target` has `columns` numbers for each value from `first` on. */
  #spread(
    target: Float64Array,
    first: number,
    columns: number,
    assemble: (term: Term, rows: Float64Array) => void,
  ): void {
    using scratch = new Arena();
    const width = this.#dimension * columns;
    const [rest, ...levels] = [this.#restStart, ...this.#starts].map((start) =>
      target.subarray((start - first) * columns, (start - first + this.#length) * columns),
    );
    levels.forEach((all, level) => (level === 0 ? all.set(rest) : all.fill(0)));
    for (const { term, nodes, interpolation } of this.#movers) {
      const rows = matrix(levels.length * nodes.length, width, scratch).values;
      if (term.cells.rowCount > 0) assemble(term, rows);
      levels.slice(0, this.#levelCount).forEach((all, level) => {
        const own = rows.subarray(level * nodes.length * width, (level + 1) * nodes.length * width);
        if (interpolation) {
          const into = { rows: interpolation.rows, columns: width, values: all };
          multiply(interpolation, { rows: nodes.length, columns: width, values: own }, { into, beta: 1 });
        } else
          for (let i = 0; i < nodes.length; i++)
            for (let k = 0; k < width; k++) all[width * nodes[i] + k] += own[width * i + k];
      });
    }
  }
}
