/** The parent's side of a solver process. The process starts loading at once, and takes one job unless it `stays`. */
import { type ChildProcess, spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';
import type { Duplex } from 'node:stream';
import {
  type Ending,
  failureOf,
  frame,
  MessageReader,
  needsReceipt,
  type Order,
  type Report,
  reportDescriptor,
} from '../../solver/process/channel.ts';
import type { SolverEvent } from '../../solver/process/protocol.ts';
import { solverEntry, workerEntry } from './locations.ts';

export type JobEnding = Ending | { kind: 'cancelled' };

export interface JobListener {
  /** If this throws, the job fails with that error. */
  event(event: SolverEvent): void;
  /** Called exactly once, and last. */
  end(ending: JobEnding): void;
}

/** A terminal sends these to the solver as well as to its parent, and the solver may be first to act. */
export const stopSignals: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

const mostThreadsByDefault = 8;

function crash(detail: string): Ending {
  const message =
    `The solver's process ended unexpectedly (${detail}). If the computer ran out of memory, close other ` +
    'programs or use a coarser mesh. In a project, any run but a steady solve can be resumed.';
  return { kind: 'failed', failure: { cause: 'computation', message, path: [] } };
}

export class SolverProcess {
  readonly #child: ChildProcess;
  #listener?: JobListener;
  #ending?: JobEnding;
  /** The last one given. */
  #order?: Omit<Order, 'job'>;

  constructor(threads = Math.min(availableParallelism(), mostThreadsByDefault)) {
    const prints = process.env.SWAGE_DEBUG ? 2 : 'ignore';
    // A kernel's first call may be its longest, and baseline code is not replaced in the middle of one.
    const child = spawn(process.execPath, ['--no-liftoff', solverEntry, String(threads), workerEntry], {
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      stdio: ['pipe', prints, prints, 'pipe'],
      windowsHide: true,
    });
    this.#child = child;
    child.on('error', (error) => this.#end(crash(error.message)));
    // Unlike 'exit', this comes after all that the process wrote.
    child.on('close', (status, signal) =>
      this.#end(
        signal && stopSignals.includes(signal) ? { kind: 'cancelled' } : crash(signal ?? `status ${status}`),
      ),
    );
    // A broken pipe means a dead process, which is reported above.
    for (const pipe of child.stdio) pipe?.on('error', () => undefined);

    const reader = new MessageReader<Report>();
    const reports = child.stdio[reportDescriptor] as Duplex;
    reports.on('data', (chunk: Buffer) => {
      try {
        for (const report of reader.take(chunk)) {
          this.#receive(report);
          if (this.#order?.arrays && !this.#ending && needsReceipt(report)) reports.write(Buffer.alloc(1));
        }
      } catch (error) {
        this.#end({ kind: 'failed', failure: failureOf(error) });
      }
    });
  }

  get alive(): boolean {
    return !this.#ending;
  }

  /** The listener hears nothing before this has returned. */
  run(order: Order, listener: JobListener): void {
    const early = this.#ending;
    if (early) return void setImmediate(() => listener.end(early));
    // Standard input stays open and silent after the first order: the solver takes its closing for its parent's death.
    const pipe = this.#order ? (this.#child.stdio[reportDescriptor] as Duplex) : this.#child.stdin;
    [this.#listener, this.#order] = [listener, { arrays: order.arrays, stays: order.stays }];
    for (const part of frame(order)) pipe?.write(part);
  }

  /** Ends the process. A job that is running has ended, as cancelled, when this returns. */
  stop(): void {
    this.#end({ kind: 'cancelled' });
  }

  #receive(report: Report): void {
    if (report.kind === 'done' && this.#order?.stays) this.#answer(report);
    else if (report.kind === 'done' || report.kind === 'failed') this.#end(report);
    else this.#listener?.event(report);
  }

  #end(ending: JobEnding): void {
    if (this.#ending) return;
    this.#ending = ending;
    this.#child.kill('SIGKILL');
    this.#answer(ending);
  }

  #answer(ending: JobEnding): void {
    const listener = this.#listener;
    this.#listener = undefined;
    listener?.end(ending);
  }
}
