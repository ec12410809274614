/** A model's terms on a few elements, at states in a basis. Its work does not grow with the mesh. */
import { asColumn, matrix, multiply, pickRows, rowsOf, type Matrix } from '../../linalg/dense.ts';
import type { Arena } from '../../linalg/heap.ts';
import { maxNorm } from '../../linalg/vector.ts';
import type { FullModel } from '../../solve/full-model.ts';
import type { Configuration } from '../../solve/model.ts';
import { System, type SystemTerms } from '../../solve/system.ts';
import { sampleTerms, type Sample } from '../sample.ts';
import { randomFrom } from './sampling.ts';

/** What every part of a kept model stands on. */
export interface Ground {
  readonly full: FullModel;
  /** The basis, with one row for each unknown, in the heap. */
  readonly trial: Matrix;
  /** Of the model's variables, with its clock: the middle of their ranges, and a fair step in each. */
  readonly middle: Float64Array;
  readonly steps: Float64Array;
}

/** Writes some of the data: by one small product if they are affine in the variables, as they mostly are. */
function dataWriter(
  arena: Arena,
  { full, middle, steps }: Ground,
  positions: Int32Array,
  target: Float64Array,
): (variables: Float64Array) => void {
  const exact = (variables: Float64Array): Float64Array => {
    const data = full.design.data(variables);
    for (let i = 0; i < positions.length; i++) target[i] = data[positions[i]];
    return target;
  };
  const base = exact(middle).slice();
  const slopes = matrix(middle.length, positions.length, arena);
  rowsOf(slopes).forEach((row, j) =>
    exact(middle.with(j, middle[j] + steps[j])).forEach(
      (value, i) => (row[i] = (value - base[i]) / steps[j]),
    ),
  );
  const affine = (variables: Float64Array): Float64Array => {
    target.set(base);
    const move = asColumn(variables.map((value, j) => value - middle[j]));
    return multiply(slopes, move, { transposeA: true, into: asColumn(target), beta: 1 }).values;
  };
  const random = randomFrom(0);
  const agrees = (): boolean => {
    const variables = middle.map((value, j) => value + (2 * random() - 1) * steps[j]);
    const changes = affine(variables).map((value, i) => value - base[i]);
    const noise = 1e-13 * maxNorm(changes);
    return exact(variables).every(
      (value, i) =>
        Math.abs(value - base[i] - changes[i]) <=
        Math.min(noise, 1e-9) + 1e-11 * (Math.abs(value) + Math.abs(base[i])),
    );
  };
  return agrees() && agrees() && agrees() ? affine : exact;
}

export class Patch {
  readonly system: System;
  /** Those of the full model that it reads, in ascending order. */
  readonly unknowns: Int32Array;
  /** The basis at them. */
  readonly trial: Matrix;
  readonly #writeData: (variables: Float64Array) => void;
  #loaded?: Configuration;

  /** Without a sample it has all the elements. */
  constructor(arena: Arena, ground: Ground, parts: Partial<SystemTerms>, sample: Sample | undefined) {
    const { full } = ground;
    const terms = sampleTerms(arena, { ...full.system.terms, equations: [], sums: [], ...parts }, sample);
    const data = terms.entries.subarray(terms.unknowns).map((position) => position - full.unknowns);
    this.system = new System(arena, terms);
    this.unknowns = terms.entries.subarray(0, terms.unknowns);
    this.trial =
      terms.unknowns === full.unknowns ? ground.trial : pickRows(ground.trial, this.unknowns, arena);
    this.#writeData = dataWriter(arena, ground, data, this.system.values.subarray(terms.unknowns));
  }

  /** Where each of these unknowns of the full model stands here. */
  locate(unknowns: Int32Array): Int32Array {
    const places = new Map(Array.from(this.unknowns, (unknown, place) => [unknown, place]));
    return unknowns.map((unknown) => places.get(unknown) ?? -1);
  }

  load(at: Configuration): System {
    const into = asColumn(this.system.values.subarray(0, this.unknowns.length));
    if (this.#loaded?.state !== at.state) multiply(this.trial, asColumn(at.state), { into });
    if (this.#loaded?.variables !== at.variables) this.#writeData(at.variables);
    this.#loaded = at;
    return this.system;
  }
}

/** The elements whose cells have one of these rows, each with a weight of 1. */
export function elementsAt({ system }: FullModel, unknowns: Iterable<number>): Sample {
  const wanted = new Uint8Array(system.terms.valueCount);
  for (const unknown of unknowns) wanted[unknown] = 1;
  const found = new Set<number>();
  for (const { cells } of system.terms.equations)
    cells.rows.forEach((row, i) => wanted[row] && found.add(cells.owners[Math.floor(i / cells.rowCount)]));
  return { elements: Int32Array.from(found).sort(), weights: new Float64Array(found.size).fill(1) };
}

/** The full model's configuration that a reduced one stands for. */
export const expanded = (
  { trial }: Pick<Ground, 'trial'>,
  { state, variables }: Configuration,
): Configuration => ({
  state: multiply(trial, asColumn(state)).values,
  variables,
});
