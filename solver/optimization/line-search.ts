/** A backtracking search on the exact-penalty function, along an arc that follows curved constraints. */
import { dot, maxNorm } from '../linalg/vector.ts';
import type { Direction } from './direction.ts';
import {
  type Linearization,
  displaced,
  linearValues,
  linearize,
  meritGain,
  solved,
} from './linearization.ts';
import type { Point, Problem } from './problem.ts';
import { type Progress, meritNoise, negligibleGain, stepLengths } from './progress.ts';

export interface Search<P extends Point> {
  readonly found?: { readonly point: P; readonly there: Linearization; readonly fraction: number };
  /** The length of the shortest step that could not be solved, or Infinity. */
  readonly wall: number;
  /** How steeply the merit rose towards the first trial that could be solved, per span. */
  readonly rise: number;
}

const sufficient = 1e-4;
const mostTrials = 10;

/**
 * The second-order correction (Fletcher, 1982) that brings a full step back to the constraints, if it is
 * short enough to be trusted, and the values expected with it.
 */
function correction(
  here: Linearization,
  direction: Direction,
  values: Float64Array,
): { bend: Float64Array; expected: Float64Array } | undefined {
  const { step } = direction;
  if (values.length === 1) return undefined;
  const corrected = direction.resolve(values.map((value, k) => value - dot(here.slopes[k], step)));
  const bend = corrected?.map((value, i) => value - step[i]);
  if (!bend || maxNorm(bend) > 0.7 * maxNorm(step)) return undefined;
  return { bend, expected: values.map((value, k) => value + dot(here.slopes[k], bend)) };
}

export function lineSearch<P extends Point>(
  problem: Problem<P>,
  from: P,
  here: Linearization,
  direction: Direction,
  progress: Progress,
): Search<P> {
  const { step, weights } = direction;
  const gainAt = (values: ArrayLike<number>): number => meritGain(problem, weights, from.values, values);
  const promised = Math.max(0, gainAt(linearValues(here, step)));
  const noise = meritNoise(problem, weights, from.values);
  const negligible = negligibleGain(here, progress, weights);
  const length = maxNorm(step);
  let bend: Float64Array | undefined;
  let [fraction, wall, rise] = [1, Infinity, 0];

  for (let trial = 0; trial < mostTrials && fraction * length > stepLengths.shortest; trial++) {
    const move = step.map((value, i) => fraction * (value + fraction * (bend?.[i] ?? 0)));
    const point = solved(problem.evaluate(displaced(problem, from.variables, move), from));
    let gain = point ? gainAt(point.values) : NaN;
    const needed = sufficient * fraction * promised;
    // Gradients stay accurate where differences of values are lost in rounding, so a full step is trusted there.
    let acceptable = gain > needed || (trial === 0 && weights[0] > 0 && gain >= needed - noise);
    let corrected = false;
    if (point && !acceptable && trial === 0) {
      const second = correction(here, direction, point.values);
      if (second && gainAt(second.expected) > gain) {
        const expected = gainAt(second.expected);
        corrected = expected > 0.1 * promised;
        // The next step makes the correction for nothing, if this one is still better than the one before last.
        const earlier = Math.min(...progress.recent.slice(-3).map(gainAt));
        acceptable = corrected && weights[0] > 0 && gain - earlier > needed;
        [bend, gain] = [second.bend, expected];
      }
    }
    const there = point && acceptable ? linearize(problem, point) : undefined;
    if (point && there) return { found: { point, there, fraction }, wall, rise };
    if (!point || acceptable) {
      wall = fraction * length;
      if (wall < stepLengths.blocked) break;
      fraction *= 0.3;
    } else if (!corrected) {
      rise ||= -gain / (fraction * length);
      // The least of the parabola with the promised slope at 0 and the gain found at `fraction`.
      const best = (fraction * promised) / (2 * (fraction * promised - gain));
      if (!(best * fraction * promised > negligible)) break;
      fraction *= Math.min(0.5, Math.max(trial === 0 ? 0.1 : 0.02, best));
    }
  }
  return { wall, rise };
}
