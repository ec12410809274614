/** Solves with a matrix as it is at the time, by conjugate gradients or GMRES with a cycle of multigrid. */
import { conjugateGradients } from '../conjugate-gradients.ts';
import { gmres, type GmresResult } from '../gmres.ts';
import { Arena, freeBytes } from '../heap.ts';
import type { FactorCost } from '../operator.ts';
import { kernels } from '../runtime.ts';
import { flopsPerEntry } from '../sparse-direct.ts';
import { multiplySparse, type SparseMatrix } from '../sparse.ts';
import { fingerprint, mayBeDefinite } from '../sparse-probes.ts';
import { Hierarchy } from './hierarchy.ts';
import type { Nodes } from './level.ts';

const { scaleRows } = kernels as { scaleRows: (...addressesAndSizes: number[]) => void };

export interface Request {
  /** At most `mostColumns`, and of like size. They are solved as one long vector (Jbilou and others, 1999). */
  readonly columns: number;
  readonly transposed: boolean;
  readonly tolerance: number;
  readonly maxIterations: number;
}

/** Setting the levels up for a new matrix costs about so many iterations. */
const updateIterations = 8;
/** A matrix that has changed by more than this, in the mean of its rows, gets levels of its own at once. */
const farChange = 0.05;
const restarts = { least: 15, most: 150 };
/** The share of the free memory, and the most bytes, that the vectors of GMRES may take. */
const basisRoom = { share: 0.5, bytes: 2 ** 30 };

/** The cost of several columns at once, in units of one. */
export const columnsCost = (columns: number): number => 0.85 + 0.15 * columns;

function change(before: Float64Array, after: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < after.length; i++)
    sum += Math.abs(after[i] - before[i]) / (Math.abs(after[i]) + Math.abs(before[i]) || 1);
  return (2 * sum) / after.length;
}

export class Multigrid implements Disposable {
  readonly #matrix: SparseMatrix;
  readonly #kind: Nodes['kind'];
  readonly #hierarchy: Hierarchy;
  /** Fingerprints of the matrix: when the levels were set up, and when it was last looked at. */
  #setUp: Float64Array;
  #seen: Float64Array;
  #symmetric: boolean;
  #descends = true;
  /** The iterations for each digit, with levels that were up to date. */
  #pace: number;
  /** The iterations beyond that since they no longer are. */
  #excess = 0;

  constructor(matrix: SparseMatrix, nodes: Nodes) {
    this.#matrix = matrix;
    this.#kind = nodes.kind;
    this.#setUp = this.#seen = fingerprint(matrix);
    this.#symmetric = nodes.kind !== 'flow' && mayBeDefinite(matrix, this.#seen);
    this.#pace = nodes.kind === 'scalar' ? 2 : 3;
    this.#hierarchy = new Hierarchy(matrix, nodes, this.#symmetric);
  }

  get directCost(): FactorCost | undefined {
    return this.#hierarchy.directCost;
  }

  /** The time of an iteration for one column, in flops. */
  get iterationFlops(): number {
    return flopsPerEntry * (this.#matrix.values.length + this.#hierarchy.cycleEntries);
  }

  get updateFlops(): number {
    return updateIterations * this.iterationFlops;
  }

  expectedIterations(tolerance: number): number {
    return -Math.log10(tolerance) * this.#pace;
  }

  /** Looks at the matrix, and keeps the levels for as long as that costs less than new ones. False if it is singular. */
  follow(): boolean {
    const now = fingerprint(this.#matrix);
    if (!(change(this.#seen, now) === 0)) {
      this.#seen = now;
      this.#symmetric = this.#kind !== 'flow' && mayBeDefinite(this.#matrix, now);
    }
    const spent = this.#excess > updateIterations || !this.#hierarchy.regular;
    if (this.#stale && (spent || !(change(this.#setUp, now) < farChange))) {
      this.#hierarchy.update();
      [this.#setUp, this.#excess, this.#descends] = [this.#seen, 0, true];
    }
    return this.#hierarchy.regular;
  }

  /** In place, in the heap. */
  precondition(b: Float64Array, columns: number): void {
    using cycle = this.#hierarchy.cycle(columns, false);
    cycle.apply(b, b);
  }

  /** Writes `x`. Both are in the heap, and `follow` has seen the matrix. */
  solve(b: Float64Array, x: Float64Array, request: Request): GmresResult {
    const { tolerance, maxIterations } = request;
    const patience = Math.ceil(1.5 * this.expectedIterations(tolerance)) + 2 * updateIterations;
    const result = this.#iterate(b, x, {
      ...request,
      maxIterations: Math.min(maxIterations, this.#stale ? patience : Infinity),
    });
    const digits = -Math.log10(result.residual);
    if (!this.#stale) {
      if (digits > 2 && digits < Infinity) this.#pace = result.iterations / digits;
      return result;
    }
    this.#excess += result.converged ? Math.max(0, result.iterations - digits * this.#pace) : Infinity;
    if (result.converged || !this.follow()) return result;
    const again = this.solve(b, x, request);
    return { ...again, iterations: result.iterations + again.iterations };
  }

  [Symbol.dispose](): void {
    this.#hierarchy[Symbol.dispose]();
  }

  get #stale(): boolean {
    return this.#setUp !== this.#seen;
  }

  #iterate(b: Float64Array, x: Float64Array, request: Request): GmresResult {
    using arena = new Arena();
    const [matrix, hierarchy, { columns }] = [this.#matrix, this.#hierarchy, request];
    const transposed = request.transposed && !this.#symmetric;
    const cycle = arena.own(hierarchy.cycle(columns, transposed));
    const apply = (from: Float64Array, to: Float64Array): void =>
      multiplySparse(matrix, from, to, { columns, transposed });
    const right = arena.copyF64(b);
    if (this.#symmetric && this.#descends) {
      const result = conjugateGradients(apply, (from, to) => cycle.apply(from, to), right, x, request);
      if (result.definite) return result;
      this.#descends = false;
      right.set(b);
    }
    const scales = hierarchy.rowScales;
    const [weigh, restore] = [scales, scales?.map((scale) => 1 / scale)].map((own) => {
      const factors = own && arena.copyF64(own);
      return (vector: Float64Array) =>
        factors && scaleRows(vector.byteOffset, factors.byteOffset, factors.length, columns);
    });
    const room = Math.min(basisRoom.share * freeBytes(), basisRoom.bytes) / (16 * b.length);
    weigh(right);
    return gmres(
      (from, to) => {
        apply(from, to);
        weigh(to);
      },
      (vector) => {
        restore(vector);
        cycle.apply(vector, vector);
      },
      right,
      x.fill(0),
      { ...request, restart: Math.max(restarts.least, Math.min(restarts.most, Math.floor(room))) },
    );
  }
}
