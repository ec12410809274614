/**
 * Solves the equations of continuous elements, by a factorization or by multigrid. In 2D the factorization wins
 * whenever it fits. In 3D that depends on the shape of the part and on how many solves a matrix serves, so
 * multigrid starts, and gives way for good once it would spend more on one matrix than a factorization does.
 */
import { Arena, freeBytes } from '../linalg/heap.ts';
import { mostColumns } from '../linalg/multigrid/cycle.ts';
import { Multigrid, columnsCost } from '../linalg/multigrid/multigrid.ts';
import type { FactorCost, Factorization } from '../linalg/operator.ts';
import { startOrdering, type Ordering } from '../linalg/sparse-analysis.ts';
import { SparseDirect, flopsPerEntry } from '../linalg/sparse-direct.ts';
import type { SparseMatrix } from '../linalg/sparse.ts';
import { requireShape } from '../linalg/staging.ts';
import type { UnknownLayout } from './layout.ts';
import type { LinearMethod, LinearSolver } from './model.ts';

/** A smaller 3D problem is factored without a second thought. */
const leastIterated = 4000;
const defaultTolerance = 1e-9;
/** What single precision in the cycle and rounding in the products allow. */
const leastTolerance = 1e-12;
const mostIterations = 1000;
/** The share of the free memory that factors may take. If they only save time, half of the heap must stay free. */
const room = { needed: 0.95, chosen: (): number => 1 - 2 ** 31 / freeBytes() };

/** Without positions, the ordering is quicker and a little worse. */
type Layout = Pick<UnknownLayout, 'dimension' | 'kind' | 'nodes'> & Partial<Pick<UnknownLayout, 'positions'>>;

export class NodalSolver implements LinearSolver, Factorization {
  readonly tally = { solves: 0, iterations: 0 };
  readonly #matrix: SparseMatrix;
  readonly #layout: Layout;
  readonly #method: LinearMethod;
  #chosen?: 'iterations' | 'factors';
  #ordering?: () => Ordering;
  #multigrid?: Multigrid;
  #direct?: SparseDirect;
  #factors?: Factorization;
  /** The flops' time that multigrid has taken since `factor`. */
  #spent = 0;

  constructor(matrix: SparseMatrix, layout: Layout, method: LinearMethod) {
    this.#matrix = matrix;
    this.#layout = layout;
    this.#method = method;
    const { size } = matrix.pattern;
    if (size === 0 || method === 'direct') this.#chosen = 'factors';
    else if (method === 'iterative' || (layout.dimension > 2 && size > leastIterated))
      this.#chosen = 'iterations';
  }

  prepare(): void {
    if (this.#chosen !== 'iterations' && !this.#direct)
      this.#ordering ??= startOrdering(this.#matrix.pattern, this.#layout.positions?.());
  }

  /** Multigrid always solves with the matrix as last assembled, and that costs less than a solve. */
  get factorCost(): number {
    if (this.#iterates) return 0.5;
    // Assembly and the small fronts cost several solves whatever the size.
    return 4 + this.#analysed.factorFlops / (flopsPerEntry * this.#analysed.factorEntries);
  }

  factor(): Factorization | undefined {
    if (!this.#iterates) {
      const share = this.#method === 'auto' ? room.needed : Infinity;
      this.#factors = this.#analysed.factor(share);
      if (this.#factors || this.#analysed.fits(share)) return this.#factors;
      this.#chosen = 'iterations';
    }
    this.#multigrid ??= new Multigrid(this.#matrix, this.#layout.nodes());
    this.#spent = this.#multigrid.updateFlops;
    if (!this.#multigrid.follow()) return this.#giveWay() ? this.#factors : undefined;
    return this;
  }

  solve(b: Float64Array, columns = 1, tolerance = defaultTolerance): void {
    this.#solve(b, columns, tolerance, false);
  }

  solveTransposed(b: Float64Array, columns = 1, tolerance = defaultTolerance): void {
    this.#solve(b, columns, tolerance, true);
  }

  precondition(b: Float64Array, columns = 1): void {
    const multigrid = this.#reconsidered(columns, () => 1);
    if (!multigrid) return this.#solve(b, columns, defaultTolerance, false);
    this.#inBatches(b, columns, (batch, count) => {
      multigrid.precondition(batch, count);
      this.#spent += (multigrid.iterationFlops * columnsCost(count)) / 2;
    });
  }

  [Symbol.dispose](): void {
    this.#ordering?.();
    this.#multigrid?.[Symbol.dispose]();
    this.#direct?.[Symbol.dispose]();
  }

  get #iterates(): boolean {
    this.#chosen ??= this.#analysed.fits(room.needed) ? 'factors' : 'iterations';
    return this.#chosen === 'iterations';
  }

  get #analysed(): SparseDirect {
    const { positions, kind } = this.#layout;
    this.#direct ??= new SparseDirect(this.#matrix, this.#ordering?.() ?? positions?.(), kind !== 'flow');
    this.#ordering = undefined;
    return this.#direct;
  }

