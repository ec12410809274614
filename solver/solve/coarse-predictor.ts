/** Parareal's coarse propagator: long steps of an L-stable method of two stages, which needs no earlier step. */
import { combined, metered, shifted, type Meter } from './slices.ts';
import { Stepper, type Course, type Position } from './stepper.ts';

/** Of the jumps that are left: how well a coarse step is solved. It only has to tell two starts apart. */
const precisionShare = 1e-3;
const [loosest, tightest] = [1e-4, 1e-11];

export class CoarsePredictor {
  readonly #course: Course;
  readonly #grid: readonly number[];
  readonly #coarsening: number;
  readonly #known = new WeakMap<Position, Position | undefined>();
  #stepper: Stepper;

  constructor(course: Course, grid: readonly number[], coarsening: number, meter: Meter) {
    this.#course = {
      ...course,
      model: metered(course.model, meter),
      // The first step of BDF2 is that method.
      scheme: { kind: 'bdf2' },
      measure: course.inertial ? course.measure : undefined,
    };
    this.#grid = grid;
    this.#coarsening = coarsening;
    this.#stepper = this.#stepperFor(1);
  }

  /** The fine solves have used the model since, so its factorization is no longer this one's. */
  prepare({ jump }: { jump: number }): void {
    this.#stepper = this.#stepperFor(jump);
  }

  /** The position at step `to`. Undefined if a step cannot be solved. */
  from(start: Position, to: number): Position | undefined {
    if (!this.#known.has(start)) this.#known.set(start, this.#solve(start, to));
    return this.#known.get(start);
  }

  change(before: Position, after: Position, to: number): Position | undefined {
    const [old, next] = [before, after].map((start) => this.from(start, to));
    return old && next && shifted(next, -1, old);
  }

  #stepperFor(jump: number): Stepper {
    const precision = Math.min(loosest, Math.max(tightest, precisionShare * jump));
    return new Stepper({ ...this.#course, precision });
  }

  #solve(start: Position, to: number): Position | undefined {
    const grid = this.#grid;
    const count = Math.ceil((to - start.step) / this.#coarsening);
    const mark = (k: number): number => grid[start.step] + (k / count) * (grid[to] - grid[start.step]);
    let now = start;
    for (let k = 0; k < count; k++) {
      const next = this.#stepper.take([mark(k), mark(k + 1)], { ...now, step: 0 });
      if (!next) return undefined;
      now = next;
    }
    const [, last] = now.ends;
    const earlier = last.map(({ value, slope }) => ({
      value: combined(value, grid[to - 1] - grid[to], slope),
      slope,
    }));
    return { step: to, ends: [earlier, last], trail: [now.trail[0]] };
  }
}
