/** The Galerkin projection of a full model onto a basis around a centre, on all elements or on a sample. */
import { assembleProduct, type Directions } from '../discretization/assembly.ts';
import { assembleCurvature } from '../discretization/curvature.ts';
import { factorDense } from '../linalg/dense-lu.ts';
import { matrix, multiply, pickRows, type Matrix } from '../linalg/dense.ts';
import { Arena } from '../linalg/heap.ts';
import type { Factorization } from '../linalg/operator.ts';
import type { FullModel } from '../solve/full-model.ts';
import { sameConfiguration, type Configuration, type Derivatives, type Model } from '../solve/model.ts';
import { System, type DesignMap } from '../solve/system.ts';
import type { ReducedBasis } from './basis.ts';
import { sampleTerms, type Sample } from './sample.ts';

const column = (values: Float64Array): Matrix => ({ rows: values.length, columns: 1, values });

/** Its state is the coordinates of the change from the centre. */
export class ReducedModel implements Model, Disposable {
  readonly unknowns: number;
  readonly factorCost = 5;
  latest: Factorization | undefined;
  readonly #arena = new Arena();
  readonly #design: DesignMap;
  readonly #system: System;
  /** Of each datum that the sample reads, the position among the full model's data. */
  readonly #data: Int32Array;
  readonly #centre: Float64Array;
  readonly #basis: Matrix;
  readonly #image: Matrix;
  #loaded?: Configuration;
  #factored?: Configuration;
  #differentiated?: Derivatives & { at: Configuration };
  #directions?: { whole: Directions; own: Directions };

  constructor(full: FullModel, centre: Configuration, basis: ReducedBasis, sample: Sample | undefined) {
    const arena = this.#arena;
    // Sums that follow the design are taken where they lie at the centre.
    full.load(centre);
    const terms = sampleTerms(arena, full.system.terms, sample);
    const unknowns = terms.entries.subarray(0, terms.unknowns);
    this.unknowns = basis.size;
    this.#design = full.design;
    this.#system = new System(arena, terms);
    this.#data = terms.entries.subarray(terms.unknowns).map((position) => position - full.unknowns);
    this.#centre = pickRows(column(centre.state), unknowns, arena).values;
    this.#basis = basis.rowsAt(arena, unknowns);
    this.#image = matrix(terms.unknowns, basis.size, arena);
  }

  /** The basis is scaled so that coordinates are relative changes of the full state. */
  magnitudes(): Float64Array {
    return new Float64Array(this.unknowns).fill(1 / Math.sqrt(this.unknowns));
  }

  residual(at: Configuration): Float64Array {
    return this.#project(column(this.#load(at).residual())).values;
  }

  sums(at: Configuration): Float64Array {
    return this.#load(at).sums().slice();
  }

  factor(at: Configuration): Factorization | undefined {
    if (!sameConfiguration(this.#factored, at)) {
      const { terms, values } = this.#load(at);
      assembleProduct(
        terms.equations,
        values,
        { matrix: this.#basis, first: 0, parts: ['state'] },
        this.#image,
      );
      this.latest = factorDense(this.#project(this.#image));
    }
    this.#factored = at;
    return this.latest;
  }

  solveAdjoint(at: Configuration, rightSide: Float64Array): boolean {
    const factorization = this.factor(at);
    factorization?.solveTransposed(rightSide);
    return factorization !== undefined;
  }

  derivatives(at: Configuration): Derivatives {
    if (this.#differentiated && sameConfiguration(this.#differentiated.at, at)) return this.#differentiated;
    const sampled = this.#load(at).derivatives(this.#sampledDirections(at.variables));
    this.#differentiated = {
      at,
      residualByDesign: this.#project(sampled.residualByDesign),
      sumsByState: multiply(sampled.sumsByState, this.#basis),
      sumsByDesign: sampled.sumsByDesign,
    };
    return this.#differentiated;
  }

  /**
   * The second derivative by the design of `sumWeights` times the sums less `adjoint` times the residual, as the
   * state follows its `sensitivities`. The data are taken as linear in the design.
   */
  curvature(
    at: Configuration,
    sensitivities: Matrix,
    adjoint: Float64Array,
    sumWeights: Float64Array,
  ): Matrix {
    using scratch = new Arena();
    const { terms, values } = this.#load(at);
    const { columns } = sensitivities;
    const directions = matrix(terms.valueCount, columns, scratch);
    const ofState = directions.values.subarray(0, terms.unknowns * columns);
    multiply(this.#basis, sensitivities, { into: { rows: terms.unknowns, columns, values: ofState } });
    directions.values.set(this.#sampledDirections(at.variables).matrix.values, ofState.length);
    const multipliers = scratch.f64(terms.valueCount);
    multiply(this.#basis, column(adjoint), {
      into: column(multipliers.subarray(0, terms.unknowns)),
      alpha: -1,
    });
    const groups = [
      { terms: terms.equations, multipliers },
      { terms: terms.sums, multipliers: scratch.copyF64(sumWeights) },
    ];
    return assembleCurvature(groups, values, directions);
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }

  #project(rows: Matrix): Matrix {
    return multiply(this.#basis, rows, { transposeA: true });
  }

  #load(at: Configuration): System {
    const { values } = this.#system;
    const count = this.#centre.length;
    if (this.#loaded?.state !== at.state) {
      values.set(this.#centre);
      multiply(this.#basis, column(at.state), { into: column(values.subarray(0, count)), beta: 1 });
    }
    if (this.#loaded?.variables !== at.variables) {
      const data = this.#design.data(at.variables);
      for (let i = 0; i < this.#data.length; i++) values[count + i] = data[this.#data[i]];
    }
    this.#loaded = at;
    return this.#system;
  }

  #sampledDirections(variables: Float64Array): Directions {
    const whole = this.#design.directions(variables);
    if (this.#directions?.whole !== whole) {
      const { columns, values } = whole.matrix;
      const rows = this.#directions?.own.matrix ?? matrix(this.#data.length, columns, this.#arena);
      this.#data.forEach((row, i) => {
        for (let j = 0; j < columns; j++) rows.values[i * columns + j] = values[row * columns + j];
      });
      this.#directions = { whole, own: { matrix: rows, first: this.#centre.length, parts: whole.parts } };
    }
    return this.#directions.own;
  }
}
