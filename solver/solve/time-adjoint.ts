/**
 * The fully discrete adjoint of a trajectory (Zahr and Persson 2016): each operation of a step, transposed and in
 * reverse. The grid is held as fractions of the end, so the end enters only through the clock's time and rate.
 */
import { ComputationError } from '../errors.ts';
import { axpy, dot, maxNorm, scale } from '../linalg/vector.ts';
import { clockLength } from './clock.ts';
import type { Configuration, Reversible, Weights } from './model.ts';
import { partWeights, type Stage } from './schemes.ts';
import { clocked, stagesIn, type Course, type Levels, type Step } from './stepper.ts';

export interface Functionals {
  readonly count: number;
  /** Of the model. */
  readonly sumCount: number;
  /** For each functional, its derivative by the sums of one stage, inertia included; none if that is zero. */
  bySums(step: number, stage: number, at: Configuration): readonly (Float64Array | undefined)[];
  /** The derivative of a functional by the state of a stage, beside that through the sums. */
  readonly byState?: (functional: number, step: number, stage: number) => Float64Array;
  /** Gets, in several shares, the derivative of a functional by the variables of a stage, without the clock. */
  collect(functional: number, fraction: number, byVariables: Float64Array): void;
}

/** The derivatives of one functional by what a course is given beside its variables. */
export interface CourseSlopes {
  end: number;
  readonly state: Float64Array;
  readonly velocity: Float64Array;
}

type Transposable = Pick<Reversible, 'unknowns' | 'pullBack' | 'solveAdjoint'>;
type Backward = Omit<Course, 'model'> & { readonly model: Transposable };

class Adjoint {
  readonly slopes: CourseSlopes;
  readonly #course: Backward;
  readonly #collect: (fraction: number, byVariables: Float64Array) => void;
  readonly #width: number;
  /** The derivatives by the levels in each slot of the present step. */
  #ledger: Levels[];
  #multipliers?: Float64Array;

  /** `opening` is the derivative by the sums at step 0, if their inertia is that of the end. */
  constructor(course: Backward, functionals: Functionals, index: number, opening?: Float64Array) {
    const { unknowns } = course.model;
    this.#course = course;
    this.#collect = (fraction, byVariables) => functionals.collect(index, fraction, byVariables);
    this.#width = unknowns + (course.inertial ? functionals.sumCount : 0);
    this.#ledger = [this.#blank(), this.#blank()];
    if (opening) axpy(1, opening, this.#ledger[1][course.order - 1].slope.subarray(unknowns));
    this.slopes = { end: 0, state: new Float64Array(unknowns), velocity: new Float64Array(unknowns) };
  }

  /** Moves to the step before, whose end was slot 1. */
  enter(stages: number): void {
    const [older, old] = this.#ledger;
    this.#ledger = [this.#blank(), older, ...Array.from({ length: stages - 1 }, () => this.#blank()), old];
  }

  /** `at` has the stage's state. A stage that is `given` was not solved. */
  reverse(
    stage: Stage,
    at: (multiple: number, share: number) => Configuration,
    given: boolean,
    bySums: Float64Array | undefined,
    byState: Float64Array = new Float64Array(this.#course.model.unknowns),
  ): void {
    const { model, order, initial, end, inertial } = this.#course;
    const { unknowns } = model;
    const { fraction, rate, past } = stage;
    const own = this.#ledger.pop() ?? [];
    if (bySums && inertial && !given) axpy(1, bySums, own[order - 1].slope.subarray(unknowns));
    for (let level = order - 1; level >= 0; level--) {
      axpy(rate, own[level].slope, own[level].value);
      if (level > 0) axpy(1, own[level].value, own[level - 1].slope);
    }

    const pull = (where: Configuration, weights: Weights): Float64Array => {
      const { byState, byVariables } = model.pullBack(where, weights);
      const clock = byVariables.length - clockLength;
      const [time, speed] = [0, 1].map((k) => where.variables[clock + k] * byVariables[clock + k]);
      this.slopes.end += (time - speed) / end;
      this.#collect(fraction, byVariables.subarray(0, clock));
      return byState;
    };
    const plain = bySums?.slice() ?? new Float64Array(this.#width - unknowns);
    const weights = partWeights(order, rate);
    [1, -1].slice(0, order).forEach((multiple, k) => {
      const sample = new Float64Array(this.#width);
      own.forEach(({ value }, level) => axpy(weights[level][k], value, sample));
      if (maxNorm(sample) === 0) return;
      const [rows, sums] = [sample.subarray(0, unknowns), sample.subarray(unknowns)];
      axpy(1, pull(at(multiple, 0), { rows, sums: inertial ? sums : undefined }), byState);
      axpy(-1, sums, plain);
    });
    if (maxNorm(plain) !== 0) axpy(1, pull(at(0, 1), { sums: plain }), byState);

    if (given) {
      axpy(1, byState, this.slopes.state);
      axpy(fraction * end, byState, this.slopes.velocity);
      if (initial.velocity) this.slopes.end += fraction * dot(byState, initial.velocity);
    } else if (maxNorm(byState) !== 0) {
      const solved = at(1, 1);
      scale(-1, byState);
      if (!model.solveAdjoint(solved, byState, { guess: this.#multipliers }))
        throw new ComputationError('The adjoint of a step in time could not be solved.');
      this.#multipliers = byState;
      pull(solved, { rows: byState });
      own.forEach(({ slope }, level) => axpy(rate ** (order - 1 - level), byState, slope));
    }
    for (const [slot, ofValue, ofSlope] of past) {
      own.forEach(({ slope }, level) => {
        axpy(ofValue, slope, this.#ledger[slot][level].value);
        axpy(ofSlope, slope, this.#ledger[slot][level].slope);
      });
    }
  }

  #blank(): Levels {
    return Array.from({ length: this.#course.order }, () => ({
      value: new Float64Array(this.#width),
      slope: new Float64Array(this.#width),
    }));
  }
}

/** Differentiates functionals of a trajectory that was recorded on `tape`. They share each stage's matrices. */
export function solveBackward(
  course: Course<Reversible>,
  grid: readonly number[],
  tape: { backward(course: Course, grid: readonly number[]): Iterable<Pick<Step, 'step' | 'states'>> },
  functionals: Functionals,
  model: Transposable = course.model,
): CourseSlopes[] {
  const first = stagesIn(course, grid, 0);
  const opening =
    course.openingInertia &&
    functionals.bySums(
      0,
      first.length - 1,
      clocked(course, first[first.length - 1])(course.initial.state, 0, 1),
    );
  const adjoints = Array.from(
    { length: functionals.count },
    (_, k) => new Adjoint({ ...course, model }, functionals, k, opening?.[k]),
  );
  for (const { step, states } of tape.backward(course, grid)) {
    const stages = stagesIn(course, grid, step);
    for (const adjoint of adjoints) adjoint.enter(stages.length);
    for (let i = stages.length - 1; i >= 0; i--) {
      const configure = clocked(course, stages[i]);
      // Models know a configuration by its identity.
      const made: Configuration[] = [];
      const at = (multiple: number, share: number): Configuration =>
        (made[2 * multiple + 2 + share] ??= configure(states[i], multiple, share));
      const bySums =
        opening && step === 0 && i === stages.length - 1 ? opening : functionals.bySums(step, i, at(0, 1));
      adjoints.forEach((adjoint, k) =>
        adjoint.reverse(stages[i], at, step === 0, bySums[k], functionals.byState?.(k, step, i)),
      );
    }
  }
  return adjoints.map(({ slopes }) => slopes);
}
