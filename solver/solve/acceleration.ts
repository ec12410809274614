import type { Arena } from '../linalg/heap.ts';
import { axpy, dot, norm, scale } from '../linalg/vector.ts';

/** Extrapolates from the steps taken with one factorization (Anderson 1965); on a linear problem it is GMRES. */
export class Acceleration {
  readonly #arena: Arena;
  readonly #pairs: { change: Float64Array; step: Float64Array }[] = [];

  constructor(arena: Arena) {
    this.#arena = arena;
  }

  /** The step `taken` changed the correction from `before` to `after`. */
  record(taken: Float64Array, before: Float64Array, after: Float64Array): void {
    const [step, change] = [this.#arena.copyF64(taken), this.#arena.copyF64(after)];
    axpy(-1, before, change);
    axpy(1, change, step);
    const whole = norm(change);
    for (const pair of this.#pairs) {
      const overlap = dot(pair.change, change);
      axpy(-overlap, pair.change, change);
      axpy(-overlap, pair.step, step);
    }
    const rest = norm(change);
    if (!(rest > 1e-8 * whole)) return;
    for (const vector of [step, change]) scale(1 / rest, vector);
    this.#pairs.push({ change, step });
  }

  propose(correction: Float64Array, step: Float64Array): void {
    step.set(correction);
    for (const pair of this.#pairs) axpy(-dot(pair.change, correction), pair.step, step);
  }
}
