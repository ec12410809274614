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
import type { Configuration } from '../../solve/model.ts';
import type { Sample } from '../sample.ts';
import type { Anchor } from './anchor.ts';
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
