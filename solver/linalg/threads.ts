/**
 * A synchronous fork-join pool of worker threads that share the heap. A task must give the same bits for any
 * number of threads: it may share out the work freely, but never the order of a sum.
 */
import {
  MessageChannel,
  type MessagePort,
  Worker,
  receiveMessageOnPort,
  workerData,
} from 'node:worker_threads';
import { type CasePath, ComputationError, InputError } from '../errors.ts';
import { memory, reserve } from './heap.ts';

type Body<Args> = (args: Args, thread: number, threads: number) => void;

type Order =
  | { kind: 'run'; name: string; args: unknown; heapBytes: number }
  | { kind: 'keep'; id: number; value: unknown }
  | { kind: 'forget'; id: number };

interface Failure {
  error: unknown;
  name?: string;
  path?: CasePath;
}

interface WorkerSetup {
  memory: WebAssembly.Memory;
  entry: string;
  control: Int32Array;
  port: MessagePort;
  thread: number;
  threads: number;
}

/** Words of the control block, a cache line apart. */
const word = { task: 0, busy: 16, failed: 32, arrived: 48, round: 64, ticket: 80, pages: 96 };
const controlBytes = 448;
/** Of the operating system. */
const pageBytes = 4096;
/** Some tens of microseconds: about what it costs to sleep and be woken. */
const spins = 6000;

/** The caller never returns to its event loop, so a worker that cannot load has to say so through the port. */
const bootstrap = `
  const { entry, control, port } = process.getBuiltinModule('node:worker_threads').workerData;
  import(entry).then(() => new Error('The worker entry did not serve tasks'), (error) => error).then((error) => {
    port.postMessage({ error });
    Atomics.store(control, ${word.failed}, 1);
    Atomics.sub(control, ${word.busy}, 1);
    Atomics.notify(control, ${word.busy});
  });`;

const bodies = new Map<string, Body<never>>();
const kept = new Map<number, unknown>();
const unsent = new Set<number>();
let lastId = 0;

let control: Int32Array = new Int32Array(new SharedArrayBuffer(controlBytes));
let ports: MessagePort[] = [];
let entry = '';
let starting = false;
/** Takes the result of the errand that is out. */
let deliver: ((message: unknown) => void) | undefined;
/** The threads in the innermost running task; 0 outside any. */
let team = 0;
let soloTicket = 0;

/** Unwinds the threads that wait at a barrier for one that has failed. */
class Abandoned extends Error {}

function awaitChange(index: number, from: number): void {
  for (let spin = 0; spin < spins; spin++) if (Atomics.load(control, index) !== from) return;
  while (Atomics.load(control, index) === from) Atomics.wait(control, index, from);
}

function advance(index: number, by = 1): void {
  Atomics.add(control, index, by);
  Atomics.notify(control, index);
}

function awaitWorkers(): void {
  for (let busy; (busy = Atomics.load(control, word.busy)) > 0;) awaitChange(word.busy, busy);
}

/** Inside a task: waits until all its threads are here, and restarts the count of `claim`. */
export function barrier(): void {
  if (team <= 1) {
    soloTicket = 0;
    return;
  }
  const round = Atomics.load(control, word.round);
  if (Atomics.load(control, word.failed)) throw new Abandoned();
  if (Atomics.add(control, word.arrived, 1) === team - 1) {
    Atomics.store(control, word.arrived, 0);
    Atomics.store(control, word.ticket, 0);
    advance(word.round);
  } else {
    awaitChange(word.round, round);
  }
  if (Atomics.load(control, word.failed)) throw new Abandoned();
}

/** Inside a task: 0, 1, 2, ..., each to the one thread that asks first. */
export function claim(): number {
  return team <= 1 ? soloTicket++ : Atomics.add(control, word.ticket, 1);
}

/** Every task of `work` runs on the caller, and leaves the other cores free. */
export function alone<Value>(work: () => Value): Value {
  const [outerTeam, outerTicket] = [team, soloTicket];
  team = 1;
  soloTicket = 0;
  try {
    return work();
  } finally {
    team = outerTeam;
    soloTicket = outerTicket;
  }
}

