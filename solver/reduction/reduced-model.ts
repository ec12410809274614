/** The projection of a full model onto a basis around a centre, on all elements or on a sample. */
import { assembleProduct, type Directions } from '../discretization/assembly.ts';
import { assembleCurvature } from '../discretization/curvature.ts';
import { factorDense } from '../linalg/dense-lu.ts';
import { matrix, multiply, pickRows, type Matrix } from '../linalg/dense.ts';
import { Arena } from '../linalg/heap.ts';
import type { Factorization } from '../linalg/operator.ts';
import { multiplySparse } from '../linalg/sparse.ts';
import { axpy } from '../linalg/vector.ts';
import type { FullModel } from '../solve/full-model.ts';
import { sameConfiguration, type Configuration, type Derivatives, type Model } from '../solve/model.ts';
import { System, type DesignMap } from '../solve/system.ts';
import type { ReducedBasis } from './basis.ts';
import { sampleTerms, type Sample } from './sample.ts';

const column = (values: Float64Array): Matrix => ({ rows: values.length, columns: 1, values });

export interface Subspace {
  readonly basis: ReducedBasis;
  readonly sample: Sample | undefined;
  /** The basis at every unknown, and the test vectors likewise. Galerkin's method on a trained sample needs neither. */
  readonly whole?: { readonly trial: Matrix; readonly tests: Matrix };
}

/** What a sample misses of the full model's linearization at the centre. */
interface Shortfall extends Derivatives {
  readonly centre: Float64Array;
  readonly residual: Float64Array;
  readonly jacobian: Matrix;
  readonly sums: Float64Array;
}

const minus = (a: Matrix, b: Matrix): Matrix => ({
  ...a,
  values: a.values.map((value, i) => value - b.values[i]),
});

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
  readonly #tests: Matrix;
  readonly #image: Matrix;
  readonly #shortfall?: Shortfall;
  #loaded?: Configuration;
  #factored?: Configuration;
  #differentiated?: Derivatives & { at: Configuration };
  #directions?: { whole: Directions; own: Directions };

  constructor(full: FullModel, centre: Configuration, { basis, sample, whole }: Subspace) {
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
    this.#basis = whole ? pickRows(whole.trial, unknowns, arena) : basis.rowsAt(arena, unknowns);
    this.#tests = whole && whole.tests !== whole.trial ? pickRows(whole.tests, unknowns, arena) : this.#basis;
    this.#image = matrix(terms.unknowns, basis.size, arena);
    if (whole && sample) this.#shortfall = this.#compare(full, centre, whole);
  }

  /** The basis is scaled so that coordinates are relative changes of the full state. */
  magnitudes(): Float64Array {
    return new Float64Array(this.unknowns).fill(1 / Math.sqrt(this.unknowns));
  }

  residual(at: Configuration): Float64Array {
    const { values } = this.#project(column(this.#load(at).residual()));
    return this.#madeUp(values, at, (own) => [own.residual, own.jacobian, own.residualByDesign]);
  }

  sums(at: Configuration): Float64Array {
    return this.#madeUp(this.#load(at).sums().slice(), at, (own) => [
      own.sums,
      own.sumsByState,
      own.sumsByDesign,
    ]);
  }

  factor(at: Configuration): Factorization | undefined {
    if (!sameConfiguration(this.#factored, at)) {
      const jacobian = this.#jacobian(at);
      if (this.#shortfall) axpy(1, this.#shortfall.jacobian.values, jacobian.values);
      this.latest = factorDense(jacobian);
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
    const own = this.#derivatives(at);
    for (const key of ['residualByDesign', 'sumsByState', 'sumsByDesign'] as const) {
      if (this.#shortfall) axpy(1, this.#shortfall[key].values, own[key].values);
    }
    this.#differentiated = { at, ...own };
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
    multiply(this.#tests, column(adjoint), {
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
    return multiply(this.#tests, rows, { transposeA: true });
  }

  #jacobian(at: Configuration): Matrix {
    const { terms, values } = this.#load(at);
    assembleProduct(
      terms.equations,
      values,
      { matrix: this.#basis, first: 0, parts: ['state'] },
      this.#image,
    );
    return this.#project(this.#image);
  }

  #derivatives(at: Configuration): Derivatives {
    const sampled = this.#load(at).derivatives(this.#sampledDirections(at.variables));
    return {
      residualByDesign: this.#project(sampled.residualByDesign),
      sumsByState: multiply(sampled.sumsByState, this.#basis),
      sumsByDesign: sampled.sumsByDesign,
    };
  }

  /** With this added, the sample has to stand only for what is not linear. */
  #compare(
    full: FullModel,
    centre: Configuration,
    { trial, tests }: NonNullable<Subspace['whole']>,
  ): Shortfall {
    using scratch = new Arena();
    const at = { state: new Float64Array(this.unknowns), variables: centre.variables };
    const image = { ...trial, values: scratch.f64(trial.values.length, false) };
    multiplySparse(full.jacobian(centre), trial.values, image.values, { columns: trial.columns });
    const [exact, own] = [full.derivatives(centre), this.#derivatives(at)];
    return {
      centre: centre.variables,
      residual: this.residual(at).map((value) => -value),
      sums: minus(column(full.sums(centre)), column(this.sums(at))).values,
      jacobian: minus(multiply(tests, image, { transposeA: true }), this.#jacobian(at)),
      residualByDesign: minus(
        multiply(tests, exact.residualByDesign, { transposeA: true }),
        own.residualByDesign,
      ),
      sumsByState: minus(multiply(exact.sumsByState, trial), own.sumsByState),
      sumsByDesign: minus(
        { ...exact.sumsByDesign, values: exact.sumsByDesign.values.slice() },
        own.sumsByDesign,
      ),
    };
  }

  #madeUp(
    values: Float64Array,
    at: Configuration,
    parts: (own: Shortfall) => [Float64Array, Matrix, Matrix],
  ): Float64Array {
    const shortfall = this.#shortfall;
    if (!shortfall) return values;
    const [constant, byState, byDesign] = parts(shortfall);
    const move = at.variables.map((value, j) => value - shortfall.centre[j]);
    axpy(1, constant, values);
    multiply(byState, column(at.state), { into: column(values), beta: 1 });
    return multiply(byDesign, column(move), { into: column(values), beta: 1 }).values;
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
