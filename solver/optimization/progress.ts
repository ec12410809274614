/** The scales that a run has met, its recent history, and the stopping rules that both optimizers share. */
import { maxNorm } from '../linalg/vector.ts';
import {
  type Linearization,
  type Outline,
  type Values,
  displaced,
  linearize,
  meritGain,
  penalty,
  solved,
  worstViolation,
} from './linearization.ts';
import type { Point, Problem, Stop } from './problem.ts';

export interface Progress {
  /** For each function, the largest change over one span that its gradients have shown. */
  readonly steepest: readonly number[];
  readonly lowest: number;
  readonly highest: number;
  /** The values at the latest accepted points, oldest first. */
  readonly recent: readonly (readonly number[])[];
}

/** Violations, relative to the constraint's magnitude. */
export const feasibility = { aim: 1e-8, promise: 1e-6 };

/** The relative error of an evaluation. */
const rounding = 1e-12;
const historyLength = 24;

export const stops = {
  optimal: { status: 'converged', reason: 'The design is feasible and no nearby design is better.' },
  flat: { status: 'converged', reason: 'The design is feasible and further gains are negligible.' },
  resolved: {
    status: 'converged',
    reason: 'The design is feasible, and further gains are smaller than the simulation resolves.',
  },
  unsolvable: { status: 'stalled', reason: 'The designs that promise to be better cannot be solved.' },
  stuck: {
    status: 'stalled',
    reason:
      'No step improves the design, although its gradient promises a gain. The outputs may not be smooth.',
  },
  unbounded: {
    status: 'stalled',
    reason: 'The objective improves without limit. Add bounds or constraints.',
  },
  badStart: {
    status: 'stalled',
    reason: 'The starting design, within its bounds, has no finite outputs and gradients.',
  },
  infeasible: {
    status: 'infeasible',
    reason: 'No nearby design comes closer to meeting the constraints. Relax them, or widen the bounds.',
  },
} as const satisfies Record<string, Stop>;

/** Lengths of steps, in spans. */
export const stepLengths = {
  /** If even so short a step cannot be solved, the run is against a wall. */
  blocked: 1e-4,
  shortest: 1e-14,
  unbounded: 1e12,
  /** The least that is allowed again after the problem has changed. */
  renewed: 0.05,
};

/** The first point of a run, moved inside the bounds if need be. */
export function admit<P extends Point>(problem: Problem<P>, start: P): [P, Linearization] | undefined {
  const inside = displaced(problem, start.variables, new Float64Array(start.variables.length));
  const moved = inside.some((value, i) => value !== start.variables[i]);
  const point = solved(moved ? problem.evaluate(inside, start) : start);
  const here = point && linearize(problem, point);
  return here && [point, here];
}

export function recorded({ problem, point, slopes }: Linearization, before?: Progress): Progress {
  const floors = [0, ...problem.constraints.map(({ magnitude }) => feasibility.promise * magnitude)];
  return {
    steepest: slopes.map((slope, k) => Math.max(maxNorm(slope), (before?.steepest ?? floors)[k])),
    lowest: Math.min(point.values[0], before?.lowest ?? Infinity),
    highest: Math.max(point.values[0], before?.highest ?? -Infinity),
    recent: [...(before?.recent.slice(1 - historyLength) ?? []), Array.from(point.values)],
  };
}

/** The same scales with no history, for functions that are not quite those of the earlier points. */
export const afresh = (here: Linearization, progress: Progress): Progress =>
  recorded(here, { ...progress, recent: [] });

/** Whether the values are not those last recorded, as after remeshing. */
export function hasShifted({ point }: Linearization, { recent, steepest }: Progress): boolean {
  const last = recent[recent.length - 1];
  return last.some((value, k) => Math.abs(point.values[k] - value) > 1e-10 * (Math.abs(value) + steepest[k]));
}

/** Merit weights that ignore the objective and count each violation in spans. */
export const violationWeights = ({ steepest }: Progress): number[] => steepest.map((s, k) => (k ? 1 / s : 0));

/** The rounding error of a difference of merits. */
export function meritNoise(problem: Outline, weights: Values, values: Values): number {
  const sizes = [0, ...problem.constraints.map(({ magnitude }) => magnitude)];
  const merit = weights[0] * Math.abs(values[0]) + penalty(problem, weights, values);
  return 2 * rounding * (merit + penalty(problem, weights, sizes));
}

/**
 * The gain in merit that is not worth an evaluation: `share` of the objective or of its range so far, whichever
 * is less, so that neither an added constant nor an optimum far below the start ends a run early.
 */
export function negligibleGain(
  here: Linearization,
  progress: Progress,
  weights: Values,
  share = 2e-10,
): number {
  const { values } = here.point;
  const noise = meritNoise(here.problem, weights, values);
  if (weights[0] === 0) return Math.max(noise, 1e3 * share * penalty(here.problem, weights, values));
  const [size, range] = [Math.abs(values[0]), progress.highest - progress.lowest];
  const zero = 1e-13 * range;
  return Math.max(noise, size <= zero ? zero : share * Math.min(size, range));
}

/** Whether the last `count` accepted points gained less than a negligible `share` on those before them. */
export function isCrawling(
  here: Linearization,
  progress: Progress,
  weights: Values,
  count: number,
  share: number,
): boolean {
  const { recent } = progress;
  if (recent.length <= count) return false;
  const gains = recent.map((values) => meritGain(here.problem, weights, here.point.values, values));
  // Under today's weights an old point may look better than all since. That is no reason to give up on the constraints.
  const spread = Math.max(...gains.slice(-count - 1)) - Math.min(...gains.slice(-count - 1));
  if (!isAcceptable(here) && spread > 0.1 * penalty(here.problem, weights, here.point.values)) return false;
  const gain = Math.max(...gains.slice(-count)) - Math.max(...gains.slice(-count - 1, -count));
  return gain <= negligibleGain(here, progress, weights, weights[0] === 0 ? 1e-6 : share);
}

/** `criticality` is the projected gradient relative to the objective's steepest slope. */
export function isNearlyStationary(here: Linearization, progress: Progress, criticality: number): boolean {
  const unresolved = 1e4 * rounding * Math.abs(here.point.values[0]);
  return criticality <= 1e-3 || criticality * progress.steepest[0] <= unresolved;
}

export const isAcceptable = ({ problem, point }: Linearization): boolean =>
  worstViolation(problem, point.values) <= feasibility.promise;

/** The end of a run that can get no further. `blocked` says that its trial designs could not be solved. */
export function finalVerdict(here: Linearization, stationary: boolean, blocked: boolean): Stop {
  if (isAcceptable(here) && stationary) return stops.flat;
  if (blocked) return stops.unsolvable;
  return isAcceptable(here) ? stops.stuck : stops.infeasible;
}
