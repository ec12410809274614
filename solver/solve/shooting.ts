/** Periodic solutions by Newton-GMRES on the period map, and their Floquet multipliers (Zahr 2016, appendix D). */
import { ComputationError } from '../errors.ts';
import { leadingEigenvalues, type RitzValue } from '../linalg/arnoldi.ts';
import { axpy, dot, norm } from '../linalg/vector.ts';
import type { FullModel } from './full-model.ts';
import { Monodromy } from './monodromy.ts';
import { divided, fixedPoint, Period, times, unpacked } from './period.ts';
import type { ShootingTally } from './periodic-summary.ts';
import type { Course, Step } from './stepper.ts';
import { trajectory } from './trajectory.ts';

interface ShootingOptions {
  readonly tolerance: number;
  /** Less than `tolerance`, if it should go on for as long as rounding lets it. */
  readonly aim: number;
  /** Plain periods before Newton's method, counting those in the tally. */
  readonly warmUp: number;
  /** True if the equations, of first order, do not depend on time. Then the course's end is a guess of the period. */
  readonly selfSustained: boolean;
  readonly onIterate: (shot: Shot) => void;
  readonly onStep: (step: Step) => void;
  readonly onSweep: () => void;
}

export interface Shot {
  /** Both are packed. */
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly period: Period;
  readonly inertia: Float64Array | undefined;
}

const [mostIterations, mostFailures] = [40, 6];
/** A step so many times the residual means a multiplier that is 1 but for rounding. */
const mostGain = 1e9;
/** A linearization made at a smaller residual serves to the end. */
const closeRange = 1e-6;
/** A field that dies out is measured against this share of the size that it had. */
const leastShare = 1e-3;
/** Of the logarithm of an unknown period, in one step. */
const mostStretch = 0.25;
/** A state that moves by less than this share of its size in a period is steady. */
const leastSpeed = 1e-5;

const defectOf = ({ start, end }: Shot, sizes: Float64Array): Float64Array =>
  divided(
    end.map((value, i) => value - start[i]),
    sizes,
  );
const rootMeanSquare = (x: Float64Array, sizes: Float64Array): number =>
  norm(x) / Math.sqrt(sizes.reduce((count, size) => count + Number(size > 0), 0) || 1);

/**
 * The phase condition: a start moves only across the `drift` of a self-sustained orbit. What a step has along it
 * shortens the period instead, by the share `along`.
 */
function split(step: Float64Array, drift?: Float64Array): { across: Float64Array; along: number } {
  if (!drift) return { across: step, along: 0 };
  const along = dot(step, drift) / dot(drift, drift);
  return { across: step.map((value, i) => value - along * drift[i]), along };
}

export class Shooting implements Disposable {
  readonly #course: Course<FullModel>;
  readonly #tally: ShootingTally;
  readonly #options: ShootingOptions;
  #monodromy?: Monodromy;
  #current = false;

  /** It adds to `tally`. */
  constructor(course: Course<FullModel>, tally: ShootingTally, options: ShootingOptions) {
    this.#course = course;
    this.#tally = tally;
    this.#options = options;
  }

