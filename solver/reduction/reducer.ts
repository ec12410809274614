/** Builds a reduced model at each trust-region centre, from the snapshots of the run so far. */
import { matrix, transpose, type Matrix } from '../linalg/dense.ts';
import { Arena } from '../linalg/heap.ts';
import { axpy, maxNorm, scale } from '../linalg/vector.ts';
import { rowsOf } from '../solve/adjoint.ts';
import type { FullModel } from '../solve/full-model.ts';
import type { Configuration } from '../solve/model.ts';
import { ReducedBasis, type Snapshot } from './basis.ts';
import { trainQuadrature } from './empirical-quadrature.ts';
import { ReducedModel } from './reduced-model.ts';
import type { Sample } from './sample.ts';

export interface Centre extends Configuration {
  readonly adjoints: readonly Float64Array[];
  /** The derivatives of the goals by the sums. */
  readonly bySums: Matrix;
}

export interface Reduction {
  readonly model: ReducedModel;
  readonly sample: Sample | undefined;
  /** For each design variable, the derivative of the reduced state at the centre. */
  readonly slopes: readonly Float64Array[];
  /** The full state that a reduced one stands for. */
  expand(state: Float64Array): Float64Array;
}

export interface ReducerOptions {
  readonly goals: number;
  /** Of the elements; absent for no hyperreduction. */
  readonly volumes: Float64Array | undefined;
  /** Scale each unknown to its field's size. */
  readonly units: Float64Array;
}

/** Relative to a snapshot, what is too little to be worth another basis vector. */
const negligible = { adjoint: 1e-8, sensitivity: Number(process.env.ST ?? 1e-3), state: 1e-4 };

export class Reducer implements Disposable {
  readonly basis: ReducedBasis;
  readonly #full: FullModel;
  readonly #volumes: Float64Array | undefined;
  readonly #arena = new Arena();
  readonly #sensitivities: Matrix;
  #current?: Reduction & { centre: Float64Array };

  constructor(full: FullModel, { goals, volumes, units }: ReducerOptions) {
    const { variables } = full.design;
    const perCentre = variables + goals + 1;
    const capacity = Number(process.env.CAP ?? Math.max(48, Math.min(3 * perCentre, perCentre + 48)));
    this.basis = this.#arena.own(new ReducedBasis(units, capacity));
    this.#full = full;
    this.#volumes = volumes;
    this.#sensitivities = matrix(full.unknowns, variables, this.#arena);
  }

  /**
   * The basis holds the centre's adjoints, so the model has its gradient, and its sensitivities, so it has its
   * Hessian too. `other` is a solution elsewhere to learn from. The last reduction becomes invalid.
   */
  reduce(centre: Centre, other: Float64Array | undefined, demand: number): Reduction | undefined {
    const full = this.#full;
    const previous = this.#current;
    if (previous?.centre !== centre.state && !full.sensitivities(centre, this.#sensitivities))
      return undefined;
    previous?.model[Symbol.dispose]();

    const snapshots: Snapshot[] = [
      ...rowsOf(transpose(this.#sensitivities)).map((vector) => ({
        vector,
        tolerance: negligible.sensitivity,
      })),
      ...centre.adjoints
        .filter((vector) => maxNorm(vector) > 0)
        .map((vector) => ({ vector, tolerance: negligible.adjoint })),
    ];
    if (other) {
      const vector = other.slice();
      axpy(-1, centre.state, vector);
      snapshots.push({ vector, tolerance: negligible.state });
    }
    const slopes = this.basis.add(snapshots).slice(0, this.#sensitivities.columns);
    const sample = this.#volumes && this.#train(centre, this.#volumes, demand, previous?.sample);
    this.#current = {
      centre: centre.state,
      model: new ReducedModel(full, centre, this.basis, sample),
      sample,
      slopes,
      expand: (state) => this.basis.expand(state, centre.state),
    };
    return this.#current;
  }

  [Symbol.dispose](): void {
    this.#current?.model[Symbol.dispose]();
    this.#arena[Symbol.dispose]();
  }

  #train(
    centre: Centre,
    volumes: Float64Array,
    demand: number,
    previous: Sample | undefined,
  ): Sample | undefined {
    using scratch = new Arena();
    const full = this.#full;
    const asColumns = (vectors: readonly Float64Array[], length: number): Matrix => {
      const result = matrix(length, vectors.length, scratch);
      vectors.forEach((vector, k) => {
        for (let i = 0; i < length; i++) result.values[i * vectors.length + k] = vector[i];
      });
      return result;
    };
    const sumMultipliers = asColumns(rowsOf(centre.bySums), centre.bySums.columns);
    scale(-1, sumMultipliers.values);
    const linearization = {
      directions: full.design.directions(centre.variables),
      values: full.load(centre),
      basis: this.basis.rowsAt(scratch),
      sensitivities: this.#sensitivities,
      adjoints: asColumns(centre.adjoints, full.unknowns),
      sumMultipliers,
    };
    return trainQuadrature(full.system.terms, linearization, { volumes, demand, previous });
  }
}
