/** The solver's process: `entry THREADS WORKER_FILE`. It does its jobs, mostly one, and its parent then ends it. */
import { readSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { startThreads } from '../linalg/threads.ts';
import {
  failureOf,
  needsReceipt,
  type Order,
  orderDescriptor,
  readOrder,
  type Report,
  reportDescriptor,
  writeMessage,
} from './channel.ts';
import type { SolverEvent } from './protocol.ts';

/** The order pipe closes when the parent dies. Only another thread can notice that while this one computes. */
const watchdog = `
  try {
    process.getBuiltinModule('node:fs').readSync(${orderDescriptor}, Buffer.alloc(1));
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }`;

/** An ordinary exit would wait for the threads. */
function die(): void {
  process.kill(process.pid, 'SIGKILL');
}

function report(message: Report): void {
  try {
    writeMessage(reportDescriptor, message);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') die();
    throw error;
  }
}

let awaitsReceipt = false;

/** No solve begins before the iterate before it is stored, so a kill loses one at most, however slow the disk. */
function reportInStep(event: SolverEvent): void {
  if (awaitsReceipt && (event.kind === 'solving' || needsReceipt(event))) {
    if (readSync(reportDescriptor, Buffer.alloc(1)) === 0) die();
    awaitsReceipt = false;
  }
  report(event);
  awaitsReceipt ||= needsReceipt(event);
}

function reportWithoutArrays(event: SolverEvent): void {
  if (event.kind === 'iterate') {
    report({ kind: 'iterate', iterate: { record: event.iterate.record, checkpoint: '' } });
  } else if (event.kind === 'frame') {
    const solution = { nodes: new Float64Array(), fields: [], state: new Float64Array() };
    report({ kind: 'frame', frame: { moments: event.frame.moments, solution } });
  } else if (event.kind !== 'mesh') {
    report(event);
  }
}

async function serve(threads: number, workerFile: string): Promise<void> {
  const { runJob } = await import('./jobs.ts');
  // Only now, or they would take the cores from that loading. They have until the mesh is made.
  startThreads(threads, pathToFileURL(workerFile));
  let order = readOrder(orderDescriptor);
  if (!order) return die();
  new Worker(watchdog, { eval: true });
  while (order) {
    const { job, arrays, stays }: Order = order;
    const outcome = arrays
      ? runJob(job, reportInStep)
      : runJob(job.kind === 'optimize' ? { ...job, recordsOnly: true } : job, reportWithoutArrays);
    report({ kind: 'done', outcome });
    order = stays ? readOrder(reportDescriptor) : undefined;
  }
}

serve(Number(process.argv[2]), process.argv[3]).catch((error: unknown) =>
  report({ kind: 'failed', failure: failureOf(error) }),
);