  /** From a packed guess. Throws ComputationError if it finds no periodic solution. */
  solve(guess: Float64Array): Shot {
    const { tolerance, aim, warmUp, onIterate } = this.#options;
    const [{ linear }, { residuals }] = [this.#course.model.system.terms, this.#tally];
    const finest = this.#course.precision ?? Math.min(1e-10, Math.max(1e-12, aim / 100));
    let shot = this.#shoot(guess, this.#course.end, finest);
    const least = shot.period.sizes.map((size) => leastShare * size);
    for (let iteration = 0, failures = 0, before = Infinity; ; iteration++) {
      const { period, end } = shot;
      const sizes = period.sizes.map((size, i) => size && Math.max(size, least[i]));
      const [defect, drift] = [defectOf(shot, sizes), this.#drift(period, sizes)];
      const residual = rootMeanSquare(defect, sizes);
      residuals.push(residual);
      // What has no mass does not act on the period, and takes its value from the end.
      shot = { ...shot, start: shot.start.map((value, i) => (sizes[i] > 0 ? value : end[i])) };
      onIterate(shot);
      const acceptable = period.course.precision === finest && residual <= tolerance;
      if (acceptable && (residual <= aim || residual > before / 2)) return shot;
      if (failures === mostFailures || iteration >= mostIterations + warmUp) throw this.#notFound(residual);
      before = residual;
      // The stages need only be well within the next residual.
      const precision =
        linear || residual ** 2 < 100 * aim ? finest : Math.max(finest, Math.min(1e-6, residual ** 2 / 1e3));
      let next: Shot | undefined;
      if (residuals.length > warmUp && residual > aim) {
        const forcing = Math.max(linear ? 1e-10 : Math.min(1e-3, residual), aim / residual / 10);
        const step = fixedPoint(this.#linearized(period, residual, sizes, drift), defect, forcing);
        if (!(norm(step.x) <= mostGain * norm(defect))) throw this.#notFound(residual);
        if (step.residual < 0.9) next = this.#searched(shot, split(step.x, drift), sizes, precision);
        if (!next && acceptable) return shot;
        if (!next) failures++;
      }
      shot = next ?? this.#shoot(end, period.course.end, precision);
    }
  }

  /** The leading Floquet multipliers of a solution, without the 1 that a shift along a self-sustained one has. */
  multipliers({ period }: Shot, count: number): RitzValue[] {
    const [apply, trivial] = [this.#linearized(period, 0, period.sizes), Number(this.#options.selfSustained)];
    const start = apply(period.sizes.map((_, i) => Math.sin(i * i + 1)));
    const found = leadingEigenvalues(apply, start, {
      count: count + trivial,
      tolerance: 1e-6,
      maxIterations: 60 + 4 * count,
    });
    const distances = found.map(({ real, imaginary }) => Math.hypot(real - 1, imaginary));
    const nearest = distances.indexOf(Math.min(...distances));
    // The 1 is not among them if all lie well outside the unit circle.
    const passed = found.every(({ real, imaginary }) => Math.hypot(real, imaginary) > 1.1);
    return passed ? found : found.toSpliced(nearest, trivial);
  }

  [Symbol.dispose](): void {
    this.#monodromy?.[Symbol.dispose]();
  }

  #shoot(start: Float64Array, end: number, precision: number): Shot {
    const { inertial, measure, model } = this.#course;
    const initial = unpacked(this.#course, start);
    const course = { ...this.#course, end, initial, precision, measure: inertial ? measure : undefined };
    const states: Step['states'][] = [];
    let [grid, inertia]: [readonly number[], Float64Array?] = [[]];
    this.#tally.periods++;
    for (const step of trajectory(course)) {
      states.push(step.states);
      grid = step.grid;
      if (inertial) inertia = step.ends[1].at(-1)?.slope.subarray(model.unknowns);
      this.#options.onStep(step);
    }
    const period = new Period(course, grid, states);
    return { start, end: period.end(), period, inertia };
  }

  /** Relative. To the order of the scheme, it is the derivative of the end by the logarithm of the period. */
  #drift(period: Period, sizes: Float64Array): Float64Array | undefined {
    if (!this.#options.selfSustained) return undefined;
    const drift = divided(period.slope(), sizes);
    if (rootMeanSquare(drift, sizes) > Math.max(leastSpeed, 10 * this.#options.tolerance)) return drift;
    throw new ComputationError(
      'The search for an oscillation ended in a steady state. If the case does oscillate, disturb its "initial" state, ' +
        'give a longer "warmUp", and an "end" near the period.',
    );
  }

  /** On relative entries. */
  #linearized(
    period: Period,
    residual: number,
    sizes: Float64Array,
    drift?: Float64Array,
  ): (x: Float64Array) => Float64Array {
    if (!this.#monodromy || !this.#current) {
      this[Symbol.dispose]();
      this.#current = (this.#course.model.system.terms.linear && !drift) || residual < closeRange;
      this.#monodromy = new Monodromy(period, () => {
        this.#tally.linearized++;
        this.#options.onSweep();
      });
    }
    const monodromy = this.#monodromy;
    return (x) => divided(monodromy.forward(times(split(x, drift).across, sizes)), sizes);
  }

  /** The longest of a few shares of a relative step that lowers the residual. */
  #searched(
    from: Shot,
    { across, along }: ReturnType<typeof split>,
    sizes: Float64Array,
    precision: number,
  ): Shot | undefined {
    for (const share of this.#current ? [1] : [1, 0.5, 0.2]) {
      const [start, damping] = [from.start.slice(), share * Math.min(1, mostStretch / Math.abs(along))];
      axpy(damping, times(across, sizes), start);
      try {
        const trial = this.#shoot(start, from.period.course.end * Math.exp(-damping * along), precision);
        if (norm(defectOf(trial, sizes)) < (1 - damping / 20) * norm(defectOf(from, sizes))) return trial;
      } catch (error) {
        if (!(error instanceof ComputationError)) throw error;
      }
    }
    return undefined;
  }

  #notFound(residual: number): ComputationError {
    const advice = this.#options.selfSustained
      ? 'Give an "end" nearer to the period, or a longer "warmUp".'
      : 'There is none if something builds up, as in a resonance without damping. Otherwise give a longer "warmUp".';
    return new ComputationError(
      `No periodic solution was found: the state still changes by ${residual.toExponential(1)} of its size in a period. ${advice}`,
    );
  }
}