function runShare(name: string, args: unknown, thread: number, threads: number): Failure | undefined {
  team = threads;
  try {
    const body = bodies.get(name) as Body<unknown> | undefined;
    if (!body) throw new Error(`The worker entry does not import the module that defines the task "${name}"`);
    body(args, thread, threads);
    return undefined;
  } catch (error) {
    if (error instanceof Abandoned) return undefined;
    Atomics.store(control, word.failed, 1);
    advance(word.round);
    // Cloning keeps neither the class of an error nor its own fields.
    return error instanceof Error ? { error, name: error.name, path: (error as InputError).path } : { error };
  } finally {
    team = 0;
  }
}

function workerFailure(): Failure | undefined {
  if (!Atomics.load(control, word.failed)) return undefined;
  const failures = ports.map((port) => receiveMessageOnPort(port)?.message as Failure | undefined);
  return failures.find((failure) => failure !== undefined);
}

function revived({ error, name, path }: Failure): unknown {
  if (name === 'InputError') return new InputError((error as Error).message, path);
  if (name === 'ComputationError') return new ComputationError((error as Error).message);
  return error;
}

function send(order: Order): void {
  for (const port of ports) port.postMessage(order);
}

function finishStarting(): void {
  awaitWorkers();
  starting = false;
  const failure = workerFailure();
  if (!failure) return;
  ports = [];
  throw new Error(`The solver's threads could not start: ${String(failure.error)}`, { cause: failure.error });
}

function dispatch(name: string, args: unknown): void {
  if (starting) finishStarting();
  for (const id of unsent) send({ kind: 'keep', id, value: kept.get(id) });
  unsent.clear();
  send({ kind: 'run', name, args, heapBytes: memory.buffer.byteLength });
  control[word.failed] = control[word.arrived] = control[word.ticket] = 0;
  control[word.busy] = ports.length;
  advance(word.task);
}

/** False while an errand keeps a worker, unless the caller will `wait` for it. */
function poolIsFree(wait = false): boolean {
  if (!deliver) return ports.length > 0 && team === 0;
  if (!wait && (team > 0 || Atomics.load(control, word.busy) > 0)) return false;
  awaitWorkers();
  deliver(receiveMessageOnPort(ports[0])?.message);
  deliver = undefined;
  return true;
}

function runTogether(name: string, args: unknown): void {
  dispatch(name, args);
  const own = runShare(name, args, 0, threadCount());
  awaitWorkers();
  const other = workerFailure();
  if (own) throw own.error;
  if (other) throw revived(other);
}

/**
 * Call at module level. The result runs `body` on every thread, the caller being thread 0, and returns when
 * all are done. Without a pool, inside another task, or with `parallel` false, it runs `body(args, 0, 1)`.
 */
export function defineTask<Args>(name: string, body: Body<Args>): (args: Args, parallel?: boolean) => void {
  if (bodies.has(name)) throw new Error(`Two tasks are named "${name}"`);
  bodies.set(name, body);
  return (args, parallel = true) => {
    if (parallel && poolIsFree()) runTogether(name, args);
    else alone(() => body(args, 0, 1));
  };
}

/**
 * Call at module level. The result starts `body` on one worker and returns a function that waits for its value. Until
 * then, tasks run on the caller alone. An errand allocates nothing in the heap, and what it reads there must outlast it.
 */
export function defineErrand<Args, Value>(
  name: string,
  body: (args: Args) => Value,
): (args: Args) => (() => Value) | undefined {
  defineTask<Args>(name, (args, thread) => {
    if (thread === 1) (workerData as WorkerSetup).port.postMessage({ value: body(args) });
  });
  return (args) => {
    if (!poolIsFree()) return undefined;
    let report: { value: Value } | Failure | undefined;
    dispatch(name, args);
    deliver = (message) => (report = message as typeof report);
    return () => {
      if (!report) poolIsFree(true);
      if (report && 'value' in report) return report.value;
      throw report ? revived(report) : new Error(`The errand "${name}" was lost`);
    };
  };
}

