/** Tasks for the tests of the pool, and the entry of their workers. */
import { isMainThread } from 'node:worker_threads';
import { InputError } from '../../solver/errors.ts';
import '../../solver/linalg/block-ilu.ts';
import '../../solver/linalg/dense.ts';
import '../../solver/linalg/sparse-lu.ts';
import { memory } from '../../solver/linalg/heap.ts';
import {
  type Handle,
  barrier,
  claim,
  defineErrand,
  defineTask,
  received,
  serveTasks,
} from '../../solver/linalg/threads.ts';

export const sign = defineTask<{ address: number }>('test.sign', ({ address }, thread, threads) => {
  new Int32Array(memory.buffer, address, threads)[thread] = 10 * threads + thread;
});

export const countVisits = defineTask<{ handle: Handle<{ visits: number }>; visits: Int32Array }>(
  'test.countVisits',
  ({ handle, visits }, thread) => {
    visits[thread] = ++received(handle).visits;
  },
);

/** Each round adds the mirror image of the previous round's values. */
export const mirror = defineTask<{ rounds: Int32Array[] }>('test.mirror', ({ rounds }) => {
  for (let round = 1; round < rounds.length; round++) {
    const [before, after] = [rounds[round - 1], rounds[round]];
    for (let i = claim(); i < after.length; i = claim()) after[i] += before[i] + before[after.length - 1 - i];
    barrier();
  }
});

/** Waits until the gate is opened, and refuses if that is done with a negative number. */
export const passGate = defineErrand('test.passGate', (gate: Int32Array) => {
  Atomics.wait(gate, 0, 0);
  if (gate[0] < 0) throw new InputError('refused');
  return gate[0];
});

export const failOn = defineTask<number>('test.failOn', (failing, thread) => {
  if (thread === failing) throw new InputError(`thread ${thread}`, ['mesh', 'size']);
  barrier();
});

if (!isMainThread) serveTasks();
