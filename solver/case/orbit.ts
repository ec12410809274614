/** The periodic solution of a case in time, at one design after another. */
import { InputError } from '../errors.ts';
import type { RitzValue } from '../linalg/arnoldi.ts';
import { norm } from '../linalg/vector.ts';
import type { FullModel } from '../solve/full-model.ts';
import { packed, unpacked } from '../solve/period.ts';
import type { PeriodicSummary, Stability } from '../solve/periodic-summary.ts';
import { stagesOf } from '../solve/schemes.ts';
import { Shooting, type Shot } from '../solve/shooting.ts';
import { clocked, type Course } from '../solve/stepper.ts';
import type { Reporter } from './cold-start.ts';
import { defaultMultipliers, defaultPeriodicTolerance, type PeriodicSettings } from './schema-time.ts';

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

/** Throws InputError if the states of a period would not fit. */
function firstGuess({ model, order, scheme, steps, initial, end }: Course): Float64Array {
  const bytes = 8 * model.unknowns * steps * stagesOf(scheme, [0, 1, 2], 2).length;
  if (bytes > mostBytes)
    throw new InputError(
      `The states of a period would take ${Math.ceil(bytes / 2 ** 20)} MiB, and the most is ${mostBytes / 2 ** 20}. Use fewer steps or a coarser mesh.`,
      ['time', 'periodic'],
    );
  return packed(
    initial.state,
    order === 2 ? (initial.velocity ?? new Float64Array(model.unknowns)) : undefined,
    end,
  );
}

export class Orbit {
  /** Of the latest solve. */
  summary: PeriodicSummary = { residuals: [], periods: 0, linearized: 0, period: 0 };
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
    const { tolerance = defaultPeriodicTolerance, warmUp = 0, selfSustained = false } = this.#settings;
    // The next of a sweep's oscillations begins anew, since its `end` may be the better guess.
    if (selfSustained && this.#solved) [this.start, this.#solved] = [undefined, false];
    const guess = this.start ?? firstGuess(course);
    const end = selfSustained && this.start ? this.summary.period : course.end;
    if (this.#solved || !this.start) this.summary = { residuals: [], periods: 0, linearized: 0, period: end };
    if (!this.#solved && !repeats(course, guess.slice(0, course.model.unknowns)))
      this.#reporter.notice(
        'What depends on t does not repeat after "end". Its stretch from 0 to "end" is taken as one period.',
      );
    const { summary } = this;
    const courseOf = ({ start, period, inertia }: Shot): Course<FullModel> => ({
      ...course,
      end: period.course.end,
      initial: unpacked(course, start),
      openingInertia: inertia,
    });
    using shooting = new Shooting({ ...course, end }, summary, {
      tolerance,
      aim: Math.min(tolerance, 10 * (course.precision ?? 1)),
      warmUp: this.#solved ? 0 : warmUp,
      selfSustained,
      onStep: ({ step }) => this.tell(`Period ${summary.periods}, step ${step}`),
      onSweep: () => this.tell(`Linearized period ${summary.linearized}`),
      onIterate: (shot) => {
        summary.period = shot.period.course.end;
        this.onIterate?.(courseOf(shot), shot.start);
        this.#reporter.progress(`Period ${summary.periods}`, summary.residuals.at(-1));
      },
    });
    const shot = shooting.solve(guess);
    [this.start, this.#solved] = [shot.start, true];
    const count = this.judged ? (this.#settings.multipliers ?? defaultMultipliers) : 0;
    if (count > 0) summary.stability = stabilityOf(shooting.multipliers(shot, count));
    if (summary.stability?.verdict === 'unstable')
      this.#reporter.notice('The periodic solution is unstable: a solve in time would drift away from it.');
    return courseOf(shot);
  }

  /** Reports progress, but not too often. */
  tell(message: string): void {
    if (performance.now() < this.#told + 1000 * progressSeconds) return;
    this.#told = performance.now();
    this.#reporter.progress(message);
  }
}
