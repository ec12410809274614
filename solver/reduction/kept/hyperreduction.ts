/** Trains what makes a kept model's time independent of the mesh, and puts the model together from it. */
import {
  asColumn,
  fromColumns,
  matrix,
  multiply,
  pickRows,
  rowsOf,
  type Matrix,
} from '../../linalg/dense.ts';
import { Arena } from '../../linalg/heap.ts';
import { modesFor, Span } from '../../linalg/span.ts';
import { norm } from '../../linalg/vector.ts';
import type { Configuration } from '../../solve/model.ts';
import type { Anchor } from './anchor.ts';
import { interpolationOf } from './deim.ts';
import { KeptModel, type KeptOptions } from './kept-model.ts';
import { interpolatedJacobian, saturation, trainEntries, type EntrySample } from './matrix-deim.ts';
import { elementsAt, expanded, type Ground } from './patch.ts';
import { cellRows, elementShares, trainWeights } from './quadrature.ts';
import type { Random } from './sampling.ts';
import { madeUp, sampledRows, shortfalls, type RowSample, type Tested } from './tested.ts';

export interface Hyperreduction {
  readonly rows: RowSample;
  /** Present unless it has all elements, or is `affine`. */
  readonly missed?: Matrix[];
  /** Present if the Jacobian is interpolated. */
  readonly entries?: EntrySample;
  /** True if the rows are only asked for at a state of zero, and the Jacobian gives the rest. */
  readonly affine?: boolean;
}

/** Reduced configurations to train at. */
export interface Lessons {
  /** The steps of the full solves, ending with their solutions. */
  readonly steps: readonly Configuration[];
  /** So many guesses at inputs that have not been solved. */
  guesses(count: number): Configuration[];
}

export interface Syllabus {
  readonly method: 'eqp' | 'deim' | 'gnat' | 'none';
  readonly scheme: 'two-stage' | 'single-stage' | 'hybrid';
  readonly tests: Matrix;
  readonly anchor: Anchor;
  readonly lessons: Lessons;
  readonly options: KeptOptions;
  /** The error in the coordinates that it may add. */
  readonly accuracy: number;
  readonly points: number | undefined;
  readonly elements: number;
  readonly random: Random;
}

/** The weights meet so many random mixtures of the tests at each of so many states. */
const quadrature = { states: 160, mixtures: 8, elements: 500 };
const mostResidualTerms = 300;
const [linearStates, reducedSolves] = [160, 80];

export const allRows = (tests: Matrix): RowSample => ({
  sample: undefined,
  unknowns: new Int32Array(tests.rows).map((_, i) => i),
  tests,
});

const atRest = (at: Configuration): Configuration => ({ ...at, state: new Float64Array(at.state.length) });

export function testedOf(
  arena: Arena,
  ground: Ground,
  anchor: Anchor,
  { rows, missed, entries, affine }: Hyperreduction,
): Tested {
  const sampled = sampledRows(arena, ground, rows);
  const own = missed ? madeUp(sampled, anchor, missed) : sampled;
  if (!entries) return own;
  const interpolated = interpolatedJacobian(arena, ground, entries);
  if (!affine) return { ...own, jacobian: interpolated };
  let last: { variables: Float64Array; jacobian: Matrix; load: Float64Array } | undefined;
  const parts = (at: Configuration): NonNullable<typeof last> =>
    last?.variables === at.variables
      ? last
      : (last = { variables: at.variables, jacobian: interpolated(at), load: own.rows(atRest(at)) });
  return {
    rows(at) {
      const { jacobian, load } = parts(at);
      const into = asColumn(load.slice());
      return (at.state.some(Boolean) ? multiply(jacobian, asColumn(at.state), { into, beta: 1 }) : into)
        .values;
    },
    jacobian: (at) => parts(at).jacobian,
  };
}

function weightedElements(arena: Arena, ground: Ground, syllabus: Syllabus): RowSample {
  const { tests, anchor, random, elements } = syllabus;
  const { equations } = ground.full.system.terms;
  const local = cellRows(arena, ground, equations);
  const states = syllabus.lessons.guesses(quadrature.states).map((at) => (): Matrix => {
    const signs = matrix(tests.columns, quadrature.mixtures);
    signs.values.forEach((_, i) => (signs.values[i] = random() < 0.5 ? -1 : 1));
    return elementShares(equations, anchor.remainder(local, at), multiply(tests, signs), elements);
  });
  const sample = trainWeights(states, syllabus.accuracy, syllabus.points ?? quadrature.elements);
  const chosen = new Set(sample.elements);
  const rows = equations.flatMap(({ cells }) =>
    [...cells.rows].filter(
      (row, i) => row < tests.rows && chosen.has(cells.owners[Math.floor(i / cells.rowCount)]),
    ),
  );
  const unknowns = Int32Array.from(new Set(rows)).sort();
  return { sample, unknowns, tests: pickRows(tests, unknowns, arena) };
}

