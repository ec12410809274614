/** The matrices of a trajectory's stages, kept and factored while memory lasts, and else made again at each use. */
import { ComputationError } from '../errors.ts';
import { gmres } from '../linalg/gmres.ts';
import { Arena, freeBytes } from '../linalg/heap.ts';
import type { Factorization } from '../linalg/operator.ts';
import { SparseAnalysis, SparseLu } from '../linalg/sparse-lu.ts';
import { multiplySparse, type SparseMatrix } from '../linalg/sparse.ts';
import { norm } from '../linalg/vector.ts';
import type { FullModel } from './full-model.ts';
import type { Configuration } from './model.ts';

/** A matrix or its inverse, or the transpose of that, times a vector. */
export type Operator = (x: Float64Array, transposed: boolean) => Float64Array;

/** Of the heap: this much stays free for the model's own factors and for Krylov vectors. */
const usualSpare = 1.5 * 2 ** 30;
const accuracy = 1e-11;

/** Rates that are equal but for rounding give matrices that are. */
function alike({ pattern: { rowStart, size }, values }: SparseMatrix, other: Float64Array): boolean {
  for (let row = 0; row < size; row++) {
    let [largest, change] = [0, 0];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      largest = Math.max(largest, Math.abs(values[k]));
      change = Math.max(change, Math.abs(values[k] - other[k]));
    }
    if (!(change <= accuracy * largest)) return false;
  }
  return true;
}

function product(matrix: SparseMatrix, x: Float64Array, transposed: boolean): Float64Array {
  const y = new Float64Array(x.length);
  multiplySparse(matrix, x, y, { transposed });
  return y;
}

function refined(
  matrix: SparseMatrix,
  factors: Factorization,
  b: Float64Array,
  transposed: boolean,
  maxIterations = 20,
): { x: Float64Array; converged: boolean } {
  const x = new Float64Array(b.length);
  const { converged } = gmres(
    (given, y) => multiplySparse(matrix, given, y, { transposed }),
    (given) => factors[transposed ? 'solveTransposed' : 'solve'](given, 1, accuracy),
    b,
    x,
    { tolerance: accuracy, maxIterations },
  );
  return { x, converged };
}

export class StageMatrices implements Disposable {
  readonly #model: FullModel;
  readonly #spare: number;
  readonly #arena = new Arena();
  /** The newest of each kind, which serves again while the matrix stays the same. */
  readonly #newest = new Map<number, { values: Float64Array; operator: Operator }>();
  #analysis?: SparseAnalysis;

  constructor(model: FullModel, spare = usualSpare) {
    this.#model = model;
    this.#spare = spare;
  }

  /** The Jacobian at a clock with no share. Most of its entries are zero, and are left out. */
  mass(at: Configuration, multiple: number): Operator {
    const kept = this.#kept(multiple, at, ({ pattern, values: all }) => {
      let count = 0;
      for (let k = 0; k < all.length; k++) if (all[k] !== 0) count++;
      const [rows, columns, values] = [
        this.#arena.i32(count),
        this.#arena.i32(count),
        this.#arena.f64(count),
      ];
      for (let row = 0, next = 0; row < pattern.size; row++) {
        for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) {
          if (all[k] === 0) continue;
          rows[next] = row;
          columns[next] = pattern.columns[k];
          values[next++] = all[k];
        }
      }
      return (x, transposed) => {
        const [y, to, from] = [
          new Float64Array(x.length),
          transposed ? columns : rows,
          transposed ? rows : columns,
        ];
        for (let k = 0; k < values.length; k++) y[to[k]] += values[k] * x[from[k]];
        return y;
      };
    });
    return kept ?? ((x, transposed) => product(this.#model.jacobian(at), x, transposed));
  }

  /** Of the Jacobian. */
  inverse(at: Configuration): Operator {
    const model = this.#model;
    const kept = model.factorCost > 1 ? this.#kept(0, at, (matrix) => this.#factored(matrix)) : undefined;
    return (
      kept ??
      ((b, transposed) => {
        const old = model.factorCost > 1 && model.latest;
        const first = old && refined(model.jacobian(at), old, b, transposed, Math.ceil(model.factorCost));
        if (first && first.converged) return first.x;
        const factors = model.factor(at);
        if (!factors) throw new ComputationError('The linearized equations of a step in time are singular.');
        return refined(model.jacobian(at), factors, b, transposed).x;
      })
    );
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }

  #kept(
    kind: number,
    at: Configuration,
    make: (matrix: SparseMatrix) => Operator | undefined,
  ): Operator | undefined {
    const [newest, full] = [this.#newest.get(kind), freeBytes() < this.#spare];
    if (full && !(newest && this.#model.system.terms.linear)) return undefined;
    const matrix = this.#model.jacobian(at);
    if (newest && alike(matrix, newest.values)) return newest.operator;
    const operator = full ? undefined : make(matrix);
    if (!operator) return undefined;
    const values = newest?.values ?? new Float64Array(matrix.values.length);
    values.set(matrix.values);
    this.#newest.set(kind, { values, operator });
    return operator;
  }

  #factored(matrix: SparseMatrix): Operator | undefined {
    const { pattern, values } = matrix;
    this.#analysis ??= this.#arena.own(new SparseAnalysis(pattern, this.#model.layout.positions()));
    if (freeBytes() - this.#analysis.factorBytes < this.#spare) return undefined;
    const factors = this.#arena.own(new SparseLu(this.#analysis));
    if (!factors.factor(values)) return undefined;
    const bare: Operator = (b, transposed) => {
      const x = b.slice();
      factors[transposed ? 'solveTransposed' : 'solve'](x);
      return x;
    };
    // Factors with a poor pivot need their matrix beside them.
    const probe = new Float64Array(pattern.size).map((_, i) => Math.sin(i * i + 1));
    const error = bare(product(matrix, probe, false), false).map((value, i) => value - probe[i]);
    if (norm(error) <= 100 * accuracy * norm(probe)) return bare;
    const own = { pattern, values: this.#arena.copyF64(values) };
    return (b, transposed) => refined(own, factors, b, transposed).x;
  }
}
