/** The one WebAssembly memory that kernels and threads share. An array's `byteOffset` is its address. */
import { isMainThread, workerData } from 'node:worker_threads';
import { ComputationError } from '../errors.ts';

const pageBytes = 65_536;
const maximumPages = 65_536;
const alignment = 64;
/** Left to the static data of the compiled kernels. */
const reservedBytes = pageBytes;

const inherited = isMainThread ? undefined : (workerData as { memory?: WebAssembly.Memory } | null)?.memory;

export const memory: WebAssembly.Memory =
  inherited ?? new WebAssembly.Memory({ initial: 16, maximum: maximumPages, shared: true });

interface Block {
  start: number;
  bytes: number;
}

/** Free blocks in address order. */
const free: Block[] = [{ start: reservedBytes, bytes: (maximumPages - 1) * pageBytes - reservedBytes }];
/** Memory from here on has never been handed out, so it is still zero and need not be touched. */
let untouched = reservedBytes;

/** Asking the memory for these costs more than the rest of a small allocation. */
let { buffer } = memory;
let pages = buffer.byteLength / pageBytes;

/** The last page stays unused: a view of a memory of the full 4 GiB cannot be sent to a thread. */
function growTo(bytes: number): void {
  const needed = Math.ceil(bytes / pageBytes);
  if (needed <= pages) return;
  const wanted = Math.min(maximumPages - 1, Math.max(needed, 2 * pages));
  memory.grow(wanted - pages);
  [buffer, pages] = [memory.buffer, wanted];
}

export const freeBytes = (): number => free.reduce((total, { bytes }) => total + bytes, 0);

/** Makes room for so many bytes beyond those in use, and returns the address where it ends. */
export function reserve(bytes: number): number {
  const end = Math.min(free[free.length - 1].start + bytes, (maximumPages - 1) * pageBytes);
  growTo(end);
  return end;
}

function allocate(wanted: number, clear: boolean): Block {
  if (inherited) throw new Error('Only the thread that made the heap allocates from it');
  const bytes = Math.max(1, Math.ceil(wanted / alignment)) * alignment;
  const position = free.findIndex((block) => block.bytes >= bytes);
  if (position < 0) {
    throw new ComputationError(
      `The problem needs more than the solver's 4 GiB of memory (${Math.ceil(bytes / 2 ** 20)} MiB more ` +
        'could not be had). Use a coarser mesh.',
    );
  }
  const { start } = free[position];
  free[position].start += bytes;
  free[position].bytes -= bytes;
  if (free[position].bytes === 0) free.splice(position, 1);

  growTo(start + bytes);
  if (clear && start < untouched) {
    new Uint8Array(buffer, start, Math.min(bytes, untouched - start)).fill(0);
  }
  untouched = Math.max(untouched, start + bytes);
  return { start, bytes };
}

function release(block: Block): void {
  let position = free.findIndex(({ start }) => start > block.start);
  if (position < 0) position = free.length;
  const [before, after] = [position > 0 ? free[position - 1] : undefined, free.at(position)];
  const joinsAfter = after?.start === block.start + block.bytes;
  if (before && before.start + before.bytes === block.start) {
    before.bytes += block.bytes + (joinsAfter ? free.splice(position, 1)[0].bytes : 0);
  } else if (joinsAfter) {
    after.start = block.start;
    after.bytes += block.bytes;
  } else {
    free.splice(position, 0, { ...block });
  }
}

/** Owns arrays in the heap and other resources, and frees them together: `using arena = new Arena()`. */
export class Arena implements Disposable {
  #blocks: Block[] = [];
  #owned: Disposable[] = [];

  /** Zeros, unless `clear` is false. */
  f64(length: number, clear = true): Float64Array {
    const start = this.#take(8 * length, clear);
    return new Float64Array(buffer, start, length);
  }

  f32(length: number, clear = true): Float32Array {
    const start = this.#take(4 * length, clear);
    return new Float32Array(buffer, start, length);
  }

  i32(length: number, clear = true): Int32Array {
    const start = this.#take(4 * length, clear);
    return new Int32Array(buffer, start, length);
  }

  copyF64(values: ArrayLike<number>): Float64Array {
    const array = this.f64(values.length, false);
    array.set(values);
    return array;
  }

  copyI32(values: ArrayLike<number>): Int32Array {
    const array = this.i32(values.length, false);
    array.set(values);
    return array;
  }

  own<Resource extends Disposable>(resource: Resource): Resource {
    this.#owned.push(resource);
    return resource;
  }

  [Symbol.dispose](): void {
    for (const resource of this.#owned.splice(0).reverse()) resource[Symbol.dispose]();
    for (const block of this.#blocks.splice(0)) release(block);
  }

  #take(bytes: number, clear: boolean): number {
    const block = allocate(bytes, clear);
    this.#blocks.push(block);
    return block.start;
  }
}

/** The solver makes no other shared arrays of numbers, so being shared means being in the heap. */
export const inHeap = (array: ArrayBufferView): boolean => array.buffer instanceof SharedArrayBuffer;