  /** Turns to the factorization, if that is allowed and fits. */
  #giveWay(): boolean {
    const bytes = (this.#direct ?? this.#multigrid?.directCost)?.factorBytes ?? Infinity;
    if (this.#method !== 'auto' || bytes > 1.5 * freeBytes() || !this.#analysed.fits(room.needed))
      return false;
    this.#multigrid?.[Symbol.dispose]();
    [this.#multigrid, this.#chosen] = [undefined, 'factors'];
    this.#factors = this.#analysed.factor(room.needed);
    return true;
  }

  /** The flops' time that multigrid has left for this matrix, if a factorization is to solve `columns` after it. */
  #allowance(multigrid: Multigrid, columns: number): number {
    const cost: FactorCost | undefined = this.#direct ?? multigrid.directCost;
    if (this.#method !== 'auto' || !cost || cost.factorBytes > room.chosen() * freeBytes()) return Infinity;
    // The factors are written to fresh memory, and the first ones need an analysis too.
    const entries =
      cost.factorEntries * (3 + columnsCost(columns)) + (this.#direct ? 0 : 6 * this.#matrix.values.length);
    return cost.factorFlops + flopsPerEntry * entries - this.#spent;
  }

  /** Multigrid, unless so many `iterations` would take more than it has left. */
  #reconsidered(columns: number, iterations: (multigrid: Multigrid) => number): Multigrid | undefined {
    const multigrid = this.#multigrid;
    if (!multigrid) return undefined;
    const expected = iterations(multigrid) * multigrid.iterationFlops * columnsCost(columns);
    const dearer = (): boolean => expected > this.#allowance(multigrid, columns);
    // The guess at the cost of a factorization is checked by an analysis before it counts.
    if (dearer() && this.#analysed.fits(room.chosen()) && dearer()) this.#giveWay();
    return this.#multigrid;
  }

  #solve(b: Float64Array, columns: number, wanted: number, transposed: boolean): void {
    const tolerance = Math.max(wanted, leastTolerance);
    const substitute = (right: Float64Array, count: number): void => {
      if (this.#factors) this.#factors[transposed ? 'solveTransposed' : 'solve'](right, count);
      else right.fill(NaN);
    };
    if (this.#multigrid?.follow() === false && !this.#giveWay()) return void b.fill(NaN);
    if (!this.#reconsidered(columns, (multigrid) => multigrid.expectedIterations(tolerance)))
      return substitute(b, columns);
    this.#inBatches(b, columns, (batch, count) => {
      if (!this.#iterate(batch, count, tolerance, transposed)) substitute(batch, count);
    });
  }

  /** In place. False if it has given way, and left `b` as it was. */
  #iterate(b: Float64Array, columns: number, tolerance: number, transposed: boolean): boolean {
    const multigrid = this.#multigrid;
    if (!multigrid) return false;
    using arena = new Arena();
    const x = arena.f64(b.length, false);
    const each = multigrid.iterationFlops * columnsCost(columns);
    const usual = multigrid.expectedIterations(tolerance);
    const allowed = Math.ceil(Math.max(2 * usual, this.#allowance(multigrid, columns) / each));
    for (const maxIterations of allowed < mostIterations ? [allowed, mostIterations] : [mostIterations]) {
      const request = { columns, transposed, tolerance, maxIterations };
      const { converged, iterations, residual } = multigrid.solve(b, x, request);
      this.#spent += iterations * each;
      this.tally.iterations += iterations;
      // Outer iterations mend a solve that came most of the way, and must not take any other for a small correction.
      if (converged || residual < Math.sqrt(tolerance)) break;
      if (this.#giveWay()) return false;
      if (!(residual < 0.5)) x.fill(NaN);
    }
    this.tally.solves++;
    b.set(x);
    return true;
  }

  /** Visits a few columns at a time, in the heap and scaled to one size. Those that are zero stay so. */
  #inBatches(b: Float64Array, columns: number, visit: (batch: Float64Array, count: number) => void): void {
    const rows = this.#matrix.pattern.size;
    requireShape(b, rows, columns);
    const sizes = new Float64Array(columns);
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) sizes[j] += Math.abs(b[i * columns + j]);
    const live = [...sizes.keys()].filter((j) => sizes[j] !== 0);
    if (!sizes.every(Number.isFinite)) return void b.fill(NaN);
    for (let first = 0; first < live.length; first += mostColumns) {
      using arena = new Arena();
      const own = live.slice(first, first + mostColumns);
      const count = own.length;
      const batch = arena.f64(rows * count, false);
      for (let i = 0; i < rows; i++) {
        for (let j = 0; j < count; j++) batch[i * count + j] = b[i * columns + own[j]] / sizes[own[j]];
      }
      visit(batch, count);
      for (let i = 0; i < rows; i++) {
        for (let j = 0; j < count; j++) b[i * columns + own[j]] = batch[i * count + j] * sizes[own[j]];
      }
    }
  }
}
