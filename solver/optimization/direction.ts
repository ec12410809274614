/** The quadratic subproblems at one point: which way to go, how much that should gain, and how to judge it. */
import { dot, maxNorm, norm } from '../linalg/vector.ts';
import { type Hessian, applyHessian, inverseFactor, uniformHessian } from './curvature.ts';
import {
  type Linearization,
  type Values,
  linearValues,
  meritGain,
  penalty,
  stepRows,
  worstViolation,
} from './linearization.ts';
import {
  type Progress,
  feasibility,
  isAcceptable,
  isNearlyStationary,
  negligibleGain,
  violationWeights,
} from './progress.ts';
import { type QuadraticSolution, solveQuadratic } from './quadratic-program.ts';

/** What a run has learnt from its steps. */
export interface Experience {
  readonly progress: Progress;
  /** Absent until a step has measured some curvature. */
  readonly hessian?: Hessian;
  /** One for each value: 1 for the objective, then the Lagrange multipliers. */
  readonly multipliers: readonly number[];
  /** The weights of the exact-penalty function, in the same order. */
  readonly weights: readonly number[];
}

export interface Direction {
  readonly step: Float64Array;
  /** The merit weights under which the step descends. The objective's is 0 if it only restores feasibility. */
  readonly weights: readonly number[];
  readonly multipliers: readonly number[];
  /** The step that the same subproblem gives for other values of the constraints. */
  resolve(offsets: Values): Float64Array | undefined;
}

export interface Outlook {
  readonly direction: Direction;
  /** The length of a steepest-descent step onto the constraints: about 1 at the start, 0 at a solution. */
  readonly criticality: number;
  /** The gain in merit that the quadratic model still expects. */
  readonly remaining: number;
  /** Feasible, stationary, and with nothing left to gain. */
  readonly optimal: boolean;
}

/** The first step, in spans. */
export const firstReach = 0.2;

const identityFactor = (size: number): Float64Array[] =>
  Array.from({ length: size }, (_, i) => new Float64Array(size).fill(1, i, i + 1));

/** A short step to the least linearized violation within `reach`, also drawn downhill by `pull` times `reach`. */
function leastViolation(
  here: Linearization,
  progress: Progress,
  offsets: Values,
  reach: number,
  pull: number,
): Float64Array | undefined {
  const [slope] = here.slopes;
  const prices = violationWeights(progress).map((weight) => 1e4 * reach * weight);
  const steepness = maxNorm(slope);
  const gradient = slope.map((value) => (steepness > 0 ? pull * (value / steepness) : 0));
  return solveQuadratic(identityFactor(slope.length), gradient, stepRows(here, offsets, reach, prices))?.x;
}

/** A direction that only lowers the violation. The objective breaks ties, which leads off saddles of the violation. */
export function restoration(
  here: Linearization,
  experience: Experience,
  reach: number,
  tieBreak = 0.1,
): Direction {
  const { progress, multipliers } = experience;
  const weights = violationWeights(progress);
  const { values } = here.point;
  const pull = tieBreak * Math.min(reach, penalty(here.problem, weights, values));
  const resolve = (offsets: Values): Float64Array | undefined =>
    leastViolation(here, progress, offsets, reach, pull);
  return { step: resolve(values) ?? new Float64Array(here.slopes[0].length), weights, multipliers, resolve };
}

/** Values for which dependent constraints agree, if no more than a small part of the violation has to stay. */
function reconciled(here: Linearization, progress: Progress): Values | undefined {
  const { problem, point } = here;
  const step = leastViolation(here, progress, point.values, 1, 0);
  if (!step) return undefined;
  const left = linearValues(here, step);
  const allowed = Math.max(feasibility.promise / 2, 0.1 * worstViolation(problem, point.values));
  if (worstViolation(problem, left) > allowed) return undefined;
  const holds = (k: number): boolean =>
    k === 0 || (problem.constraints[k - 1].kind === 'inequality' && left[k] < 0);
  return point.values.map((value, k) => (holds(k) ? value : value - left[k]));
}

/** The Hessian to use before any is measured: it makes a steepest-descent step of the first reach. */
export const guessedHessian = (here: Linearization, projected = 1): Hessian =>
  uniformHessian(here.slopes[0].length, (maxNorm(here.slopes[0]) * projected) / firstReach);

/** No component of the step is longer than `reach`. */
export function survey(here: Linearization, experience: Experience, reach: number): Outlook {
  const { problem, point, slopes } = here;
  const { progress } = experience;
  const [slope] = slopes;
  const violated = worstViolation(problem, point.values);
  const restoring = (criticality: number, optimal = false): Outlook => {
    const direction = restoration(here, experience, reach);
    return { direction, criticality, remaining: penalty(problem, direction.weights, point.values), optimal };
  };

  const unitSlope = slope.map((value) => value / (progress.steepest[0] || 1));
  const descend = (offsets: Values | undefined): QuadraticSolution | undefined =>
    offsets && solveQuadratic(identityFactor(slope.length), unitSlope, stepRows(here, offsets, Infinity));
  let offsets: Values | undefined = point.values;
  const steepest = descend(offsets) ?? descend((offsets = reconciled(here, progress)));
  if (!offsets || !steepest) return restoring(1);
  const criticality = maxNorm(steepest.x);
  const feasible = offsets === point.values ? violated <= feasibility.aim : isAcceptable(here);
  if (!experience.hessian && norm(slope) === 0) return restoring(criticality, feasible);

  const projected = criticality / maxNorm(unitSlope);
  const hessian = experience.hessian ?? guessedHessian(here, Math.min(1, Math.max(0.01, projected)));
  const factor = inverseFactor(hessian);
  const solve = (values: Values, limit: number): QuadraticSolution | undefined =>
    solveQuadratic(factor, slope, stepRows(here, values, limit));
  const multipliersOf = (solution: QuadraticSolution): number[] => [
    1,
    ...solution.multipliers.slice(0, problem.constraints.length),
  ];
  const free = solve(offsets, Infinity);
  if (!free) return restoring(criticality);

  const prices = multipliersOf(free).map(Math.abs);
  const modelGain =
    meritGain(problem, prices, point.values, linearValues(here, free.x)) -
    dot(free.x, applyHessian(hessian, free.x)) / 2;
  const remaining = Math.abs(modelGain) + penalty(problem, prices, offsets);
  const optimal =
    feasible &&
    remaining <= negligibleGain(here, progress, prices) &&
    isNearlyStationary(here, progress, criticality);

  const length = maxNorm(free.x);
  const boxed = length > reach ? solve(offsets, reach) : free;
  // Constraints out of reach are approached along the full step, unless it is so long that it means nothing.
  if (!boxed && length > 30 * Math.max(reach, firstReach)) return restoring(criticality);
  const step = boxed?.x ?? free.x.map((value) => (value * reach) / length);
  const multipliers = multipliersOf(boxed ?? free);
  // Powell (1978), with a margin, and with a faster decay of weights that a poor linearization has inflated.
  const weights = multipliers.map((multiplier, k) => {
    const needed = 1.5 * Math.abs(multiplier);
    return k === 0 ? 1 : Math.max(needed, needed + 0.3 * (experience.weights[k] - needed));
  });
  const resolve = (values: Values): Float64Array | undefined =>
    boxed && solve(values, boxed === free ? Infinity : reach)?.x;
  return { direction: { step, weights, multipliers, resolve }, criticality, remaining, optimal };
}
