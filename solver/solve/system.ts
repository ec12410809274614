/** A model's terms with the memory they are evaluated in. A hyperreduced model has a smaller one. */
import { assembleGradients, assembleProduct, assembleRows } from '../discretization/assembly.ts';
import type { Directions } from '../discretization/assembly.ts';
import type { Term } from '../discretization/term.ts';
import { matrix, type Matrix } from '../linalg/dense.ts';
import type { Arena } from '../linalg/heap.ts';
import type { Derivatives } from './model.ts';

export interface SystemTerms {
  readonly unknowns: number;
  /** The unknowns and the data after them. */
  readonly valueCount: number;
  readonly equations: readonly Term[];
  readonly sums: readonly Term[];
  readonly sumCount: number;
  /** True if the Jacobian does not depend on the state. */
  readonly linear: boolean;
  /** Those of `sums` that a sample of the mesh cannot stand for. */
  readonly local: ReadonlySet<Term>;
  /** The mass term at a Courant number of 1, and `count` samples of what must stay positive. */
  readonly pseudoTime?: {
    readonly inertia: readonly Term[];
    readonly positive: readonly Term[];
    readonly count: number;
  };
}

/** How the data (prescribed values, coordinates and parameters) follow from the design variables. */
export interface DesignMap {
  readonly variables: number;
  /** False if the mesh would be inverted or too distorted to trust. */
  admits(variables: Float64Array): boolean;
  /** Holds until the next call. */
  data(variables: Float64Array): Float64Array;
  /** The derivative of the data. The same object is returned for as long as it is unchanged. */
  directions(variables: Float64Array): Directions;
  /** The derivative of the data, weighted and added up, by the variables. */
  pullBack(variables: Float64Array, weights: Float64Array): Float64Array;
}

export class System {
  readonly terms: SystemTerms;
  readonly values: Float64Array;
  readonly #arena: Arena;
  readonly #residual: Float64Array;
  readonly #sums: Float64Array;
  #derivatives?: Derivatives;

  constructor(arena: Arena, terms: SystemTerms) {
    this.terms = terms;
    this.#arena = arena;
    this.values = arena.f64(terms.valueCount);
    this.#residual = arena.f64(terms.unknowns);
    this.#sums = arena.f64(terms.sumCount);
  }

  /** Holds until the next call, as do all results here. */
  residual(): Float64Array {
    assembleRows(this.terms.equations, this.values, this.#residual);
    return this.#residual;
  }

  sums(): Float64Array {
    assembleRows(this.terms.sums, this.values, this.#sums);
    return this.#sums;
  }

  derivatives(directions: Directions): Derivatives {
    const { unknowns, equations, sums, sumCount } = this.terms;
    const make = (rows: number, columns: number): Matrix => matrix(rows, columns, this.#arena);
    const own = (this.#derivatives ??= {
      residualByDesign: make(unknowns, directions.matrix.columns),
      sumsByDesign: make(sumCount, directions.matrix.columns),
      sumsByState: make(sumCount, unknowns),
    });
    assembleProduct(equations, this.values, directions, own.residualByDesign);
    assembleProduct(sums, this.values, directions, own.sumsByDesign);
    assembleGradients(sums, this.values, own.sumsByState);
    return own;
  }
}
