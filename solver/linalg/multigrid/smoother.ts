/**
 * Block Gauss-Seidel. Runs of consecutive blocks are coloured so that those of one colour do not touch: threads
 * share them out, and the sweep is still the sequential one in the order of the colours.
 */
import type { Arena } from '../heap.ts';
import { type Graph, counting } from '../ordering/graph.ts';
import { kernels } from '../runtime.ts';
import { type Blocks, blockGraph, blocksOf, fillBlocks, unknownsAt } from './blocks.ts';
import { type Level, rowsOfMatrix } from './level.ts';

const { transposeBlocks } = kernels as { transposeBlocks: (...addressesAndSizes: number[]) => void };

/** Blocks from `first` up to, but without, `last`. */
export type Run = readonly [first: number, last: number];

const wantedRuns = 128;
const shortestRun = 128;

export function runsOf(blocks: number): Run[] {
  const length = Math.max(shortestRun, Math.ceil(blocks / wantedRuns));
  return Array.from({ length: Math.ceil(blocks / length) }, (_, i) => [
    i * length,
    Math.min(blocks, (i + 1) * length),
  ]);
}

/** Greedily. Colours count from 1. */
function colourRuns({ size, start, neighbours }: Graph): { stages: Run[][]; colours: Int32Array } {
  const colours = new Int32Array(size);
  const stages: Run[][] = [];
  for (const [first, last] of runsOf(size)) {
    const taken = new Uint8Array(stages.length + 2);
    for (let k = start[first]; k < start[last]; k++) taken[colours[neighbours[k]]] = 1;
    const colour = taken.indexOf(0, 1);
    colours.fill(colour, first, last);
    (stages[colour - 1] ??= []).push([first, last]);
  }
  return { stages, colours };
}

/** The blocks that a forward sweep has passed when it comes to a row; and the diagonal one, followed by the rest. */
function halves({ size, start, neighbours }: Graph, colours: Int32Array): Graph[] {
  const [lower, upper] = [0, 1].map(() => ({
    size,
    start: new Int32Array(size + 1),
    neighbours: new Int32Array((start[size] >> 1) + size),
  }));
  for (let i = 0, below = 0, above = 0; i < size; i++) {
    upper.neighbours[above++] = i;
    for (let k = start[i]; k < start[i + 1]; k++) {
      const j = neighbours[k];
      if (colours[j] === colours[i] ? j < i : colours[j] < colours[i]) lower.neighbours[below++] = j;
      else if (j !== i) upper.neighbours[above++] = j;
    }
    lower.start[i + 1] = below;
    upper.start[i + 1] = above;
  }
  return [lower, upper];
}

/** In place, by Gauss-Jordan elimination. */
function invert(block: Float64Array, size: number): void {
  for (let p = 0; p < size; p++) {
    const reciprocal = 1 / block[p * size + p];
    block[p * size + p] = 1;
    for (let j = 0; j < size; j++) block[p * size + j] *= reciprocal;
    for (let i = 0; i < size; i++) {
      const factor = block[i * size + p];
      if (i === p) continue;
      block[i * size + p] = 0;
      for (let j = 0; j < size; j++) block[i * size + j] -= factor * block[p * size + j];
    }
  }
}

/** The matrix is `lower` + `pivots` + `upper`. The diagonal of `upper` takes back what was added to the pivots. */
export class Smoother {
  readonly level: Level;
  /** The runs of each colour. */
  readonly stages: readonly Run[][];
  readonly lower: Blocks;
  readonly pivots: Blocks;
  readonly upper: Blocks;
  /** Of the pivots, negated, and zero in the slots with no unknown. */
  readonly inverses: Blocks;
  readonly #size: number;

  constructor(arena: Arena, level: Level, size: number) {
    const graph = blockGraph(rowsOfMatrix(level.matrix), level, level);
    const { stages, colours } = colourRuns(graph);
    const numbers = counting(level.blocks + 1);
    const diagonal = { size: level.blocks, start: numbers, neighbours: numbers };
    this.level = level;
    this.#size = size;
    this.stages = stages;
    [this.lower, this.upper, this.pivots, this.inverses] = [
      ...halves(graph, colours),
      diagonal,
      diagonal,
    ].map((each) => blocksOf(each, size, arena));
  }

  /** Reads the matrix anew. `shifts` are added to the diagonal of the pivots. */
  update(shifts?: Float64Array): void {
    const { level, upper, pivots, inverses } = this;
    const size = this.#size;
    const area = size * size;
    fillBlocks(rowsOfMatrix(level.matrix), [level, level], size, [this.lower, upper]);
    const unknownAt = unknownsAt(level);
    const block = new Float64Array(area);
    for (let i = 0; i < level.blocks; i++) {
      const own = area * upper.start[i];
      for (let k = 0; k < area; k++) {
        block[k] = upper.values[own + k];
        upper.values[own + k] = 0;
      }
      for (let k = 0; k < size && shifts; k++) {
        const shift = unknownAt[4 * i + k] < 0 ? 0 : shifts[unknownAt[4 * i + k]];
        block[k * (size + 1)] += shift;
        upper.values[own + k * (size + 1)] = -shift;
      }
      for (let k = 0; k < area; k++) pivots.values[area * i + k] = block[k];
      for (let k = 0; k < size; k++) if (unknownAt[4 * i + k] < 0) block[k * (size + 1)] = Infinity;
      invert(block, size);
      for (let k = 0; k < area; k++) inverses.values[area * i + k] = -block[k];
    }
  }

  /** Makes it the smoother of the transposed matrix. */
  transpose(): void {
    const { lower, upper, pivots, inverses, level } = this;
    transposeBlocks(lower.address, upper.address, level.blocks, this.#size);
    for (const { address } of [pivots, inverses]) transposeBlocks(address, address, level.blocks, this.#size);
  }
}
