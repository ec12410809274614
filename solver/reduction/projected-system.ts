/** A full model's residual and sums at reduced states, tested with a few vectors, on all elements or on a sample. */
import { assembleProduct, assembleRows, type Directions } from '../discretization/assembly.ts';
import { assembleCurvature } from '../discretization/curvature.ts';
import { range } from '../discretization/simplex.ts';
import type { Term } from '../discretization/term.ts';
import { asColumn, matrix, multiply, pickRows, type Matrix } from '../linalg/dense.ts';
import { Arena } from '../linalg/heap.ts';
import type { FullModel } from '../solve/full-model.ts';
import type { Configuration, Derivatives } from '../solve/model.ts';
import { System, type DesignMap } from '../solve/system.ts';
import type { ReducedBasis } from './basis.ts';
import { drawSample } from './calibration.ts';
import { onCells, sampleTerms, type Sample } from './sample.ts';

export interface Subspace {
  readonly basis: ReducedBasis;
  readonly sample: Sample | undefined;
  /** The basis at every unknown, and the test vectors likewise. Galerkin's method on a calibrated sample needs neither. */
  readonly whole?: { readonly trial: Matrix; readonly tests: Matrix };
}

const peakCells = 300;

/** A peaked term on a sample of its cells, drawn by their shares at these values. That is enough for a Hessian. */
function thinned(arena: Arena, term: Term, values: Float64Array): Term {
  const { cells } = term;
  if (!term.peaked || cells.count <= peakCells) return term;
  const shares = arena.f64(cells.count, false);
  assembleRows([{ ...term, cells: { ...cells, rows: arena.copyI32(range(cells.count)) } }], values, shares);
  const { elements, weights } = drawSample(shares, peakCells);
  return onCells(arena, term, elements, weights);
}

/** A state is the coordinates of the change from the centre. Residuals have one row for each test vector. */
export class ProjectedSystem implements Disposable {
  readonly #arena = new Arena();
  readonly #design: DesignMap;
  readonly #system: System;
  /** Of each datum that the sample reads, the position among the full model's data. */
  readonly #data: Int32Array;
  readonly #centre: Float64Array;
  readonly #basis: Matrix;
  readonly #tests: Matrix;
  readonly #image: Matrix;
  #loaded?: Configuration;
  #directions?: { whole: Directions; own: Directions };

  constructor(full: FullModel, centre: Configuration, { basis, sample, whole }: Subspace) {
    const arena = this.#arena;
    // Sums that follow the design are taken where they lie at the centre.
    full.load(centre);
    const terms = sampleTerms(arena, full.system.terms, sample);
    const unknowns = terms.entries.subarray(0, terms.unknowns);
    this.#design = full.design;
    this.#system = new System(arena, terms);
    this.#data = terms.entries.subarray(terms.unknowns).map((position) => position - full.unknowns);
    this.#centre = pickRows(asColumn(centre.state), unknowns, arena).values;
    this.#basis = whole ? pickRows(whole.trial, unknowns, arena) : basis.rowsAt(arena, unknowns);
    this.#tests = whole && whole.tests !== whole.trial ? pickRows(whole.tests, unknowns, arena) : this.#basis;
    this.#image = matrix(terms.unknowns, basis.size, arena);
  }

  residual(at: Configuration): Float64Array {
    return this.#project(asColumn(this.#load(at).residual())).values;
  }

  sums(at: Configuration): Float64Array {
    return this.#load(at).sums().slice();
  }

  jacobian(at: Configuration): Matrix {
    const { terms, values } = this.#load(at);
    assembleProduct(
      terms.equations,
      values,
      { matrix: this.#basis, first: 0, parts: ['state'] },
      this.#image,
    );
    return this.#project(this.#image);
  }

  derivatives(at: Configuration): Derivatives {
    const { residualByDesign, sumsByState, sumsByDesign } = this.#load(at).derivatives(
      this.#sampledDirections(at.variables),
    );
    return {
      residualByDesign: this.#project(residualByDesign),
      sumsByState: multiply(sumsByState, this.#basis),
      sumsByDesign: { ...sumsByDesign, values: sumsByDesign.values.slice() },
    };
  }

  /**
   * The second derivative by the design of the weighted residuals and sums, as the state follows its
   * `sensitivities`. The data are taken as linear in the design.
   */
  curvature(
    at: Configuration,
    sensitivities: Matrix,
    residualWeights: Float64Array,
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
    multiply(this.#tests, asColumn(residualWeights), {
      into: asColumn(multipliers.subarray(0, terms.unknowns)),
    });
    const groups = [
      { terms: terms.equations, multipliers },
      {
        terms: terms.sums.map((term) => thinned(scratch, term, values)),
        multipliers: scratch.copyF64(sumWeights),
      },
    ];
    return assembleCurvature(groups, values, directions);
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }

  #project(rows: Matrix): Matrix {
    return multiply(this.#tests, rows, { transposeA: true });
  }

  #load(at: Configuration): System {
    const { values } = this.#system;
    const count = this.#centre.length;
    if (this.#loaded?.state !== at.state) {
      values.set(this.#centre);
      multiply(this.#basis, asColumn(at.state), { into: asColumn(values.subarray(0, count)), beta: 1 });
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