function interpolatedRows(
  ground: Ground,
  syllabus: Syllabus,
  importance: Float64Array,
  snapshots: Iterable<Float64Array>,
): RowSample {
  const { tests, accuracy, method } = syllabus;
  using span = new Span(tests.rows, mostResidualTerms * 1.5, accuracy / 1000);
  let effect = 0;
  for (const snapshot of snapshots) {
    effect = Math.max(effect, norm(multiply(tests, asColumn(snapshot), { transposeA: true }).values) || 0);
    span.add(snapshot.map((value, i) => value * importance[i]));
    if (span.idle >= saturation) break;
  }
  const { singularValues, modes } = span.decompose();
  const wanted =
    syllabus.points ?? Math.min(mostResidualTerms, modesFor(singularValues, (0.1 * accuracy) / effect));
  const own = modes(wanted);
  if (own.length === 0)
    return {
      sample: elementsAt(ground.full, []),
      unknowns: new Int32Array(0),
      tests: matrix(0, tests.columns),
    };
  const { entries, recovery } = interpolationOf(own, method === 'gnat' ? 2 : 1);
  const tested = multiply(
    fromColumns(own.map((mode) => mode.map((value, i) => value / importance[i]))),
    tests,
    { transposeA: true },
  );
  const weights = multiply(recovery, tested, { transposeA: true });
  rowsOf(weights).forEach((row, k) => row.forEach((value, j) => (row[j] = value * importance[entries[k]])));
  return { sample: elementsAt(ground.full, entries), unknowns: Int32Array.from(entries), tests: weights };
}

function interpolated(arena: Arena, ground: Ground, syllabus: Syllabus, whole: Tested): Hyperreduction {
  const { tests, anchor, lessons, accuracy, random, scheme, options } = syllabus;
  const { full } = ground;
  const reach = Float64Array.from(rowsOf(tests), norm);
  const least = (1e-4 * norm(reach)) / Math.sqrt(reach.length);
  const importance = reach.map((value) => value + least);
  const residual = (at: Configuration): Float64Array => full.residual(expanded(ground, at));
  const inParts = (states: readonly Configuration[]): Configuration[] =>
    states.map((at, i) => anchor.inPart(at, i));
  const entriesAt = (states: readonly Configuration[], tolerance: number): EntrySample => {
    const snapshots = inParts(states).map((at) => (): Configuration => expanded(ground, at));
    return trainEntries(ground, { tests, importance, snapshots, tolerance, random });
  };
  if (full.system.terms.linear) {
    const states = lessons.guesses(linearStates).map(atRest);
    const loads = inParts(states)
      .values()
      .map((at) => residual(at).slice());
    const rows = interpolatedRows(ground, { ...syllabus, accuracy: accuracy / 10 }, importance, loads);
    return { rows, entries: entriesAt(states, accuracy / 10), affine: true };
  }

  /** The first and last steps of reduced solves on all elements. A model in time has enough states without. */
  const stepsOf = (tested: Tested): Configuration[] => {
    if (anchor.order > 0) return lessons.guesses(4 * reducedSolves);
    const model = new KeptModel(tested, options);
    const nearby = whole.jacobian(anchor.at);
    return lessons
      .guesses(reducedSolves)
      .flatMap((guess) => [guess, model.solve(guess, tested === whole ? nearby : undefined) ?? []].flat());
  };
  // The Jacobian only steers Newton's method, so it need not be as exact as the residual.
  const steering = Math.min(1e-3, Math.sqrt(accuracy) / 10);
  let states = scheme === 'two-stage' ? stepsOf(whole) : lessons.steps;
  const entries = entriesAt(states, steering);
  if (scheme === 'hybrid')
    states = stepsOf({ ...whole, jacobian: interpolatedJacobian(arena, ground, entries) });
  const remainders = states.values().map((at) => anchor.remainder(residual, at));
  return { rows: interpolatedRows(ground, syllabus, importance, remainders), entries };
}

/** What it returns may lie in `arena`. */
export function hyperreduce(arena: Arena, ground: Ground, syllabus: Syllabus): Hyperreduction {
  const rows = allRows(syllabus.tests);
  if (syllabus.method === 'none') return { rows };
  const whole = sampledRows(arena, ground, rows);
  const found: Hyperreduction =
    syllabus.method === 'eqp'
      ? { rows: weightedElements(arena, ground, syllabus) }
      : interpolated(arena, ground, syllabus, whole);
  if (found.affine) return found;
  return {
    ...found,
    missed: shortfalls(whole, sampledRows(arena, ground, found.rows), syllabus.anchor, ground.steps),
  };
}
