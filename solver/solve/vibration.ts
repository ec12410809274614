/** The free vibration of a structure at any design, with the derivatives of its equations. */
import { assembleProduct, assembleRows, type Directions } from '../discretization/assembly.ts';
import { assembleCurvature } from '../discretization/curvature.ts';
import type { Space } from '../discretization/space.ts';
import type { Term } from '../discretization/term.ts';
import { matrix, type Matrix } from '../linalg/dense.ts';
import { Arena } from '../linalg/heap.ts';
import { lowestModes, type Eigenmodes, type Pencil } from './eigenmodes.ts';
import type { DesignMap } from './system.ts';

export interface VibrationParts {
  readonly space: Space;
  readonly design: DesignMap;
  readonly valueCount: number;
  /** Both are linear in the unknowns. */
  readonly stiffness: readonly Term[];
  readonly mass: readonly Term[];
  /** A rough inverse of the stiffness at or near a design. */
  inverse(variables: Float64Array): Pencil['precondition'];
}

export class Vibration {
  readonly parts: VibrationParts;
  readonly #count: number;
  readonly #values: Float64Array;
  #last?: { variables: Float64Array; modes: Eigenmodes | undefined };
  #near?: Eigenmodes;

  constructor(arena: Arena, parts: VibrationParts, count: number) {
    this.parts = parts;
    this.#count = count;
    this.#values = arena.f64(parts.valueCount);
  }

  /** Undefined if they cannot be found. */
  modes(variables: Float64Array): Eigenmodes | undefined {
    if (this.#last?.variables === variables) return this.#last.modes;
    const { space, stiffness, mass } = this.parts;
    const precondition = this.parts.inverse(variables);
    const values = this.load(variables);
    const product =
      (terms: readonly Term[]) =>
      (x: Float64Array, target: Float64Array): void => {
        values.set(x);
        assembleRows(terms, values, target);
      };
    const pencil = { size: space.unknowns, stiffness: product(stiffness), mass: product(mass), precondition };
    const modes = lowestModes(pencil, Math.min(this.#count, space.unknowns), this.#near);
    this.#last = { variables, modes };
    this.#near = modes ?? this.#near;
    return modes;
  }

  /** To be called after a parameter that is no design variable has changed. */
  forget(): void {
    this.#last = undefined;
  }

  /** The derivative of K x and that of M x by the design, at a fixed x. */
  changes(arena: Arena, variables: Float64Array, x: Float64Array): Matrix[] {
    const directions: Directions = { ...this.parts.design.directions(variables), parts: ['design'] };
    const values = this.load(variables, x);
    return [this.parts.stiffness, this.parts.mass].map((terms) => {
      const target = matrix(x.length, variables.length, arena);
      assembleProduct(terms, values, directions, target);
      return target;
    });
  }

  /** The second derivative of x (K - lambda M) x by the design, at a fixed x and lambda. */
  curvature(variables: Float64Array, x: Float64Array, lambda: number): Matrix {
    using scratch = new Arena();
    const { design, space, stiffness, mass, valueCount } = this.parts;
    const directions = matrix(valueCount, variables.length, scratch);
    directions.values.set(design.directions(variables).matrix.values, space.unknowns * variables.length);
    directions.values.fill(0, 0, space.totalStart * variables.length);
    const groups = [stiffness, mass].map((terms, k) => {
      const multipliers = scratch.f64(valueCount);
      multipliers.set(k === 0 ? x : x.map((value) => -lambda * value));
      return { terms, multipliers };
    });
    return assembleCurvature(groups, this.load(variables, x), directions);
  }

  /** Supports stand still in a vibration, whatever displacement they are given. */
  load(variables: Float64Array, x?: Float64Array): Float64Array {
    const { design, space } = this.parts;
    this.#values.set(design.data(variables), space.unknowns);
    if (x) this.#values.set(x);
    return this.#values.fill(0, space.unknowns, space.totalStart);
  }
}
