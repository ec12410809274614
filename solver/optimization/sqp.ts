/** Sequential quadratic programming with a quasi-Newton Hessian (Nocedal and Wright, 2006, chapter 18). */
import { maxNorm } from '../linalg/vector.ts';
import { convexHessian } from './convex-hessian.ts';
import { firstHessian, updatedHessian } from './curvature.ts';
import {
  type Direction,
  type Experience,
  type Outlook,
  firstReach,
  guessedHessian,
  restoration,
  survey,
} from './direction.ts';
import { type Search, lineSearch } from './line-search.ts';
import { type Linearization, lagrangianSlope, stepBetween } from './linearization.ts';
import { isResolved, polish } from './polish.ts';
import type { Point, Problem, Step, Stop } from './problem.ts';
import {
  admit,
  afresh,
  finalVerdict,
  hasShifted,
  isAcceptable,
  isCrawling,
  isNearlyStationary,
  recorded,
  stepLengths,
  stops,
} from './progress.ts';

export interface SqpMemory extends Experience {
  /** The longest step allowed, in spans. */
  readonly reach: number;
  /** For how many more steps the reach grows slowly, because a trial design could not be solved. */
  readonly caution: number;
}

export interface SqpStep<P extends Point> extends Step<P, SqpMemory> {
  /** Absent in the last steps of a problem that has a resolution. */
  readonly outlook?: Outlook;
}

/** Iterations without a gain that end a run near a stationary point. Elsewhere it takes `patience` of them. */
const window = 8;
const patience = 20;
const slightShare = 1e-6;

export function firstExperience(here: Linearization): Experience {
  const multipliers = here.slopes.map((_, k) => (k === 0 ? 1 : 0));
  return { progress: recorded(here), multipliers, weights: multipliers };
}

function resumed(here: Linearization, memory: SqpMemory | undefined): SqpMemory {
  if (!memory) return { ...firstExperience(here), reach: firstReach, caution: 0 };
  if (!hasShifted(here, memory.progress)) return memory;
  const reach = Math.max(memory.reach, stepLengths.renewed);
  return { ...memory, progress: afresh(here, memory.progress), reach, caution: 0 };
}

function afterStep(
  memory: SqpMemory,
  [here, there]: [Linearization, Linearization],
  { multipliers, weights, step: full }: Direction,
  { fraction, wall }: { fraction: number; wall: number },
): SqpMemory {
  const step = stepBetween(here.problem, here.point.variables, there.point.variables);
  const before = lagrangianSlope(here, multipliers);
  const change = lagrangianSlope(there, multipliers).map((value, i) => value - before[i]);
  const known =
    memory.hessian ?? firstHessian(step, change) ?? (weights[0] > 0 ? guessedHessian(here) : undefined);

  const length = fraction * maxNorm(full);
  let reach = Math.max(memory.reach, (memory.caution > 0 ? 1.4 : 3) * length);
  if (wall < Infinity) reach = length;
  else if (fraction < 1) reach = weights[0] > 0 ? Math.max(2 * length, memory.reach * 0.3) : length;
  return {
    progress: recorded(there, memory.progress),
    hessian: known && updatedHessian(known, step, change),
    multipliers,
    weights: weights[0] > 0 ? weights : memory.weights,
    reach,
    caution: wall < Infinity ? 3 : Math.max(0, memory.caution - 1),
  };
}

function withExactHessian(here: Linearization, memory: SqpMemory): SqpMemory {
  return {
    ...memory,
    hessian: convexHessian(here, memory.multipliers) ?? memory.hessian,
  };
}

/** Yields once for each accepted step, and asks for gradients only there. */
export function* sqp<P extends Point>(
  problem: Problem<P>,
  start: P,
  memory?: SqpMemory,
): Generator<SqpStep<P>, Stop> {
  const first = admit(problem, start);
  if (!first) return stops.badStart;
  let [point, here] = first;
  let state = resumed(here, memory);
  state = withExactHessian(here, state);
  let outlook = survey(here, state, state.reach);

  while (!outlook.optimal) {
    const { progress, reach } = state;
    let { direction } = outlook;
    const { criticality } = outlook;
    const stationary = isNearlyStationary(here, progress, criticality);
    const restoring = direction.weights[0] === 0;
    const settled = restoring || (stationary && isAcceptable(here));
    if (isCrawling(here, progress, direction.weights, settled ? window : patience, slightShare)) {
      return finalVerdict(here, stationary, state.caution > 0);
    }
    if (!restoring && isResolved(here, state, window)) return yield* polish(problem, [point, here], state);
    if (reach > stepLengths.unbounded) return stops.unbounded;
    if (state.caution > 0 && reach < stepLengths.blocked) return finalVerdict(here, stationary, true);

    let search: Search<P> = lineSearch(problem, point, here, direction, progress);
    if (!search.found && !settled) {
      // A slope that is nothing beside the rise around the point is stationary too: the run began at the optimum.
      const level = criticality * progress.steepest[0] <= 1e-5 * search.rise;
      if (level && isAcceptable(here)) return stops.optimal;
      const shorter = Math.min(reach, search.wall);
      if (!isAcceptable(here)) direction = restoration(here, state, shorter);
      else if (state.hessian)
        direction = survey(here, (state = { ...state, hessian: undefined }), shorter).direction;
      if (direction !== outlook.direction) search = lineSearch(problem, point, here, direction, progress);
    }
    const { found, wall } = search;
    if (!found) return finalVerdict(here, stationary, wall < Infinity);

    state = afterStep(state, [here, found.there], direction, { fraction: found.fraction, wall });
    [point, here] = [found.point, found.there];
    state = withExactHessian(here, state);
    outlook = survey(here, state, state.reach);
    yield { point, accepted: true, memory: state, outlook };
  }
  return stops.optimal;
}