export interface Handle<Value> {
  readonly id: number;
  /** Never set: it only carries the type. */
  readonly value?: Value;
}

/** A value that goes to the workers once, as it is at the next parallel task. */
export class Broadcast<Value> implements Disposable {
  readonly handle: Handle<Value> = { id: ++lastId };

  constructor(value: Value) {
    kept.set(this.handle.id, value);
    unsent.add(this.handle.id);
  }

  [Symbol.dispose](): void {
    const { id } = this.handle;
    if (kept.delete(id) && !unsent.delete(id)) send({ kind: 'forget', id });
  }
}

/** This thread's copy of a broadcast value: the same object on every call. */
export function received<Value>(handle: Handle<Value>): Value {
  if (!kept.has(handle.id)) throw new Error('A broadcast value was used after its disposal');
  return kept.get(handle.id) as Value;
}

/** Starts the pool, of `count` threads with the caller, and returns at once. A pool that exists is kept. */
export function startThreads(count: number, workerUrl: URL): void {
  if (ports.length > 0 || count <= 1) return;
  control = new Int32Array(new SharedArrayBuffer(controlBytes));
  control[word.busy] = count - 1;
  [entry, starting] = [workerUrl.href, true];
  for (let thread = 1; thread < count; thread++) {
    const { port1, port2: port } = new MessageChannel();
    const setup: WorkerSetup = { memory, entry, control, port, thread, threads: count };
    new Worker(bootstrap, { eval: true, workerData: setup, transferList: [port] }).unref();
    ports.push(port1);
  }
}

/** What the pool's threads were started from. */
export const workerEntry = (): string => entry;

export function threadCount(): number {
  return ports.length + 1;
}

/**
 * Says that about so much more memory will soon be used. Idle threads then touch its pages, since the first touch
 * of a factorization's memory costs three times its arithmetic.
 */
export function expectMemory(bytes: number): void {
  if (ports.length === 0) return;
  Atomics.store(control, word.pages, Math.max(control[word.pages], Math.floor(reserve(bytes) / pageBytes)));
  Atomics.notify(control, word.task);
}

let touchedPages = 0;

function idleUntilTask(done: number, touches: boolean): void {
  for (let spin = 0; spin < spins; spin++) if (Atomics.load(control, word.task) !== done) return;
  while (Atomics.load(control, word.task) === done) {
    const wanted = Math.min(Atomics.load(control, word.pages), touchedPages + 32);
    if (!touches || wanted <= touchedPages) Atomics.wait(control, word.task, done);
    else if (memory.buffer.byteLength < wanted * pageBytes) memory.grow(0);
    else {
      const words = new Int32Array(
        memory.buffer,
        touchedPages * pageBytes,
        ((wanted - touchedPages) * pageBytes) / 4,
      );
      // Atomic, so that it cannot undo another thread's write.
      for (let at = 0; at < words.length; at += pageBytes / 4) Atomics.add(words, at, 0);
      touchedPages = wanted;
    }
  }
}

/** The loop of a worker thread. It never returns. */
export function serveTasks(): void {
  const { port, thread, threads, control: shared } = workerData as WorkerSetup;
  control = shared;
  for (let done = 0; ; done = (done + 1) | 0) {
    advance(word.busy, -1);
    idleUntilTask(done, thread === 1);
    let order: Order;
    while ((order = receiveMessageOnPort(port)?.message as Order).kind !== 'run') {
      if (order.kind === 'keep') kept.set(order.id, order.value);
      else kept.delete(order.id);
    }
    // Growing by nothing brings this thread's view of the heap up to date.
    if (memory.buffer.byteLength < order.heapBytes) memory.grow(0);
    const failure = runShare(order.name, order.args, thread, threads);
    if (failure) port.postMessage(failure);
  }
}
