/** The full-order model: all elements, a sparse Jacobian and its direct factorization. */
import { assembleMatrix, type MatrixLayout } from '../discretization/assembly.ts';
import { sparseLayout } from '../discretization/pattern.ts';
import type { Space } from '../discretization/space.ts';
import type { Matrix } from '../linalg/dense.ts';
import { gmres } from '../linalg/gmres.ts';
import { Arena } from '../linalg/heap.ts';
import type { Factorization } from '../linalg/operator.ts';
import { SparseAnalysis, SparseLu } from '../linalg/sparse-lu.ts';
import { multiplySparse, type SparseMatrix } from '../linalg/sparse.ts';
import { axpy, norm } from '../linalg/vector.ts';
import {
  sameConfiguration,
  type AdjointOptions,
  type Configuration,
  type Derivatives,
  type Model,
} from './model.ts';
import { Units } from './units.ts';
import { System, type DesignMap, type SystemTerms } from './system.ts';

const adjointTolerance = 1e-9;
/** Sensitivities only span a basis, but their error is that of its Hessian. */
const sensitivityTolerance = 1e-3;
const slowContraction = 0.3;
const mostCorrections = 3;

export class FullModel implements Model, Disposable {
  readonly unknowns: number;
  readonly factorCost: number;
  readonly system: System;
  readonly design: DesignMap;
  latest: Factorization | undefined;
  readonly #arena = new Arena();
  readonly #space: Space;
  readonly #onDesign: (values: Float64Array) => void;
  readonly #layout: MatrixLayout;
  readonly #jacobian: SparseMatrix;
  readonly #lu: SparseLu;
  /** How much an iteration with `latest` shrank the error in the last adjoint solve. */
  #contraction = 1;
  #loaded?: Configuration;
  #assembled?: Configuration;
  #factored?: Configuration;
  #differentiated?: Configuration & Derivatives;

  /** `onDesign` sees the values whenever they take on another design. */
  constructor(space: Space, terms: SystemTerms, design: DesignMap, onDesign: (values: Float64Array) => void) {
    const arena = this.#arena;
    this.unknowns = terms.unknowns;
    this.design = design;
    this.#space = space;
    this.#onDesign = onDesign;
    this.system = new System(arena, terms);
    const layout = sparseLayout(arena, terms.equations, terms.unknowns);
    const { pattern } = layout;
    this.#layout = layout;
    this.#jacobian = { pattern, values: arena.f64(pattern.columns.length, false) };
    const hints = { coordinates: space.unknownCoordinates(), dimension: space.mesh.dimension };
    const analysis = arena.own(new SparseAnalysis(pattern, hints));
    this.#lu = arena.own(new SparseLu(analysis));
    // Counted and not timed, so that a run repeats exactly. A solve is bound by memory, at some 20 flops' time
    // for each entry; assembly and the small fronts cost several solves whatever the size.
    this.factorCost = 4 + analysis.factorFlops / (20 * analysis.factorEntries);
  }

  /** The values at a configuration. They hold until the model is next used. */
  load(at: Configuration): Float64Array {
    const { values } = this.system;
    if (this.#loaded?.state !== at.state) values.set(at.state);
    if (this.#loaded?.variables !== at.variables) {
      values.set(this.design.data(at.variables), this.unknowns);
      this.#onDesign(values);
    }
    this.#loaded = at;
    return values;
  }

  /** To be called after a parameter that is no design variable has changed. */
  forget(): void {
    this.#loaded = this.#assembled = this.#factored = this.#differentiated = undefined;
  }

  /** The root mean square of each unknown's field. */
  magnitudes(at: Configuration): Float64Array {
    const values = this.load(at);
    const { fieldOf, fields } = this.#space;
    const [squares, counts] = [new Float64Array(fields.length), new Float64Array(fields.length)];
    for (let i = 0; i < fieldOf.length; i++) {
      squares[fieldOf[i]] += values[i] * values[i];
      counts[fieldOf[i]]++;
    }
    const found = squares.map((total, field) => Math.sqrt(total / counts[field]));
    // A field that vanishes has no size of its own.
    const sizes = found.map((size) => Math.max(size, 1e-30 * Math.max(...found), 1e-100));
    const magnitudes = new Float64Array(this.unknowns);
    for (let i = 0; i < magnitudes.length; i++) magnitudes[i] = sizes[fieldOf[i]];
    return magnitudes;
  }

  residual(at: Configuration): Float64Array {
    this.load(at);
    return this.system.residual();
  }

  sums(at: Configuration): Float64Array {
    this.load(at);
    return this.system.sums().slice();
  }

  derivatives(at: Configuration): Derivatives {
    if (!this.#differentiated || !sameConfiguration(this.#differentiated, at)) {
      this.load(at);
      this.#differentiated = {
        state: at.state,
        variables: at.variables,
        ...this.system.derivatives(this.design.directions(at.variables)),
      };
    }
    return this.#differentiated;
  }

