/** Messages between the solver's process and its parent. Each is its length, then V8's serialization of it. */
import { readSync, writeSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { ComputationError, InputError } from '../errors.ts';
import type { Failure, Job, Outcome, SolverEvent } from './protocol.ts';

/** The solver's file descriptors. Standard output is not used, so a stray print cannot spoil a message. */
export const orderDescriptor = 0;
export const reportDescriptor = 3;

export interface Order {
  job: Job;
  /** False if nobody will store the meshes, fields and bases of a run. */
  arrays: boolean;
  /** The process then waits for another order, on the pipe of its reports. It ends after a failure all the same. */
  stays?: boolean;
}

export type Ending = { kind: 'done'; outcome: Outcome } | { kind: 'failed'; failure: Failure };
export type Report = SolverEvent | Ending;

/** The parent answers each of these with one byte, on the same pipe, once it is in the project. */
export const needsReceipt = ({ kind }: Report): boolean =>
  ['iterate', 'point', 'snapshot', 'frame'].includes(kind);

const headerBytes = 6;

/** Node writes only the bytes of a typed array itself, not those of the heap behind it. */
export function frame(message: Order | Report): Buffer[] {
  const body = serialize(message);
  const header = Buffer.alloc(headerBytes);
  header.writeUIntLE(body.length, 0, headerBytes);
  return [header, body];
}

/** Returns once the message is in the pipe, so it needs no event loop. */
export function writeMessage(descriptor: number, message: Report): void {
  for (const part of frame(message)) {
    for (let written = 0; written < part.length;) written += writeSync(descriptor, part, written);
  }
}

/** Puts messages together from the pieces in which a pipe delivers them. */
export class MessageReader<Message> {
  #part = Buffer.alloc(headerBytes);
  #filled = 0;
  #inBody = false;

  *take(chunk: Buffer): Generator<Message> {
    for (let used = 0; used < chunk.length;) {
      const copied = chunk.copy(this.#part, this.#filled, used);
      used += copied;
      this.#filled += copied;
      if (this.#filled < this.#part.length) return;
      const part = this.#part;
      this.#inBody = !this.#inBody;
      this.#part = Buffer.allocUnsafeSlow(this.#inBody ? part.readUIntLE(0, headerBytes) : headerBytes);
      this.#filled = 0;
      if (!this.#inBody) yield deserialize(part) as Message;
    }
  }
}

/** Waits for an order, of which only one is on its way at a time. Undefined if the pipe closes first. */
export function readOrder(descriptor: number): Order | undefined {
  const reader = new MessageReader<Order>();
  const chunk = Buffer.allocUnsafe(2 ** 18);
  for (let length; (length = readSync(descriptor, chunk)) > 0;) {
    for (const order of reader.take(chunk.subarray(0, length))) return order;
  }
  return undefined;
}

/** An error as plain data. One that nobody expected is a fault of the program, and is called that. */
export function failureOf(error: unknown): Failure {
  if (error instanceof InputError) return { cause: 'input', message: error.message, path: error.path };
  if (error instanceof ComputationError) return { cause: 'computation', message: error.message, path: [] };
  if (process.env.SWAGE_DEBUG) writeSync(2, `${error instanceof Error ? error.stack : String(error)}\n`);
  const detail = error instanceof Error ? error.message : String(error);
  return {
    cause: 'computation',
    message: `Swage met a fault of its own (${detail}). Please report it, with the case.`,
    path: [],
  };
}

export function errorOf({ cause, message, path }: Failure): Error {
  return cause === 'input' ? new InputError(message, path) : new ComputationError(message);
}
