/** Jobs whose results are not stored. They go on beside a run, each in a process of one thread. */
import { ComputationError } from '../../solver/errors.ts';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import { errorOf } from '../../solver/process/channel.ts';
import type { Job, Outcome, SolverEvent } from '../../solver/process/protocol.ts';
import { SolverProcess } from './solver-process.ts';

/** A call that waits for the solver ends with this if its job is stopped or replaced. */
export class Cancelled extends ComputationError {}

export interface Answer {
  outcome: Outcome;
  /** The last one that the job reported. */
  mesh?: Mesh;
}

export class ShortJobs {
  readonly #byKind = new Map<string, SolverProcess>();
  readonly #keepsSpare: boolean;
  /** Loaded and idle: a process takes longer to start than most previews take to make. */
  #spare?: SolverProcess;

  constructor(keepsSpare: boolean) {
    this.#keepsSpare = keepsSpare;
  }

  /** Replaces the job of the same kind. It goes to `given`, if that is present. */
  ask(job: Job, listen: (event: SolverEvent) => void, given?: SolverProcess): Promise<Answer> {
    this.stop(job.kind);
    const solver = given ?? (this.#spare?.alive ? this.#spare : new SolverProcess(1));
    if (!given) this.#spare = undefined;
    this.#byKind.set(job.kind, solver);
    return new Promise((resolve, reject) => {
      let mesh: Mesh | undefined;
      solver.run(
        { job, arrays: true },
        {
          event(event) {
            if (event.kind === 'mesh') mesh = event.mesh;
            listen(event);
          },
          end: (ending) => {
            if (this.#byKind.get(job.kind) === solver) this.#byKind.delete(job.kind);
            if (ending.kind === 'cancelled') return reject(new Cancelled('The job was stopped on request.'));
            if (this.#keepsSpare) this.#spare ??= new SolverProcess(1);
            if (ending.kind === 'done') resolve({ outcome: ending.outcome, mesh });
            else reject(errorOf(ending.failure));
          },
        },
      );
    });
  }

  stop(kind: string): void {
    this.#byKind.get(kind)?.stop();
  }

  /** Leaves no process behind. */
  stopAll(): void {
    for (const solver of [...this.#byKind.values(), this.#spare]) solver?.stop();
    this.#spare = undefined;
  }
}
