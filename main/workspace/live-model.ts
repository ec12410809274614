/** A solver process of one thread that keeps a trained model loaded, and answers predictions in turn. */
import { errorOf } from '../../solver/process/channel.ts';
import type { Outcome } from '../../solver/process/protocol.ts';
import type { PredictJob } from '../../solver/process/trained.ts';
import type { RunEntry } from './api.ts';
import { readModel, storedModel } from './models.ts';
import type { Session } from './session.ts';
import { Cancelled } from './short-jobs.ts';
import { type JobEnding, SolverProcess } from './solver-process.ts';

interface Turn {
  runId: number;
  job: PredictJob;
  lane?: string;
  resolve(outcome: Outcome | null): void;
  reject(error: unknown): void;
}

const stopped = (): Cancelled => new Cancelled('The prediction was stopped on request.');

export class LiveModel {
  readonly #session: Session;
  /** The next first. */
  readonly #waiting: Turn[] = [];
  #active?: Turn;
  #loaded?: { runId: number; version: number; solver: SolverProcess };

  constructor(session: Session) {
    this.#session = session;
  }

  /** It takes the place of a job of its lane that waits, which then gives null. */
  ask(runId: number, job: PredictJob, lane?: string): Promise<Outcome | null> {
    return new Promise((resolve, reject) => {
      const older = this.#waiting.findIndex((turn) => lane !== undefined && turn.lane === lane);
      const place = older < 0 ? this.#waiting.length : older;
      this.#waiting.splice(place, 1, { runId, job, lane, resolve, reject }).at(0)?.resolve(null);
      this.#advance();
    });
  }

  /** Frees the memory of a model that has been replaced or deleted. */
  follow(runs: readonly RunEntry[]): void {
    const loaded = this.#loaded;
    const isCurrent = runs.some(
      ({ id, modelVersion }) => id === loaded?.runId && modelVersion === loaded.version,
    );
    if (!isCurrent && !this.#active) this.#unload();
  }

  /** Leaves no process behind. */
  stop(): void {
    for (const turn of [this.#active, ...this.#waiting.splice(0)]) turn?.reject(stopped());
    this.#active = undefined;
    this.#unload();
  }

  #unload(): void {
    this.#loaded?.solver.stop();
    this.#loaded = undefined;
  }

  #advance(): void {
    for (let turn; !this.#active && (turn = this.#waiting.shift());) {
      try {
        this.#begin(turn);
      } catch (error) {
        turn.reject(error);
      }
    }
  }

  #begin(turn: Turn): void {
    const [session, { runId, job }, loaded] = [this.#session, turn, this.#loaded];
    const version = readModel(session.project, runId, (model) => model.version());
    const warm = loaded?.runId === runId && loaded.version === version && loaded.solver.alive;
    if (!warm) this.#unload();
    // The process starts first, so that it loads while the model is read.
    this.#loaded ??= { runId, version: NaN, solver: session.takeHeadStart()?.solver ?? new SolverProcess(1) };
    const load = warm ? undefined : storedModel(session.project, runId);
    [this.#active, this.#loaded.version] = [turn, version];
    this.#loaded.solver.run(
      { job: { ...job, load }, arrays: true, stays: true },
      // What the solver has to say of the case, it said when it was trained.
      { event: () => undefined, end: (ending) => this.#active === turn && this.#end(turn, ending, warm) },
    );
  }

  #end(turn: Turn, ending: JobEnding, warm: boolean): void {
    this.#active = undefined;
    if (ending.kind === 'done') turn.resolve(ending.outcome);
    else if (ending.kind === 'cancelled') turn.reject(stopped());
    // The process may have died before it was asked, so a new one has a try.
    else if (warm && ending.failure.cause === 'computation') this.#waiting.unshift(turn);
    else turn.reject(errorOf(ending.failure));
    this.#advance();
  }
}
