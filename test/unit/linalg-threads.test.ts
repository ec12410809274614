import { describe, expect, it } from 'vitest';
import { InputError } from '../../solver/errors.ts';
import { Arena } from '../../solver/linalg/heap.ts';
import { Broadcast, received, startThreads, threadCount } from '../../solver/linalg/threads.ts';
import { countVisits, failOn, mirror, passGate, sign } from './linalg-tasks.ts';

function signatures(parallel = true) {
  using arena = new Arena();
  const marks = arena.i32(3);
  sign({ address: marks.byteOffset }, parallel);
  return [...marks];
}

describe('the thread pool', () => {
  it('runs alone before it is started', () => {
    expect(signatures()).toEqual([10, 0, 0]);
  });

  it('reports workers that cannot load instead of waiting for them', () => {
    startThreads(2, new URL('./no-such-worker.ts', import.meta.url));
    expect(signatures).toThrow(/could not start.*no-such-worker/);
    expect(threadCount()).toBe(1);
  });

  it('runs a task on every thread, or on the caller if asked', () => {
    startThreads(3, new URL('./linalg-tasks.ts', import.meta.url));
    expect(signatures()).toEqual([30, 31, 32]);
    expect(signatures(false)).toEqual([10, 0, 0]);
  });

  it('runs tasks alone while an errand is out, and brings back its value or its error', () => {
    using arena = new Arena();
    const errand = (value) => {
      const gate = arena.i32(1);
      const result = passGate(gate);
      expect(signatures()).toEqual([10, 0, 0]);
      Atomics.store(gate, 0, value);
      Atomics.notify(gate, 0);
      return result;
    };
    expect(errand(7)()).toBe(7);
    expect(errand(-1)).toThrow(InputError);
    expect(signatures()).toEqual([30, 31, 32]);
  });

  it('shows workers the heap after it has grown', () => {
    using arena = new Arena();
    arena.f64(2 ** 24, false);
    expect(signatures()).toEqual([30, 31, 32]);
  });

  it('gives each thread one copy of a broadcast value', () => {
    using arena = new Arena();
    const visits = arena.i32(3);
    const { handle } = arena.own(new Broadcast({ visits: 0 }));
    for (let call = 0; call < 4; call++) countVisits({ handle, visits });
    expect([...visits]).toEqual([4, 4, 4]);
    arena[Symbol.dispose]();
    expect(() => received(handle)).toThrow(/disposal/);
  });

  it('hands out each share once between barriers', () => {
    using arena = new Arena();
    const rounds = Array.from({ length: 20 }, () => arena.i32(500));
    rounds[0].fill(1);
    mirror({ rounds });
    expect(new Set(rounds[19])).toEqual(new Set([2 ** 19]));
  });

  it.each([0, 2])('rethrows the error of thread %i while others wait, and goes on working', (thread) => {
    expect(() => failOn(thread)).toThrow(new InputError(`thread ${thread}`, ['mesh', 'size']));
    expect(signatures()).toEqual([30, 31, 32]);
  });
});
