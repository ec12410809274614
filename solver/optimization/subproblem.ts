/** The trust-region subproblem: a model's own constrained minimum in a box or within a bound on its error, found by SQP. */
import { maxNorm } from '../linalg/vector.ts';
import type { Experience, Outlook } from './direction.ts';
import { type Linearization, meritGain, penalty, stepBetween } from './linearization.ts';
import type { Point, Problem, Surrogate } from './problem.ts';
import { afresh, isAcceptable, violationWeights } from './progress.ts';
import { sqp } from './sqp.ts';

export interface Proposal {
  readonly model: Surrogate;
  /** The design, with the model's values. */
  readonly point: Point;
  /** The merit weights by which to judge it, and the gain that the model predicts with them. */
  readonly weights: readonly number[];
  readonly gain: number;
  /** Whether the search was still gaining when its steps ran out. */
  readonly curtailed: boolean;
  /** Whether designs at which the model fails kept the search far inside the box. */
  readonly hemmedIn: boolean;
  /** The model's error indicator there, if it has one. */
  readonly indicator: number | undefined;
  /** What the SQP has learnt, for the next subproblem. */
  readonly learnt: Omit<Experience, 'progress'>;
}

export interface Request {
  readonly radius: number;
  /** On the error indicator. For a model that has one, it takes the place of the box. */
  readonly bound: number;
  /** The criticality to reach, relative to the centre's. */
  readonly accuracy: number;
  readonly outlook: Outlook;
  /** The most steps to take on a model that has a Hessian. */
  readonly steps: number;
}

/** Within a bound on the error, the model is minimized until it has met the bound so often, or taken so many steps. */
const bounded = { refusals: 8, steps: 20 };

/** Weights raised until the fall in violation is worth more than its cost (Byrd, Nocedal and Waltz, 2008). */
function steered(
  here: Linearization,
  experience: Experience,
  weights: readonly number[],
  to: Point,
): number[] {
  const { problem, point } = here;
  const unit = violationWeights(experience.progress);
  const restored = meritGain(problem, unit, point.values, to.values);
  const shortfall =
    0.3 * (to.values[0] - point.values[0]) - meritGain(problem, weights, point.values, to.values);
  const substantial = restored > 0.1 * penalty(problem, unit, point.values);
  const raise =
    weights[0] > 0 && substantial && shortfall > 0 && !isAcceptable(here) ? shortfall / restored : 0;
  return weights.map((weight, k) => weight + raise * unit[k]);
}

/** The best design found. It is the centre, with no gain, if there was none better. */
export function propose(
  here: Linearization,
  model: Surrogate,
  experience: Experience,
  request: Request,
): Proposal {
  const { problem, point: centre } = here;
  const { radius, accuracy } = request;
  const [side, steps] = model.indicator ? [Infinity, bounded.steps] : [radius, request.steps];
  const start = model.evaluate(centre.variables) ?? centre;
  const allowed = model.evaluations ?? 30 + 3 * problem.spans.length;
  const visited = [centre];
  let evaluations = 0;
  let failures = 0;
  let refusals = 0;
  let curtailed = false;
  const box: Problem = {
    lower: problem.lower.map((bound, i) => Math.max(bound, centre.variables[i] - side * problem.spans[i])),
    upper: problem.upper.map((bound, i) => Math.min(bound, centre.variables[i] + side * problem.spans[i])),
    spans: problem.spans,
    constraints: problem.constraints,
    evaluate(variables) {
      const point = model.evaluate(variables);
      evaluations++;
      if (!point) failures++;
      else if (model.indicator && !(model.indicator(variables) <= request.bound)) {
        refusals++;
        return undefined;
      }
      // No step will be taken from the last point, so its Hessian would be wasted.
      return point?.curvature && visited.length >= steps ? { ...point, curvature: undefined } : point;
    },
  };

  const { hessian, multipliers, progress } = experience;
  let learnt: Proposal['learnt'] = { hessian, multipliers, weights: experience.weights };
  let { weights } = request.outlook.direction;
  const memory = { ...learnt, progress: afresh(here, progress), reach: radius, caution: 0 };
  for (const { point, memory: now, outlook = request.outlook } of sqp(box, start, memory)) {
    visited.push(point);
    learnt = { hessian: now.hessian, multipliers: now.multipliers, weights: now.weights };
    // From a feasible centre the objective always counts, even if the search ends while restoring.
    weights =
      isAcceptable(here) && outlook.direction.weights[0] === 0 && progress.steepest[0] > 0
        ? now.weights
        : outlook.direction.weights;
    const gained = meritGain(problem, weights, centre.values, point.values);
    const accurate =
      outlook.criticality <= accuracy * request.outlook.criticality &&
      outlook.remaining <= accuracy ** 2 * gained;
    curtailed = !accurate && start.curvature !== undefined && visited.length > steps;
    if (accurate || curtailed || evaluations >= allowed || failures >= 3) break;
    if (refusals >= bounded.refusals) break;
  }

  weights = steered(here, experience, weights, visited[visited.length - 1]);
  const gains = visited.map(({ values }) => meritGain(problem, weights, centre.values, values));
  const gain = Math.max(...gains);
  const point = visited[gains.lastIndexOf(gain)];
  const hemmedIn =
    failures > 1 && maxNorm(stepBetween(problem, centre.variables, point.variables)) < 0.15 * radius;
  return {
    model,
    point,
    weights,
    gain,
    learnt,
    curtailed,
    hemmedIn,
    indicator: model.indicator?.(point.variables),
  };
}
