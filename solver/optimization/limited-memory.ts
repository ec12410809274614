/**
 * For thousands of variables: the limited-memory BFGS method in a given inner product, projected onto the bounds
 * (Bertsekas 1982), within an augmented Lagrangian for the constraints (Nocedal and Wright 2006, 7.2 and 17.4).
 */
import { axpy, dot, scale } from '../linalg/vector.ts';
import type { Point, Problem, Step, Stop } from './problem.ts';

/** Turns a gradient into a change of the variables, in place. It is symmetric and positive definite. */
export type InverseMetric = (gradient: Float64Array) => void;

/** The pairs of changes are too long to store, so a run that is resumed gathers them anew. */
export interface LimitedMemory {
  /** Of the constraints over their magnitudes, for the objective over `size`. */
  readonly multipliers: readonly number[];
  readonly penalty: number;
  /** When the multipliers were last changed. */
  readonly violation: number;
  readonly size: number;
  /** The norm of the first projected gradient, and the share of it at which the multipliers are changed next. */
  readonly firstSlope: number;
  readonly tolerance: number;
  /** Of the inverse metric in the inverse Hessian. */
  readonly factor: number;
  /** The last few merits with these multipliers. */
  readonly recent: readonly number[];
}

interface Pair {
  readonly step: Float64Array;
  readonly change: Float64Array;
}

const mostPairs = 40;
const mostNumbers = 4e7;
const feasibility = 5e-7;
const leastTolerance = 1e-8;
/** So many steps that gain less than this share of the merit end a minimization. */
const patience = { steps: 8, share: 1e-7 };
const mostPenalty = 1e12;

const less = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, i) => value - b[i]);

/** The two-loop recursion on the variables that are `free`. */
function direction(
  gradient: Float64Array,
  pairs: readonly Pair[],
  free: (vector: Float64Array) => Float64Array,
  first: (vector: Float64Array) => Float64Array,
): Float64Array {
  const usable = pairs
    .map((pair) => ({ step: free(pair.step), change: free(pair.change) }))
    .map((pair) => ({ ...pair, curvature: dot(pair.step, pair.change), share: 0 }))
    .filter(({ curvature }) => curvature > 0);
  const work = free(gradient).slice();
  for (const pair of usable.toReversed()) {
    pair.share = dot(pair.step, work) / pair.curvature;
    axpy(-pair.share, pair.change, work);
  }
  const result = first(work);
  for (const { step, change, curvature, share } of usable)
    axpy(share - dot(change, result) / curvature, step, result);
  scale(-1, result);
  return result;
}

class Merit {
  readonly #problem: Problem;
  readonly #memory: LimitedMemory;

  constructor(problem: Problem, memory: LimitedMemory) {
    this.#problem = problem;
    this.#memory = memory;
  }

