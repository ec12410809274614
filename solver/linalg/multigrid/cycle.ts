/** One V-cycle of a hierarchy, for a given number of columns, as a list of passes that threads share. */
import { Arena } from '../heap.ts';
import { record } from '../panels.ts';
import { kernels } from '../runtime.ts';
import { parallelEntries, shareRowsOut } from '../sparse.ts';
import { Broadcast, type Handle, barrier, claim, defineTask, received, threadCount } from '../threads.ts';
import { type Blocks, overrun } from './blocks.ts';
import type { Numbering } from './level.ts';
import { type Run, type Smoother, runsOf } from './smoother.ts';

const { passOverBlocks, packVector } = kernels as Record<
  'passOverBlocks' | 'packVector',
  (...addressesAndSizes: number[]) => void
>;

/** The most columns that a cycle takes. */
export const mostColumns = 8;

/** A level above the coarsest. */
export interface Stage {
  readonly smoother: Smoother;
  /** On the way down, forward and backward in turn; the way up has their mirror image. */
  readonly sweeps: number;
  readonly restriction: Blocks;
  readonly prolongation: Blocks;
}

interface Pass {
  readonly address: number;
  /** The runs of one step are independent. */
  readonly steps: readonly (readonly Run[])[];
}

/** Either half of a cycle: it packs a vector, makes its passes, and unpacks another. */
interface Half {
  readonly passes: readonly Pass[];
  readonly packings: readonly { address: number; rows: number }[];
  readonly spares: readonly number[];
}

const runHalf = defineTask<{ half: Handle<Half>; vectors: number[] }>(
  'multigrid.cycle',
  ({ half, vectors }, thread) => {
    const { passes, packings, spares } = received(half);
    const pack = (back: number): void => {
      const { address, rows } = packings[back];
      shareRowsOut(rows, (first, last) => packVector(address, vectors[back], first, last, back));
    };
    pack(0);
    for (const { address, steps } of passes) {
      for (const runs of steps) {
        barrier();
        for (let job = claim(); job < runs.length; job = claim())
          passOverBlocks(address, runs[job][0], runs[job][1], spares[thread]);
      }
    }
    barrier();
    pack(1);
  },
);

export class Cycle implements Disposable {
  readonly #arena = new Arena();
  readonly #halves: Handle<Half>[];
  readonly #coarse: Float64Array;
  readonly #solve: (b: Float64Array) => void;
  readonly #parallel: boolean;

  /** `solve` is exact, and in place, on the `coarsest` level. */
  constructor(
    stages: readonly Stage[],
    coarsest: Numbering,
    solve: (b: Float64Array) => void,
    { size, columns }: { size: number; columns: number },
  ) {
    const arena = this.#arena;
    const width = columns === 1 ? 1 : columns <= 4 ? 4 : mostColumns;
    const levels = [...stages.map(({ smoother }) => smoother.level), coarsest];
    const [x, b, r] = [0, 1, 2].map(() =>
      levels.map(({ blocks }) => arena.f32(blocks * size * width + overrun).byteOffset),
    );
    const pass = (steps: Pass['steps'], [y, b, x]: number[], terms: Blocks[], inverse?: Blocks): Pass => {
      const list = arena.copyI32([...terms.map(({ address }) => address), 0]);
      const fields = { size, width, y, b, x, inverse: inverse?.values ?? 0, list };
      return { steps, address: record(arena, fields).byteOffset };
    };
    const [down, up]: Pass[][] = [[], []];
    stages.forEach(({ smoother, sweeps, restriction, prolongation }, l) => {
      const { lower, pivots, upper, inverses, stages: forward } = smoother;
      const backward = forward
        .map((runs) => runs.map(([first, last]): Run => [last - 1, first - 1]))
        .reverse();
      const [all, coarse] = [l, l + 1].map((own) => [runsOf(levels[own].blocks)]);
      const sweep = (turn: number, terms = [lower, upper]): Pass =>
        pass(turn % 2 === 0 ? forward : backward, [x[l], b[l], x[l]], terms, inverses);
      const turns = Array.from({ length: sweeps }, (_, turn) => turn);
      // A first sweep starts from zero and leaves the residual -U x, so that both together read the matrix once.
      down.push(
        ...turns.map((turn) => (turn === 0 ? sweep(0, [lower]) : sweep(turn))),
        sweeps === 1
          ? pass(all, [r[l], 0, x[l]], [upper])
          : pass(all, [r[l], b[l], x[l]], [lower, pivots, upper]),
        // A pass subtracts, so the restriction and the prolongation each turn the sign.
        pass(coarse, [b[l + 1], 0, r[l]], [restriction]),
      );
      up.unshift(
        pass(all, [x[l], x[l], x[l + 1]], [prolongation]),
        ...turns.map((turn) => sweep(sweeps - turn)),
      );
    });
    const packing = (l: number, vectors: number[]): Half['packings'][number] => {
      const { slots } = levels[l];
      const address = record(arena, { size, slots, columns, width, blocks: vectors[l] }).byteOffset;
      return { address, rows: slots.length };
    };
    const spares = Array.from({ length: threadCount() }, () => arena.f32(64).byteOffset);
    const last = stages.length;
    this.#halves = [
      { passes: down, packings: [packing(0, b), packing(last, b)], spares },
      { passes: up, packings: [packing(last, x), packing(0, x)], spares },
    ].map((half: Half) => arena.own(new Broadcast(half)).handle);
    this.#coarse = arena.f64(coarsest.slots.length * columns, false);
    this.#solve = solve;
    this.#parallel = (stages.at(0)?.smoother.lower.values.length ?? 0) * width > 2 * parallelEntries;
  }

  /** Both are in the heap, and may be the same. */
  apply(b: Float64Array, x: Float64Array): void {
    const coarse = this.#coarse;
    runHalf({ half: this.#halves[0], vectors: [b.byteOffset, coarse.byteOffset] }, this.#parallel);
    this.#solve(coarse);
    runHalf({ half: this.#halves[1], vectors: [coarse.byteOffset, x.byteOffset] }, this.#parallel);
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }
}
