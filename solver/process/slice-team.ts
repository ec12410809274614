/** Threads that solve slices of a course. The pool's cannot, since only the main thread allocates in their heap. */
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Case } from '../case/schema.ts';
import { ComputationError } from '../errors.ts';
import { alone, workerEntry } from '../linalg/threads.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Slice, SolvedSlice } from '../solve/slices.ts';
import { errorOf } from './channel.ts';
import type { Failure } from './protocol.ts';

/** All that a thread needs to make the same course. */
export interface SliceProblem {
  case: Case;
  startMesh: Mesh;
  mesh: Mesh;
  grid: number[];
}

export interface SliceSetup {
  problem: SliceProblem;
  entry: string;
  port: MessagePort;
  /** Counts the thread's replies. */
  replies: Int32Array;
}

export type SliceReply = { solved: SolvedSlice[] } | { failure: Failure } | { unloaded: string };

/** The caller never returns to its event loop, so a thread that cannot load has to say so through the port. */
const bootstrap = `
  const { entry, port, replies } = process.getBuiltinModule('node:worker_threads').workerData;
  import(entry).then(({ serveSlices }) => serveSlices()).catch((error) => {
    port.postMessage({ unloaded: String(error) });
    Atomics.add(replies, 0, 1);
    Atomics.notify(replies, 0);
  });`;

function replyOf({ port, replies }: Pick<SliceSetup, 'port' | 'replies'>): SolvedSlice[] {
  Atomics.wait(replies, 0, 0);
  Atomics.sub(replies, 0, 1);
  const reply = receiveMessageOnPort(port)?.message as SliceReply;
  if ('failure' in reply) throw errorOf(reply.failure);
  if ('unloaded' in reply)
    throw new ComputationError(
      `A thread for Parareal could not start (${reply.unloaded}). Try fewer threads.`,
    );
  return reply.solved;
}

export class SliceTeam implements Disposable {
  readonly #members: ({ worker: Worker } & Pick<SliceSetup, 'port' | 'replies'>)[];
  readonly #own: (slice: Slice) => SolvedSlice;

  /** `threads` counts the caller, which solves its share by `own`. */
  constructor(threads: number, problem: SliceProblem, own: (slice: Slice) => SolvedSlice) {
    this.#own = own;
    this.#members = Array.from({ length: threads - 1 }, () => {
      const { port1, port2: port } = new MessageChannel();
      const replies = new Int32Array(new SharedArrayBuffer(4));
      const setup: SliceSetup = { problem, entry: workerEntry(), port, replies };
      const worker = new Worker(bootstrap, { eval: true, workerData: setup, transferList: [port] });
      worker.unref();
      return { worker, port: port1, replies };
    });
  }

  solve(slices: readonly Slice[]): SolvedSlice[] {
    const members = this.#members.slice(0, slices.length - 1);
    const count = members.length + 1;
    const shareOf = (thread: number): Slice[] => slices.filter((_, n) => n % count === thread);
    members.forEach(({ port }, k) => port.postMessage(shareOf(k + 1)));
    const mine = (): SolvedSlice[] => shareOf(0).map(this.#own);
    const shares = [count > 1 ? alone(mine) : mine(), ...members.map(replyOf)];
    return slices.map((_, n) => shares[n % count][Math.floor(n / count)]);
  }

  [Symbol.dispose](): void {
    for (const { worker, port } of this.#members) {
      port.close();
      void worker.terminate();
    }
  }
}
