/**
 * Periodic solutions by Newton-GMRES on the period map, their Floquet multipliers and their adjoint (Zahr, Persson and
 * Wilkening 2016).
 */
import { ComputationError } from '../errors.ts';
import { leadingEigenvalues, type RitzValue } from '../linalg/arnoldi.ts';
import { axpy, dot, maxNorm, norm } from '../linalg/vector.ts';
import type { FullModel } from './full-model.ts';
import { divided, Monodromy, times } from './monodromy.ts';
import { packed, Period, unpacked } from './period.ts';
import type { Course, Step } from './stepper.ts';
import type { Tape } from './tape.ts';
import type { CourseSlopes, Functionals } from './time-adjoint.ts';
import { trajectory } from './trajectory.ts';

export interface ShootingTally {
  /** Of each iterate, those of the warm-up too: the root mean square of the relative change over a period. */
  residuals: number[];
  /** Solved with the full equations, rejected trials included. */
  periods: number;
  linearized: number;
}

export interface ShootingOptions {
  readonly tolerance: number;
  /** Less than `tolerance`, if it should go on for as long as rounding lets it. */
  readonly aim?: number;
  /** Plain periods before Newton's method, counting those in the tally. */
  readonly warmUp: number;
  readonly onIterate?: (start: Float64Array) => void;
  readonly onStep?: (step: Step) => void;
  readonly onSweep?: () => void;
}

interface Shot {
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

const defectOf = ({ start, end }: Shot, sizes: Float64Array): Float64Array =>
  divided(
    end.map((value, i) => value - start[i]),
    sizes,
  );
const rootMeanSquare = (x: Float64Array, sizes: Float64Array): number =>
  norm(x) / Math.sqrt(sizes.reduce((count, size) => count + Number(size > 0), 0) || 1);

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
    const { tolerance, aim = tolerance, warmUp, onIterate } = this.#options;
    const [{ linear }, { residuals }] = [this.#course.model.system.terms, this.#tally];
    const finest = this.#course.precision ?? Math.min(1e-10, Math.max(1e-12, aim / 100));
    let shot = this.#shoot(guess, finest);
    const least = shot.period.sizes.map((size) => leastShare * size);
    for (let iteration = 0, failures = 0, before = Infinity, precision = finest; ; iteration++) {
      const sizes = shot.period.sizes.map((size, i) => size && Math.max(size, least[i]));
      const defect = defectOf(shot, sizes);
      const residual = rootMeanSquare(defect, sizes);
      residuals.push(residual);
      // What has no mass does not act on the period, and takes its value from the end.
      const start = shot.start.map((value, i) => (sizes[i] > 0 ? value : shot.end[i]));
      onIterate?.(start);
      if (precision === finest && residual <= (residual > before / 2 ? tolerance : aim))
        return { ...shot, start };
      if (failures === mostFailures || iteration >= mostIterations + warmUp) throw notFound(residual);
      before = residual;
      // The stages need only be well within the next residual.
      precision =
        linear || residual < Math.sqrt(100 * aim)
          ? finest
          : Math.max(finest, Math.min(1e-6, residual ** 2 / 1e3));
      let next: Shot | undefined;
      if (residuals.length > warmUp && residual > aim) {
        const forcing = Math.min(
          0.1,
          Math.max(linear ? 1e-10 : Math.min(1e-3, residual), aim / residual / 10),
        );
        const step = this.#linearized(shot.period, residual).solve(defect, sizes, forcing);
        if (!(norm(step.x) <= mostGain * norm(defect))) throw notFound(residual);
        if (step.residual < 0.9) next = this.#searched(start, step.x, sizes, residual, precision);
        if (!next && precision === finest && residual <= tolerance) return { ...shot, start };
        if (!next) failures++;
      }
      shot = next ?? this.#shoot(shot.end, precision);
    }
  }

  /** The leading Floquet multipliers of a solution. */
  multipliers({ period }: Shot, count: number): RitzValue[] {
    const monodromy = this.#linearized(period, 0);
    const apply = (x: Float64Array): Float64Array => monodromy.relative(x, period.sizes);
    const start = apply(period.sizes.map((_, i) => Math.sin(i * i + 1)));
    return leadingEigenvalues(apply, start, { count, tolerance: 1e-6, maxIterations: 60 + 4 * count });
  }

  [Symbol.dispose](): void {
    this.#monodromy?.[Symbol.dispose]();
  }

