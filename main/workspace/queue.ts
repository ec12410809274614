/** Solves, sweeps and optimizations, which take turns at all the solver's threads. */
import type { Case } from '../../solver/case/schema.ts';
import { InputError } from '../../solver/errors.ts';
import { failureOf } from '../../solver/process/channel.ts';
import type { Failure, Job, Method, Sweep } from '../../solver/process/protocol.ts';
import type { RunEntry } from './api.ts';
import { Recorder, type Spent } from './recorder.ts';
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

  start({ caseId, kind, method = 'eqp', maxIterations }: Request<'startRun'>): number {
    return kind === 'solve'
      ? this.#add(caseId, kind, (chosen) => ({ kind, case: chosen }))
      : this.#add(caseId, kind, (chosen) => ({ kind, case: chosen, method, maxIterations }), method);
  }

  sweep({ caseId, over }: Request<'startSweep'>): number {
    const [sweep, recordsOnly] = [sweepOver(over), this.#session.options.historyOnly];
    const jobOf = (chosen: Case): Job => ({ kind: 'sweep', case: chosen, sweep, recordsOnly });
    return this.#add(caseId, 'sweep', jobOf, undefined, sweep);
  }

  /** A run that came to an end of its own stays as it is, and is reported as finished. */
  resume({ runId, maxIterations }: Request<'resumeRun'>): void {
    const { project } = this.#session;
    const { kind, status, resumable, method = 'eqp', fullSolves, seconds, ...run } = project.run(runId);
    if (kind === 'solve')
      throw new InputError(`Run ${runId} is a solve, which cannot be resumed. Solve again.`);
    if (this.#active?.runId === runId || this.#waiting.has(runId))
      throw new InputError(`Run ${runId} is ${status} already.`);
    if (!resumable && status !== 'running' && status !== 'failed') return this.#finished(runId);
    const begin = (): void => {
      const chosen = project.wholeCase(run.case);
      if (run.sweep) {
        const { points: _, ...sweep } = run.sweep;
        const job = { kind: 'sweep', case: chosen, sweep, resume: project.reopenSweep(runId) } as const;
        return this.#launch(runId, job, { seconds, fullSolves });
      }
      const point = project.reopenRun(runId);
      // The run's count also has the solves made after its last iterate.
      const resume = point && { ...point, record: { ...point.record, fullSolves } };
      const spent = { seconds, fullSolves, knownToSolver: resume !== undefined };
      this.#launch(runId, { kind: 'optimize', case: chosen, method, maxIterations, resume }, spent);
    };
    if (this.#idle) begin();
    else this.#wait(runId, { isNew: false, begin });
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
    jobOf: (chosen: Case) => Job,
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

  #wait(runId: number, turn: Turn): void {
    this.#waiting.set(runId, turn);
    this.#session.project.waiting.add(runId);
    this.#session.announce();
  }

  #leave(runId: number): void {
    this.#waiting.delete(runId);
    this.#session.project.waiting.delete(runId);
  }

  #launch(runId: number, job: Job, before: Spent = { seconds: 0, fullSolves: 0 }): void {
    const session = this.#session;
    const [headStart, { threads, historyOnly }] = [session.takeHeadStart(), session.options];
    const seconds = before.seconds + (headStart ? (performance.now() - headStart.since) / 1000 : 0);
    const recorder = new Recorder(session.project, runId, { ...before, seconds }, (event) =>
      session.emit(event),
    );
    const solver = headStart?.solver ?? new SolverProcess(threads);
    this.#active = { runId, solver };
    solver.run(
      { job, arrays: !historyOnly },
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