  factor(at: Configuration): Factorization | undefined {
    if (!sameConfiguration(this.#factored, at))
      this.latest = this.#lu.factor(this.#assemble(at).values) ? this.#lu : undefined;
    this.#factored = at;
    return this.latest;
  }

  /** GMRES on the latest factorization, or on a new one if that would take longer. */
  solveAdjoint(
    at: Configuration,
    rightSide: Float64Array,
    { guess, tolerance = 0 }: AdjointOptions,
  ): boolean {
    using scratch = new Arena();
    const jacobian = this.#assemble(at);
    const units = new Units(scratch, this.unknowns).cover(this.magnitudes(at));
    const [target, solution, work] = [0, 1, 2].map(() => scratch.f64(this.unknowns));
    const attempt = (factorization: Factorization | undefined, maxIterations: number): number => {
      if (!factorization) return Infinity;
      // Preconditioned from the left and scaled by field, the residual is the relative error in any units.
      const precondition = (x: Float64Array): void => {
        factorization.solveTransposed(x);
        units.toRelative(x);
      };
      const apply = (x: Float64Array, y: Float64Array): void => {
        work.set(x);
        units.toAbsolute(work);
        multiplySparse(jacobian, work, y, { transposed: true });
        precondition(y);
      };
      target.set(rightSide);
      precondition(target);
      solution.fill(0).set(guess ?? []);
      units.toRelative(solution);
      if (!(norm(solution) < 2 * norm(target))) solution.fill(0);
      const options = { tolerance: Math.max(tolerance, adjointTolerance), maxIterations };
      const { converged, residual, rate } = gmres(apply, () => {}, target, solution, options);
      if (rate > 0) this.#contraction = rate;
      return converged ? 0 : residual;
    };
    if (
      attempt(this.latest, Math.ceil(this.factorCost) + 2) !== 0 &&
      !(attempt(this.factor(at), 20) < 1e-6)
    ) {
      return false;
    }
    units.toAbsolute(solution);
    rightSide.set(solution);
    return true;
  }

  /**
   * Writes the derivative of the state by the design variables to `target`, which may hold a guess. It corrects
   * with the latest factorization while that contracts fast. False if the Jacobian is singular.
   */
  sensitivities(at: Configuration, target: Matrix, guessed: boolean): boolean {
    using scratch = new Arena();
    const { residualByDesign } = this.derivatives(at);
    const { columns, values } = target;
    const correction = scratch.f64(values.length, false);
    const units = new Units(scratch, this.unknowns).cover(this.magnitudes(at));
    let contraction = sameConfiguration(this.#factored, at) ? 0 : this.#contraction;
    if (!guessed) values.fill(0);
    for (let round = 0; ; round++) {
      if (contraction > slowContraction || round === mostCorrections) contraction = 0;
      const factorization = contraction > 0 ? this.latest : this.factor(at);
      if (!factorization) return false;
      if (guessed || round > 0) this.sensitivityResidual(at, target, correction);
      else correction.set(residualByDesign.values);
      factorization.solve(correction, columns);
      axpy(-1, correction, values);
      if (contraction === 0) return true;
      const [changes, sizes] = [correction, values].map((each) => units.columnNorms(each, columns));
      if (changes.every((change, j) => contraction * change <= sensitivityTolerance * sizes[j])) return true;
    }
  }

  /** Writes J S + dr/dmu. */
  sensitivityResidual(at: Configuration, { values, columns }: Matrix, target: Float64Array): void {
    multiplySparse(this.#assemble(at), values, target, { columns });
    axpy(1, this.derivatives(at).residualByDesign.values, target);
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }

  #assemble(at: Configuration): SparseMatrix {
    if (!sameConfiguration(this.#assembled, at))
      assembleMatrix(this.#layout, this.load(at), this.#jacobian.values);
    this.#assembled = at;
    return this.#jacobian;
  }
}