  #shoot(start: Float64Array, precision: number): Shot {
    const { inertial, measure, model } = this.#course;
    const initial = unpacked(this.#course, start);
    const course = { ...this.#course, initial, precision, measure: inertial ? measure : undefined };
    const states: Step['states'][] = [];
    let [grid, inertia]: [readonly number[], Float64Array?] = [[]];
    this.#tally.periods++;
    for (const step of trajectory(course)) {
      states.push(step.states);
      [grid, inertia] = [
        step.grid,
        inertial ? step.ends[1].at(-1)?.slope.subarray(model.unknowns) : undefined,
      ];
      this.#options.onStep?.(step);
    }
    const period = new Period(course, grid, states);
    return { start, end: period.end(), period, inertia };
  }

  #linearized(period: Period, residual: number): Monodromy {
    if (this.#monodromy && this.#current) return this.#monodromy;
    this[Symbol.dispose]();
    this.#current = this.#course.model.system.terms.linear || residual < closeRange;
    return (this.#monodromy = new Monodromy(period, () => {
      this.#tally.linearized++;
      this.#options.onSweep?.();
    }));
  }

  /** The longest of a few shares of a relative step that lowers the residual. */
  #searched(
    from: Float64Array,
    step: Float64Array,
    sizes: Float64Array,
    residual: number,
    precision: number,
  ): Shot | undefined {
    for (const damping of this.#current ? [1] : [1, 0.5, 0.2]) {
      const start = from.slice();
      axpy(damping, times(step, sizes), start);
      try {
        const trial = this.#shoot(start, precision);
        if (rootMeanSquare(defectOf(trial, sizes), sizes) < (1 - damping / 20) * residual) return trial;
      } catch (error) {
        if (!(error instanceof ComputationError)) throw error;
      }
    }
    return undefined;
  }
}

const notFound = (residual: number): ComputationError =>
  new ComputationError(
    `No periodic solution was found: the state still changes by ${residual.toExponential(1)} of its size in a period. ` +
      'There is none if something builds up, as in a resonance without damping. Otherwise give a longer "warmUp".',
  );

/**
 * The adjoint of a periodic trajectory is that of any other, if its end is weighted by the derivative by its start.
 * `sweep` is that of the functionals. The last sweep is the one that counts, and its slopes are returned.
 */
export function solvePeriodicAdjoint(
  course: Course<FullModel>,
  grid: readonly number[],
  tape: Tape,
  sweep: (byState?: Functionals['byState']) => CourseSlopes[],
  onSweep: () => void,
): CourseSlopes[] {
  const period = new Period(
    course,
    grid,
    Array.from(tape.backward(course, grid), ({ states }) => states).reverse(),
  );
  const { sizes } = period;
  const byStart = ({ state, velocity }: CourseSlopes): Float64Array =>
    packed(state, course.order === 2 ? velocity : undefined, 1 / course.end);
  let defects = sweep().map(byStart);
  const weights = defects.map(({ length }) => new Float64Array(length));
  using monodromy = new Monodromy(period, onSweep);
  for (let round = 0; round < 3; round++) {
    defects.forEach((defect, k) => {
      if (maxNorm(defect) === 0) return;
      // After one plain period, nothing is left on the entries that have no mass.
      const { x, residual } = monodromy.solve(times(monodromy.backward(defect), sizes), sizes, 1e-9, true);
      if (!(residual < 1e-4)) throw noAdjoint();
      for (const part of [defect, divided(x, sizes)]) axpy(1, part, weights[k]);
    });
    const slopes = sweep((k, step, stage) => period.byState(step, stage, weights[k]));
    defects = slopes.map((own, k) => byStart(own).map((value, i) => value - weights[k][i]));
    if (defects.some((defect, k) => !(norm(times(defect, sizes)) <= 1e-7 * norm(times(weights[k], sizes)))))
      continue;
    // It is the velocity times the period that is held while the period changes.
    const { velocity } = course.initial;
    if (velocity) for (const own of slopes) own.end -= dot(own.velocity, velocity) / course.end;
    return slopes;
  }
  throw noAdjoint();
}

const noAdjoint = (): ComputationError =>
  new ComputationError(
    'The periodic solution has no gradient: a disturbance of it does not change from one period to the next. ' +
      'Add damping, or a boundary condition that fixes its level.',
  );
