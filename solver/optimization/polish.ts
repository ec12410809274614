/** The last steps of a run that ends short of an optimum: at the resolution of its outputs, or of its iterations. */
import { type Experience, firstReach, restoration } from './direction.ts';
import { lineSearch } from './line-search.ts';
import { type Linearization, linearize, meritGain, worstViolation } from './linearization.ts';
import type { Point, Problem, Stop } from './problem.ts';
import { feasibility, isAcceptable, recorded, stops } from './progress.ts';

/** Whatever the resolution, a run goes on while its last steps make up this share of all that it has gained. */
const substantial = 0.02;
const slightViolation = 0.01;
const mostSteps = 6;

/** Whether the last `count` accepted points gained less than the problem's resolution on those before them. */
export function isResolved(here: Linearization, { progress, weights }: Experience, count: number): boolean {
  const { problem, point } = here;
  const before = progress.recent.at(-count - 1);
  if (!before || !problem.resolution || weights[0] === 0) return false;
  if (worstViolation(problem, point.values) > slightViolation) return false;
  const gain = Math.abs(meritGain(problem, weights, before, point.values));
  return (
    problem.resolution(point) > 0 &&
    gain < Math.min(problem.resolution(point), substantial * (progress.highest - progress.lowest))
  );
}

/** Takes the shortest steps back onto the constraints, which the last steps may have left a little. */
export function* polish<P extends Point, Memory extends Experience>(
  problem: Problem<P>,
  [point, here]: [P, Linearization],
  memory: Memory,
): Generator<{ point: P; accepted: true; memory: Memory }, Stop> {
  for (
    let step = 0;
    step < mostSteps && worstViolation(problem, point.values) > feasibility.promise / 4;
    step++
  ) {
    const { found } = lineSearch(
      problem,
      point,
      here,
      restoration(here, memory, firstReach, 0),
      memory.progress,
    );
    if (!found) break;
    [point, here] = [found.point, found.there];
    memory = { ...memory, progress: recorded(here, memory.progress) };
    yield { point, accepted: true, memory };
  }
  return isAcceptable(here) ? stops.resolved : stops.infeasible;
}

/** The point brought back onto the constraints, if it is only a little off them and that can be done. */
export function madeFeasible<P extends Point, Memory extends Experience>(
  problem: Problem<P>,
  point: P,
  memory: Memory,
): { point: P; memory: Memory } | undefined {
  const here = linearize(problem, point);
  if (!here || isAcceptable(here) || worstViolation(problem, point.values) > 10 * slightViolation)
    return undefined;
  const last = [...polish(problem, [point, here], memory)].at(-1);
  return last && worstViolation(problem, last.point.values) <= feasibility.promise ? last : undefined;
}
