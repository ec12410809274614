/** A slice of a course's time, solved with the course's own steps from any position, and sums of positions. */
import { axpy, norm } from '../linalg/vector.ts';
import type { Solvable } from './model.ts';
import { clocked, Stepper, type Course, type Position, type Step } from './stepper.ts';

export interface Slice {
  readonly from: Position;
  /** Its last step. */
  readonly to: number;
  /** The steps that are wanted whole, and those whose states are. */
  readonly kept: readonly number[];
  readonly sampled: readonly number[];
}

export interface SolvedSlice {
  /** Absent if a step could not be solved. */
  readonly end?: Position;
  /** By step. */
  readonly measures: Step['measures'][];
  readonly kept: Step[];
  readonly samples: Float64Array[];
  readonly work: number;
}

/** In units of one residual and one solve. Unlike a time, it is the same on every machine. */
export interface Meter {
  work: number;
}

export function metered(model: Solvable, meter: Meter, weight = 1): Solvable {
  return {
    unknowns: model.unknowns,
    linear: model.linear,
    get factorCost() {
      return model.factorCost;
    },
    get latest() {
      return model.latest;
    },
    magnitudes: (at) => model.magnitudes(at),
    residual(at) {
      meter.work += weight;
      return model.residual(at);
    },
    factor(at) {
      const factorization = model.factor(at);
      meter.work += weight * model.factorCost;
      return factorization;
    },
  };
}

/** It begins with a new factorization, so the result does not depend on what the model solved before. */
export function solveSlice(course: Course, grid: readonly number[], slice: Slice): SolvedSlice {
  const solved = { measures: [], kept: [], samples: [], work: 0 } as SolvedSlice & Meter;
  const stepper = new Stepper({ ...course, model: metered(course.model, solved) });
  let end = slice.from;
  while (end.step < slice.to) {
    const next = stepper.take(grid, end);
    if (!next) return solved;
    solved.measures.push(next.measures);
    if (slice.kept.includes(next.step)) solved.kept.push(next);
    if (slice.sampled.includes(next.step)) solved.samples.push(next.at.state);
    end = { step: next.step, ends: next.ends, trail: next.trail };
  }
  return { ...solved, end };
}

export function combined(a: Float64Array, factor: number, b: Float64Array): Float64Array {
  const sum = a.slice();
  axpy(factor, b, sum);
  return sum;
}

/** `a` plus a multiple of `b`, in all that a multistep scheme remembers. */
export const shifted = (a: Position, factor: number, b: Position): Position => ({
  step: a.step,
  trail: a.trail.map((state, k) => combined(state, factor, b.trail[Math.min(k, b.trail.length - 1)])),
  ends: a.ends.map((levels, k) =>
    levels.map(({ value, slope }, level) => ({
      value: combined(value, factor, b.ends[k][level].value),
      slope: combined(slope, factor, b.ends[k][level].slope),
    })),
  ),
});

/**
 * Gives the relative size of a change of position, against the greatest sizes among `all`. It leaves out unknowns that
 * have no mass, which follow from the others. A slope counts for what it adds in one step.
 */
export function gauge(
  course: Course,
  grid: readonly number[],
  all: readonly Position[],
): (change: Position) => number {
  const [{ model }, length] = [course, 1 / course.steps];
  const [sizes, masses] = [0, 1].map(() => new Float64Array(model.unknowns));
  for (const { step, trail, ends } of all) {
    const at = clocked(course, { fraction: grid[step], rate: 0, past: [] })(trail[0], 0, 1);
    model.magnitudes(at).forEach((size, i) => {
      sizes[i] = Math.max(sizes[i], size);
      if (ends[1][0].value[i] !== 0) masses[i] = 1;
    });
  }
  const root = norm(masses) || 1;
  const greatest = all[0].ends[1].map((_, level) =>
    Math.max(...all.map(({ ends }) => norm(ends[1][level].value))),
  );
  return (change: Position): number =>
    Math.max(
      norm(change.trail[0].map((value, i) => (masses[i] * value) / sizes[i])) / root,
      ...change.ends.flatMap((levels) =>
        levels.map(({ value, slope }, level) => {
          const size = Math.max(norm(value), length * norm(slope));
          return size === 0 ? 0 : size / greatest[level];
        }),
      ),
    );
}
