/** Makes a kept model of the solutions of a training, and measures it against those that it has not seen. */
import { ComputationError } from '../../errors.ts';
import type { Arena } from '../../linalg/heap.ts';
import { elementCount } from '../../mesh/mesh.ts';
import { hyperreduce, testedOf } from '../../reduction/kept/hyperreduction.ts';
import type { Basis, Learner } from '../../reduction/kept/learner.ts';
import { randomFrom } from '../../reduction/kept/sampling.ts';
import type { Reporter } from '../cold-start.ts';
import { timeOf } from '../course.ts';
import type { Checks } from './findings.ts';
import { trainSums } from './measuring.ts';
import type { Parts } from './parts.ts';
import { Predictor } from './predictor.ts';
import { Projection, tableOf } from './projection.ts';
import type { Setting } from './setting.ts';
import type { Known } from './solutions.ts';

export interface Built {
  readonly parts: Parts;
  readonly spectra: Basis['spectra'];
  readonly checks: Checks | undefined;
  readonly onlineSeconds: number;
}

/** Hyperreduction may add this share of the basis' own error, but is never asked for less than the floor. */
const accuracy = { share: 0.3, floor: 1e-9, ceiling: 1e-3 };
const mostJacobianEntries = 4e6;
/** The checks are few, so the estimate leaves room for a point that is worse than all of them. */
const margin = 2;

function partsOf(
  arena: Arena,
  setting: Setting,
  projection: Projection,
  known: readonly Known[],
  reporter: Reporter,
): Parts {
  const { simulation, inputs, options, order } = setting;
  const { basis, ground, anchor, starts } = projection;
  const method = options.hyperreduction;
  const error = Math.min(accuracy.ceiling, Math.max(accuracy.floor, accuracy.share * basis.truncation));
  const own = {
    modes: basis.trial.columns,
    leastSquares: options.projection === 'least-squares' && order === 0,
    linear: simulation.model.system.terms.linear,
    tolerance: Math.max(1e-11, error / 3),
  };
  reporter.progress(
    method === 'none' ? 'Projecting the equations' : 'Choosing the elements that stand for the mesh',
  );
  const tests = projection.tests(arena, true);
  const hyperreduction = hyperreduce(arena, ground, {
    method,
    scheme: options.scheme,
    tests,
    anchor,
    lessons: projection,
    options: own,
    // The errors of the steps add up.
    accuracy: order > 0 ? error / timeOf(simulation.study).stepsAt(simulation.origin) : error,
    points: options.points,
    elements: elementCount(simulation.mesh),
    random: randomFrom(options.seed + 3),
  });
  const parts = {
    options: own,
    narrowing: inputs.narrowing,
    trial: basis.trial,
    units: basis.units,
    trailing: basis.trailing,
    anchor: anchor.at,
    hyperreduction,
    sums:
      method === 'none'
        ? undefined
        : trainSums(simulation, ground, (count) => projection.guesses(count), error),
    places: tableOf(known.map(({ point }) => Float64Array.from(inputs.toUnit(point)))),
    starts,
    measures: tableOf(known.map(({ measures }) => measures)),
    tables: setting.tables,
    calibration: { factor: margin, fallback: basis.truncation },
  };
  if (
    order > 0 ||
    own.linear ||
    hyperreduction.entries ||
    known.length * own.modes * tests.columns > mostJacobianEntries
  )
    return parts;
  // A Jacobian that is interpolated among these costs far less than one assembled, even on a few elements.
  const { jacobian } = testedOf(arena, ground, anchor, hyperreduction);
  const solutions = known.map(({ point }) => projection.guessAt(inputs.toUnit(point)));
  return { ...parts, jacobians: tableOf(solutions.map((at) => jacobian(at).values)) };
}

/** What it returns lies in `arena`. */
export function build(
  arena: Arena,
  setting: Setting,
  learner: Learner,
  solved: { known: readonly Known[]; unseen: readonly Known[] },
  reporter: Reporter,
): Built {
  const { options, simulation } = setting;
  const { outputs } = simulation.study;
  const { known, unseen } = solved;
  reporter.progress('Making the basis');
  const projection = new Projection(arena, setting, learner, known, options, randomFrom(options.seed + 2));
  const parts = partsOf(arena, setting, projection, known, reporter);
  const predictor = new Predictor(arena, setting, parts);

  reporter.progress('Checking the model');
  const trials = (unseen.length > 0 ? unseen : known.slice(0, 3)).flatMap((truth) => {
    try {
      // The first solve compiles kernels.
      const predicted = predictor.predict(truth.point);
      const started = performance.now();
      predictor.predict(truth.point);
      const seconds = (performance.now() - started) / 1000;
      const [own, exact] = [predicted, truth].map(({ measures }) => outputs.values([...measures]));
      const misses = outputs.names.map((name) => Math.abs(own[name] - exact[name]));
      return { error: predictor.errorOf(predicted, truth), indicator: predicted.indicator, misses, seconds };
    } catch (error) {
      if (error instanceof ComputationError) return [];
      throw error;
    }
  });
  const advice = `Try more "samples", or ${options.projection === 'galerkin' ? 'the "least-squares" projection' : 'narrower ranges'}.`;
  if (trials.length === 0)
    throw new ComputationError(
      `The reduced model has no solution at any point where it was checked. ${advice}`,
    );
  if (trials.length < unseen.length)
    reporter.notice(
      `The reduced model has no solution at ${unseen.length - trials.length} of ${unseen.length} points where it was checked. ${advice}`,
    );
  const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;
  const built = {
    parts,
    spectra: projection.basis.spectra,
    checks: undefined,
    onlineSeconds: mean(trials.map(({ seconds }) => seconds)),
  };
  if (unseen.length === 0) return built;

  const errors = trials.map(({ error }) => error);
  const byOutput = (of: (miss: number, error: number) => number): Record<string, number> =>
    Object.fromEntries(
      outputs.names.map((name, k) => [
        name,
        Math.max(...trials.map(({ misses, error }) => of(misses[k], error) || 0)),
      ]),
    );
  const worstError = Math.max(...errors);
  const factor =
    margin * Math.max(...trials.map(({ error, indicator }) => (indicator > 0 ? error / indicator : 0)));
  const calibration = {
    factor,
    fallback: margin * worstError,
    outputs: byOutput((miss, error) => miss / Math.max(error, 1e-15)),
  };
  const checks = {
    count: trials.length,
    worstError,
    meanError: mean(errors),
    outputErrors: byOutput((miss) => miss),
  };
  return { ...built, parts: { ...parts, calibration }, checks };
}
