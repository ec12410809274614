/** What the adjoint needs of a trajectory, in memory that grows as the square root of its steps. */
import { ComputationError } from '../errors.ts';
import { Stepper, type Course, type Position, type Step } from './stepper.ts';

/** A trajectory whose states take no more bytes than this is kept whole, and need not be solved twice. */
const usualAllowance = 2 ** 25;

export class Tape {
  readonly #allowance: number;
  /** At every multiple of the stride. */
  #checkpoints: Position[] = [];
  #stride = 1;
  #whole: Step['states'][] | undefined = [];
  #bytes = 0;

  constructor(allowance = usualAllowance) {
    this.#allowance = allowance;
  }

  /** For every step in turn, from 0. */
  record({ step, ends, trail, states }: Step): void {
    this.#bytes += states.length * states[0].byteLength;
    if (this.#bytes > this.#allowance) this.#whole = undefined;
    this.#whole?.push(states);
    if (step % this.#stride === 0) this.#checkpoints.push({ step, ends, trail });
    // A checkpoint takes several times the memory of a step's states.
    if (4 * (this.#checkpoints.length - 1) <= this.#stride || this.#checkpoints.length < 3) return;
    this.#stride *= 2;
    this.#checkpoints = this.#checkpoints.filter((each) => each.step % this.#stride === 0);
  }

  /** The states of each step, the last step first. Those between two checkpoints are solved again. */
  *backward(course: Course, grid: readonly number[]): Generator<Pick<Step, 'step' | 'states'>> {
    if (this.#whole) {
      for (let step = this.#whole.length - 1; step >= 0; step--) yield { step, states: this.#whole[step] };
      return;
    }
    let last = grid.length - 1;
    for (const checkpoint of [...this.#checkpoints.toReversed(), undefined]) {
      const stepper = new Stepper({ ...course, measure: course.inertial ? course.measure : undefined });
      const stretch: Pick<Step, 'step' | 'states'>[] = [];
      for (let from = checkpoint; (from?.step ?? -1) < last;) {
        const to = stepper.take(grid, from);
        if (!to) throw new ComputationError('A step in time could not be solved again for the gradient.');
        stretch.push({ step: to.step, states: to.states });
        from = to;
      }
      yield* stretch.reverse();
      last = checkpoint?.step ?? 0;
    }
  }
}
