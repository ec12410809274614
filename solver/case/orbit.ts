/** The periodic solution of a case in time, at one design after another. */
import { InputError } from '../errors.ts';
import type { RitzValue } from '../linalg/arnoldi.ts';
import { norm } from '../linalg/vector.ts';
import type { FullModel } from '../solve/full-model.ts';
import { packed, unpacked } from '../solve/period.ts';
import { stagesOf } from '../solve/schemes.ts';
import { Shooting, type ShootingTally } from '../solve/shooting.ts';
import { clocked, type Course } from '../solve/stepper.ts';
import type { Reporter } from './cold-start.ts';
import { defaultMultipliers, defaultPeriodicTolerance, type PeriodicSettings } from './schema-time.ts';

export interface Stability {
  /** The Floquet multipliers of greatest modulus, in that order. */
  multipliers: RitzValue[];
  /** `marginal` if the greatest is too near the unit circle to tell. */
  verdict: 'stable' | 'unstable' | 'marginal';
}

export interface PeriodicSummary extends ShootingTally {
  /** Absent if no multipliers were asked for. */
  stability?: Stability;
}

/** Of the states of one period. Two periods are held at a time. */
const mostBytes = 2 ** 30;
const leastMargin = 1e-6;
const progressSeconds = 0.25;

function stabilityOf(multipliers: RitzValue[]): Stability {
  const { real = 0, imaginary = 0, residual = 0 } = multipliers.at(0) ?? {};
  const excess = Math.hypot(real, imaginary) - 1;
  const clear = Math.abs(excess) > Math.max(leastMargin, 2 * residual);
  return { multipliers, verdict: clear ? (excess < 0 ? 'stable' : 'unstable') : 'marginal' };
}

/** Whether the equations are the same one period later, at a few times. */
function repeats(course: Course, state: Float64Array): boolean {
  const [first, later] = [0, 1].map((periods) =>
    Float64Array.from(
      [0.137, 0.421, 0.779].flatMap((fraction) => [
        ...course.model.residual(
          clocked(course, { fraction: fraction + periods, rate: 1, past: [] })(state, 1, 1),
        ),
      ]),
    ),
  );
  return norm(first.map((value, i) => value - later[i])) <= 1e-6 * norm(first);
}

export class Orbit {
  /** Of the latest solve. */
  summary: PeriodicSummary = { residuals: [], periods: 0, linearized: 0 };
  /** Packed: the latest solution's, or the iterate of a run that was stopped. The next solve begins there. */
  start?: Float64Array;
  /** Whether the next solves also find the multipliers. */
  judged = false;
  /** Hears of each iterate, with a course that starts there. */
  onIterate?: (course: Course<FullModel>, start: Float64Array) => void;
  readonly #settings: PeriodicSettings;
  readonly #reporter: Reporter;
  #solved = false;
  #told = -Infinity;

  constructor(settings: PeriodicSettings, reporter: Reporter) {
    this.#settings = settings;
    this.#reporter = reporter;
  }

  /** The course that starts where it ends. One with a `precision` is closed as well as that allows. */
  closed(course: Course<FullModel>): Course<FullModel> {
    const {
      tolerance = defaultPeriodicTolerance,
      warmUp = 0,
      multipliers = defaultMultipliers,
    } = this.#settings;
    const { model, scheme, steps, initial, end, precision } = course;
    const bytes = 8 * model.unknowns * steps * stagesOf(scheme, [0, 1, 2], 2).length;
    if (bytes > mostBytes)
      throw new InputError(
        `The states of a period would take ${Math.ceil(bytes / 2 ** 20)} MiB, and the most is ${mostBytes / 2 ** 20}. Use fewer steps or a coarser mesh.`,
        ['time', 'periodic'],
      );
    if (this.#solved || !this.start) this.summary = { residuals: [], periods: 0, linearized: 0 };
    const { summary } = this;
    using shooting = new Shooting(course, summary, {
      tolerance,
      aim: Math.min(tolerance, 10 * (precision ?? 1)),
      warmUp: this.#solved ? 0 : warmUp,
      onStep: ({ step }) => this.tell(`Period ${summary.periods}, step ${step}`),
      onSweep: () => this.tell(`Linearized period ${summary.linearized}`),
      onIterate: (start) => {
        this.onIterate?.({ ...course, initial: unpacked(course, start) }, start);
        this.#reporter.progress(`Period ${summary.periods}`, summary.residuals.at(-1));
      },
    });
    const guess =
      this.start ??
      packed(
        initial.state,
        course.order === 2 ? (initial.velocity ?? new Float64Array(model.unknowns)) : undefined,
        end,
      );
    if (!this.#solved && !repeats(course, guess.slice(0, model.unknowns)))
      this.#reporter.notice(
        'What depends on t does not repeat after "end". Its stretch from 0 to "end" is taken as one period.',
      );
    const shot = shooting.solve(guess);
    [this.start, this.#solved] = [shot.start, true];
    if (this.judged && multipliers > 0)
      summary.stability = stabilityOf(shooting.multipliers(shot, multipliers));
    if (summary.stability?.verdict === 'unstable')
      this.#reporter.notice('The periodic solution is unstable: a solve in time would drift away from it.');
    return { ...course, initial: unpacked(course, shot.start), openingInertia: shot.inertia };
  }

  /** Reports progress, but not too often. */
  tell(message: string): void {
    if (performance.now() < this.#told + 1000 * progressSeconds) return;
    this.#told = performance.now();
    this.#reporter.progress(message);
  }
}
