/** The equations of a kept model, as Newton's method and the steps in time take them. */
import { factorDense, solveDense } from '../../linalg/dense-lu.ts';
import { asColumn, multiply, type Matrix } from '../../linalg/dense.ts';
import type { Factorization } from '../../linalg/operator.ts';
import { norm } from '../../linalg/vector.ts';
import type { Configuration, Solvable } from '../../solve/model.ts';
import { newton } from '../../solve/newton.ts';
import type { Tested } from './tested.ts';

export interface Solved extends Configuration {
  /** The size of the tested residual that is left, which estimates the error of the state. */
  readonly indicator: number;
}

export interface KeptOptions {
  readonly modes: number;
  /** Whether all rows are minimized, by the method of Gauss and Newton. Otherwise the first are solved, and the rest watched. */
  readonly leastSquares: boolean;
  /** True if the rows are affine in the state, and `jacobian` is exact. */
  readonly linear: boolean;
  readonly tolerance: number;
}

export class KeptModel implements Solvable {
  readonly unknowns: number;
  readonly linear: boolean;
  readonly factorCost = 8;
  latest: Factorization | undefined;
  readonly #tested: Tested;
  readonly #options: KeptOptions;
  #slopes?: Matrix;
  #rows: Float64Array = new Float64Array(0);

  constructor(tested: Tested, options: KeptOptions) {
    this.unknowns = options.modes;
    this.linear = options.linear;
    this.#tested = tested;
    this.#options = options;
  }

  /** The basis is scaled so that a state's coordinates have a norm of about 1. */
  magnitudes(): Float64Array {
    return new Float64Array(this.unknowns).fill(1 / Math.sqrt(this.unknowns));
  }

  residual(at: Configuration): Float64Array {
    return this.#equations(asColumn((this.#rows = this.#tested.rows(at)))).values.slice();
  }

  factor(at: Configuration): Factorization | undefined {
    return this.#adopt(this.#tested.jacobian(at));
  }

  /** `nearby` is a Jacobian to begin with. Undefined if the solve fails. */
  solve(guess: Configuration, nearby?: Matrix): Solved | undefined {
    const { leastSquares, linear, tolerance } = this.#options;
    let { state } = guess;
    if (nearby) this.#adopt(nearby);
    if (linear) {
      const slopes = (this.#slopes = this.#tested.jacobian(guess));
      const step = this.residual(guess);
      if (!solveDense(this.#equations(slopes), step)) return undefined;
      multiply(slopes, asColumn(step), { into: asColumn(this.#rows), alpha: -1, beta: 1 });
      state = state.map((value, k) => value - step[k]);
    } else {
      const result = newton(this, guess, { tolerance, reuse: nearby !== undefined, maxFactorizations: 12 });
      if (!result.converged) return undefined;
      ({ state } = result);
    }
    const indicator = norm(this.#rows.subarray(leastSquares ? 0 : this.unknowns));
    return Number.isFinite(indicator + norm(state))
      ? { state, variables: guess.variables, indicator }
      : undefined;
  }

  #adopt(jacobian: Matrix): Factorization | undefined {
    this.#slopes = jacobian;
    return (this.latest = factorDense(this.#equations(jacobian)));
  }

  #equations(rows: Matrix): Matrix {
    const { unknowns } = this;
    if (this.#options.leastSquares && this.#slopes) return multiply(this.#slopes, rows, { transposeA: true });
    return {
      rows: unknowns,
      columns: rows.columns,
      values: rows.values.subarray(0, unknowns * rows.columns),
    };
  }
}
