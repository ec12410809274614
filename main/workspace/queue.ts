/** Runs, which take turns at all the solver's threads. */
import type { Case } from '../../solver/case/schema.ts';
import { InputError } from '../../solver/errors.ts';
import { failureOf } from '../../solver/process/channel.ts';
import { packsState } from '../../solver/process/packed-state.ts';
import type { Failure, Method, Sweep } from '../../solver/process/protocol.ts';
import type { StoredModel } from '../../solver/process/trained.ts';
import type { RunDetail, RunEntry } from './api.ts';
import { checkPoints, modelSummary, storedModel } from './models.ts';
import { Recorder, type Spent } from './recorder.ts';
import { reopened, type Resumption, type RunJob } from './resumption.ts';
import type { Request, Session } from './session.ts';
import { SolverProcess } from './solver-process.ts';
import { sweepOver } from './sweeps.ts';

interface Turn {
  /** False for a run that is to be resumed. */
  isNew: boolean;
  begin(): void;
}

export class RunQueue {
  readonly #session: Session;
  /** By run, the next first. */
  readonly #waiting = new Map<number, Turn>();
  #active?: { runId: number; solver: SolverProcess };

  constructor(session: Session) {
    this.#session = session;
  }

  /** `basis` is a model from elsewhere, in place of a `seed` of this project. */
  start(
    { caseId, kind, method = 'eqp', maxIterations, seed }: Request<'startRun'>,
    basis?: StoredModel,
  ): number {
    const { project } = this.#session;
    if ((seed ?? basis) && (kind !== 'optimize' || method === 'full'))
      throw new InputError(
        'Only an optimization by eqp or rom has a basis. Choose one of these, or leave the basis out.',
      );
    if (kind !== 'optimize') return this.#add(caseId, kind, (chosen) => ({ kind, case: chosen }));
    const model = seed === undefined ? basis : storedModel(project, seed).model;
    return this.#add(
      caseId,
      kind,
      (chosen) => ({ kind, case: chosen, method, maxIterations, seed: model }),
      method,
    );
  }

  sweep({ caseId, over }: Request<'startSweep'>): number {
    const [sweep, recordsOnly] = [sweepOver(over), this.#session.options.historyOnly];
    const jobOf = (chosen: Case): RunJob => ({ kind: 'sweep', case: chosen, sweep, recordsOnly });
    return this.#add(caseId, 'sweep', jobOf, undefined, sweep);
  }

  /** A run that came to an end of its own stays as it is, and is reported as finished. */
  resume({ runId, maxIterations }: Request<'resumeRun'>): void {
    const run = this.#session.project.run(runId);
    if (run.kind === 'solve' && !run.case.time)
      throw new InputError(`Run ${runId} is a steady solve, which cannot be resumed. Solve again.`);
    if (run.resumable || ['queued', 'running', 'failed'].includes(run.status))
      this.#goOn(run, { maxIterations });
    else this.#finished(runId);
  }

  enrich({ runId, points }: Request<'enrichModel'>): void {
    const { project } = this.#session;
    checkPoints(modelSummary(project, runId), points);
    this.#goOn(project.run(runId), { add: points });
  }

  /** Those that wait are taken out first, so that none of them begins. One that never began is deleted. */
  stop(runIds: readonly number[]): void {
    const leaving = [...this.#waiting].filter(([runId]) => runIds.includes(runId));
    for (const [runId] of leaving) this.#leave(runId);
    try {
      for (const [runId, { isNew }] of leaving) if (isNew) this.#session.project.removeRun(runId, false);
    } catch {
      // The file takes no more writes. The runs stay in it as ones that never began.
    }
    if (this.#active && runIds.includes(this.#active.runId)) this.#active.solver.stop();
    else if (leaving.length > 0) this.#announce();
  }

  stopAll(): void {
    this.stop([...this.#waiting.keys(), ...(this.#active ? [this.#active.runId] : [])]);
  }

  get #idle(): boolean {
    return !this.#active && this.#waiting.size === 0;
  }

  #add(
    caseId: number,
    kind: RunEntry['kind'],
    jobOf: (chosen: Case) => RunJob,
    method?: Method,
    sweep?: Sweep,
  ): number {
    const { project } = this.#session;
    const stored = project.case(caseId);
    // A run that waits holds no bytes of a mesh meanwhile.
    const whole = this.#idle ? project.wholeCase(stored) : undefined;
    const runId = project.beginRun(caseId, kind, method, sweep, !whole);
    const begin = (): void => {
      const job = jobOf(project.wholeCase(stored));
      project.reopenRun(runId);
      this.#launch(runId, job);
    };
    if (whole) this.#launch(runId, jobOf(whole));
    else this.#wait(runId, { isNew: true, begin });
    return runId;
  }

  #goOn(run: RunDetail, asked: Resumption): void {
    const { id: runId, status } = run;
    if (this.#active?.runId === runId || this.#waiting.has(runId))
      throw new InputError(`Run ${runId} is ${status} already.`);
    const begin = (): void => this.#launch(runId, ...reopened(this.#session.project, run, asked));
    if (this.#idle) begin();
    else this.#wait(runId, { isNew: false, begin });
  }

  #wait(runId: number, turn: Turn): void {
    this.#waiting.set(runId, turn);
    this.#session.project.waiting.add(runId);
    this.#session.announce();
  }

  #leave(runId: number): void {
    this.#waiting.delete(runId);
    this.#session.project.waiting.delete(runId);
  }

  #launch(runId: number, job: RunJob, before: Spent = { seconds: 0, fullSolves: 0 }): void {
    const session = this.#session;
    const [headStart, { threads, historyOnly }] = [session.takeHeadStart(), session.options];
    const seconds = before.seconds + (headStart ? (performance.now() - headStart.since) / 1000 : 0);
    const recorder = new Recorder(session.project, runId, { ...before, seconds }, (event) =>
      session.emit(event),
    );
    const solver = headStart?.solver ?? new SolverProcess(threads);
    this.#active = { runId, solver };
    solver.run(
      { job, arrays: !historyOnly || packsState(job.case) },
      {
        event: (event) => recorder.event(event),
        end: (ending) => {
          this.#active = undefined;
          const failure = recorder.end(ending);
          this.#announce();
          this.#finished(runId, failure);
          this.#advance();
        },
      },
    );
    session.announce();
  }

  #advance(): void {
    for (const [runId, { begin }] of this.#waiting) {
      if (this.#active) return;
      this.#leave(runId);
      try {
        begin();
      } catch (error) {
        this.#announce();
        this.#finished(runId, failureOf(error));
      }
    }
  }

  #announce(): void {
    try {
      this.#session.announce();
    } catch {
      // The file can no longer be read. The run's failure says so, and it must still be heard to end.
    }
  }

  #finished(runId: number, failure?: Failure): void {
    this.#session.emit({ kind: 'finished', runId, ...(failure && { failure }) });
  }
}