  /** What they would be changed to at a point. */
  multipliers({ values }: Point): number[] {
    const { multipliers, penalty } = this.#memory;
    return this.#problem.constraints.map(({ kind, magnitude }, i) =>
      Math.max(kind === 'equality' ? -Infinity : 0, multipliers[i] + (penalty * values[i + 1]) / magnitude),
    );
  }

  /** It also counts the room of an inequality that has a multiplier. */
  violation(point: Point): number {
    const { multipliers, penalty } = this.#memory;
    return Math.max(
      0,
      ...this.multipliers(point).map((next, i) => Math.abs(next - multipliers[i]) / penalty),
    );
  }

  value(point: Point): number {
    const { multipliers, penalty, size } = this.#memory;
    const added = this.multipliers(point).reduce(
      (total, next, i) => total + next ** 2 - multipliers[i] ** 2,
      0,
    );
    return point.values[0] + (size * added) / (2 * penalty);
  }

  gradient(point: Point): Float64Array {
    const [objective, ...constraints] = point.gradients();
    const total = objective.slice();
    this.multipliers(point).forEach((multiplier, i) =>
      axpy((this.#memory.size * multiplier) / this.#problem.constraints[i].magnitude, constraints[i], total),
    );
    return total;
  }
}

/** Backtracks along the projected path. Undefined if nothing on it is better. */
function search<P extends Point>(
  problem: Problem<P>,
  merit: Merit,
  from: P,
  gradient: Float64Array,
  change: Float64Array,
): P | undefined {
  const { lower, upper } = problem;
  const before = merit.value(from);
  for (let length = 1, tries = 0; tries < 20; tries++) {
    const variables = from.variables.map((x, i) =>
      Math.min(upper[i], Math.max(lower[i], x + length * change[i])),
    );
    const expected = -dot(gradient, less(variables, from.variables));
    if (Math.abs(expected) <= 1e-14 * Math.abs(before)) return undefined;
    const trial = expected > 0 ? problem.evaluate(variables, from) : undefined;
    const gain = trial ? before - merit.value(trial) : NaN;
    if (gain >= 1e-4 * expected) return trial;
    length *= Math.max(0.02, Math.min(0.5, expected / (2 * (expected - gain)))) || 0.2;
  }
  return undefined;
}

/** `shortcut` may give variables that are likely to be the optimum. */
export function* limitedMemory<P extends Point>(
  problem: Problem<P>,
  start: P,
  inverseMetric: InverseMetric,
  stored: LimitedMemory | undefined,
  shortcut?: () => Float64Array | undefined,
): Generator<Step<P, LimitedMemory>, Stop> {
  const { lower, upper, constraints } = problem;
  const size = Math.abs(start.values[0]) || 1;
  let memory = stored ?? {
    multipliers: constraints.map(() => 0),
    penalty: 10,
    violation: Number.MAX_VALUE,
    size,
    firstSlope: 0,
    tolerance: constraints.length > 0 ? 1e-2 : leastTolerance,
    factor: 0,
    recent: [],
  };
  const kept = Math.max(3, Math.min(mostPairs, Math.floor(mostNumbers / (2 * lower.length))));
  let [point, pairs] = [start, new Array<Pair>()];
  let leap = stored ? undefined : shortcut?.();

  for (;;) {
    const merit = new Merit(problem, memory);
    const [{ variables }, gradient, value] = [point, merit.gradient(point), merit.value(point)];
    const held = gradient.map((slope, i) =>
      Number(slope > 0 ? variables[i] <= lower[i] : slope < 0 && variables[i] >= upper[i]),
    );
    const bounded = held.includes(1);
    const free = (vector: Float64Array): Float64Array =>
      bounded ? vector.map((x, i) => (held[i] ? 0 : x)) : vector;
    const raised = (vector: Float64Array, factor = 1): Float64Array => {
      const result = free(vector).map((x) => factor * x);
      inverseMetric(result);
      return free(result);
    };
    const slope = Math.sqrt(dot(gradient, raised(gradient)));
    if (!Number.isFinite(slope))
      return { status: 'stalled', reason: 'The goals have no finite derivative at this design.' };
    if (memory.firstSlope === 0 && slope > 0)
      memory = { ...memory, firstSlope: slope, factor: Math.min(1, memory.size / slope ** 2) };

    const { recent, tolerance, firstSlope, factor } = memory;
    const negligible = patience.share * Math.max(Math.abs(value), 1e-9 * memory.size);
    const settled =
      slope <= tolerance * firstSlope ||
      (recent.length === patience.steps && recent[0] - value <= negligible);
    const change = direction(gradient, pairs, free, (vector) => raised(vector, factor));
    const landed = leap && problem.evaluate(leap, point);
    leap = undefined;
    const next =
      landed && merit.value(landed) < value
        ? landed
        : settled
          ? undefined
          : search(problem, merit, point, gradient, change);
    if (next) {
      const pair = { step: less(next.variables, variables), change: less(merit.gradient(next), gradient) };
      const curvature = dot(free(pair.step), pair.change);
      if (curvature > 0) pairs = [...pairs, pair].slice(-kept);
      memory = {
        ...memory,
        factor: curvature > 0 ? curvature / dot(pair.change, raised(pair.change)) : 4 * factor,
        recent: [...recent, value].slice(-patience.steps),
      };
      yield { point: (point = next), accepted: true, memory };
      continue;
    }

    const stuck = !settled && -dot(gradient, change) > negligible;
    if (stuck && pairs.length > 0) {
      pairs = [];
      continue;
    }
    const violation = merit.violation(point);
    if (violation <= feasibility && (tolerance <= leastTolerance || slope > tolerance * firstSlope)) {
      return stuck
        ? { status: 'stalled', reason: 'No step along the gradient gives a better design.' }
        : { status: 'converged', reason: 'The design is feasible and further gains are negligible.' };
    }
    const stiffer = violation > feasibility && violation > memory.violation / 4;
    if (stiffer && memory.penalty >= mostPenalty)
      return {
        status: 'infeasible',
        reason: 'No design was found that meets the constraints. Loosen them or the bounds.',
      };
    if (stiffer) pairs = [];
    memory = {
      ...memory,
      multipliers: merit.multipliers(point),
      penalty: memory.penalty * (stiffer ? 10 : 1),
      violation,
      tolerance: Math.max(leastTolerance, tolerance / 10),
      recent: [],
    };
  }
}
