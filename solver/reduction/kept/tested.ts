/** The tested residual of a kept model. Every kind of hyperreduction is a few rows of the residual times a fixed matrix. */
import { assembleProduct } from '../../discretization/assembly.ts';
import {
  asColumn,
  fromColumns,
  matrix,
  multiply,
  pickRows,
  rowsOf,
  transpose,
  type Matrix,
} from '../../linalg/dense.ts';
import { Arena } from '../../linalg/heap.ts';
import { axpy } from '../../linalg/vector.ts';
import { withClock } from '../../solve/clock.ts';
import type { Configuration } from '../../solve/model.ts';
import type { Sample } from '../sample.ts';
import { Patch, type Ground } from './patch.ts';

export interface Tested {
  rows(at: Configuration): Float64Array;
  /** By the reduced state. */
  jacobian(at: Configuration): Matrix;
}

export interface RowSample {
  /** Absent for all elements. */
  readonly sample: Sample | undefined;
  readonly unknowns: Int32Array;
  /** One row for each of those, and one column for each test. */
  readonly tests: Matrix;
}

export function sampledRows(arena: Arena, ground: Ground, { sample, unknowns, tests }: RowSample): Tested {
  const patch = new Patch(arena, ground, { equations: ground.full.system.terms.equations }, sample);
  const places = patch.locate(unknowns);
  const own = { ...tests, values: arena.copyF64(tests.values) };
  const image = matrix(patch.unknowns.length, ground.trial.columns, arena);
  const test = (rows: Matrix): Matrix => {
    using scratch = new Arena();
    return multiply(own, places.length === rows.rows && !sample ? rows : pickRows(rows, places, scratch), {
      transposeA: true,
    });
  };
  return {
    rows: (at) => test(asColumn(patch.load(at).residual())).values,
    jacobian(at) {
      const { terms, values } = patch.load(at);
      assembleProduct(terms.equations, values, { matrix: patch.trial, first: 0, parts: ['state'] }, image);
      return test(image);
    },
  };
}

/** The configuration about which a model is linearized. In time that is done for the mass and the rest apart. */
export class Anchor {
  readonly at: Configuration;
  /** The number of the variables other than the clock. */
  readonly count: number;

  constructor(at: Configuration, count: number) {
    this.at = at;
    this.count = count;
  }

  get parts(): Configuration[] {
    return (this.count === this.at.variables.length ? [0] : [1, 0]).map((turn) => this.inPart(this.at, turn));
  }

  /** The same configuration with the clock of one part after another, as `turn` counts up. */
  inPart(at: Configuration, turn: number): Configuration {
    const { count } = this;
    if (count === at.variables.length) return at;
    const clock = { time: at.variables[count], rate: turn % 2, share: 1 - (turn % 2) };
    return { ...at, variables: withClock(at.variables, clock, count) };
  }

  /** How much each part counts at some variables. */
  sharesAt(variables: Float64Array): number[] {
    return variables.length === this.count ? [1] : [...variables.subarray(this.count + 1)];
  }

  /** 1, then the change of the state and of the variables. */
  offset({ state, variables }: Configuration): Float64Array {
    const offset = new Float64Array(1 + state.length + this.count).fill(1, 0, 1);
    state.forEach((value, k) => (offset[1 + k] = value - this.at.state[k]));
    for (let j = 0; j < this.count; j++) offset[1 + state.length + j] = variables[j] - this.at.variables[j];
    return offset;
  }

  /** What a function has at `to` beyond its linearization here. It only guides training, so a difference serves. */
  remainder(evaluate: (at: Configuration) => Float64Array, to: Configuration): Float64Array {
    const { at, count } = this;
    const along = (share: number): Configuration => ({
      state: at.state.map((value, k) => value + share * (to.state[k] - value)),
      variables: at.variables.map((value, j) =>
        j > count ? to.variables[j] : j === count ? value : value + share * (to.variables[j] - value),
      ),
    });
    const [step, rest] = [1e-6, evaluate(to).slice()];
    const base = evaluate(along(0)).slice();
    axpy(-1, base, rest);
    axpy(-1, evaluate(along(step)), base);
    axpy(1 / step, base, rest);
    return rest;
  }
}

/** For each part of the anchor, what a sample misses of the whole's linearization: a matrix that takes an `offset`. */
export function shortfalls(whole: Tested, sampled: Tested, anchor: Anchor, steps: Float64Array): Matrix[] {
  const missed = (at: Configuration): Float64Array => {
    const rows = whole.rows(at);
    axpy(-1, sampled.rows(at), rows);
    return rows;
  };
  return anchor.parts.map((at) => {
    const byState = whole.jacobian(at);
    axpy(-1, sampled.jacobian(at).values, byState.values);
    const byVariables = Array.from(steps.subarray(0, anchor.count), (fair, j) => {
      const [ahead, behind] = [1e-4, -1e-4].map((share) =>
        missed({ ...at, variables: at.variables.with(j, at.variables[j] + share * fair) }),
      );
      return ahead.map((value, i) => (value - behind[i]) / (2e-4 * fair));
    });
    return fromColumns([missed(at), ...rowsOf(transpose(byState)), ...byVariables]);
  });
}

/** With its shortfalls added, a sample has to stand only for what is not linear. */
export function madeUp(sampled: Tested, anchor: Anchor, missed: readonly Matrix[]): Tested {
  return {
    rows(at) {
      const [into, offset] = [asColumn(sampled.rows(at)), asColumn(anchor.offset(at))];
      anchor
        .sharesAt(at.variables)
        .forEach((alpha, part) => multiply(missed[part], offset, { into, alpha, beta: 1 }));
      return into.values;
    },
    jacobian(at) {
      const jacobian = sampled.jacobian(at);
      anchor.sharesAt(at.variables).forEach((share, part) => {
        const rows = rowsOf(missed[part]);
        rowsOf(jacobian).forEach((row, i) => axpy(share, rows[i].subarray(1, 1 + row.length), row));
      });
      return jacobian;
    },
  };
}
