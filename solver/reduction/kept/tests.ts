/** The test vectors of a kept model. They are scaled so that each tested row is about the error of a coordinate. */
import { ComputationError } from '../../errors.ts';
import { factorDense } from '../../linalg/dense-lu.ts';
import { fromColumns, rowsOf, transpose, type Matrix } from '../../linalg/dense.ts';
import { Arena } from '../../linalg/heap.ts';
import { normIn, orthogonalize, Span, type Metric } from '../../linalg/span.ts';
import type { Configuration } from '../../solve/model.ts';
import { reducedJacobian } from './matrix-deim.ts';
import { expanded, type Ground } from './patch.ts';

export interface Testing {
  readonly projection: 'galerkin' | 'least-squares';
  /** In which the basis is orthonormal. */
  readonly metric: Metric;
  /** Of the full model: where its Jacobian is taken. */
  readonly reference: Configuration;
  /** Reduced states whose errors outside the basis get tests of their own, after those of the modes. */
  readonly probes: readonly Configuration[];
}

const mostSpares = 24;

const singular = (): ComputationError =>
  new ComputationError(
    'The reduced equations are singular. Try more "samples", or the "least-squares" projection.',
  );

/** The correction that Newton's method would make with the reference's Jacobian. */
export function correctionOf({ full }: Ground, reference: Configuration, at: Configuration): Float64Array {
  const factors = full.factor(reference);
  if (!factors) throw singular();
  const correction = full.residual(at).slice();
  factors.solve(correction, 1, 1e-3);
  return correction;
}

/** Least squares minimizes the correction that the residual would cause (Carlberg, Bou-Mosleh and Farhat, 2011, with that norm). */
export function testVectors(
  arena: Arena,
  ground: Ground,
  { projection, metric, reference, probes }: Testing,
): Matrix {
  const { full, trial } = ground;
  using scratch = new Arena();
  const modes = {
    rows: trial.columns,
    columns: trial.rows,
    values: scratch.copyF64(transpose(trial).values),
  };
  const outside = scratch.own(new Span(trial.rows, probes.length + 1, 1e-4, metric));
  for (const probe of probes) {
    const error = correctionOf(ground, reference, expanded(ground, probe));
    orthogonalize(error, modes, metric);
    if (normIn(metric, error) > 1e-13) outside.add(error);
  }
  const galerkin = projection === 'galerkin';
  const directions = [...(galerkin ? [] : rowsOf(modes)), ...outside.decompose().modes(mostSpares)];
  const tests: Float64Array[] = [];
  if (galerkin) {
    const factors = factorDense(reducedJacobian(ground, trial, reference));
    if (!factors) throw singular();
    factors.solve(modes.values, modes.columns);
    tests.push(...rowsOf(modes));
  }
  if (directions.length > 0) {
    const solved = fromColumns(directions.map(metric), scratch);
    const factors = full.factor(reference);
    if (!factors) throw singular();
    factors.solveTransposed(solved.values, solved.columns, 1e-4);
    tests.push(...rowsOf(transpose(solved)));
  }
  return fromColumns(tests, arena);
}
