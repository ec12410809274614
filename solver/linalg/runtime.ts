/** The compiled AssemblyScript kernels, bound to this thread's view of the heap. */
import { readFileSync } from 'node:fs';
import { memory } from './heap.ts';
import { barrier, claim } from './threads.ts';

const module = new WebAssembly.Module(readFileSync(new URL(import.meta.resolve('#kernels'))));

/** Each user casts this to the signatures of the kernels it calls. Arrays are passed by address. */
export const kernels: unknown = new WebAssembly.Instance(module, {
  env: { memory },
  team: { barrier, claim },
}).exports;
