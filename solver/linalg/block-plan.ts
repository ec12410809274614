/** Writes the links and steps of a block ILU into the heap, as kernels/block-step.ts declares them. */
import type { Arena } from './heap.ts';
import type { FactorCost } from './operator.ts';
import type { BlockGraph } from './ordering/block-graph.ts';
import { padded } from './panels.ts';

const linkWords = 4;
const stepWords = 8;
/** Factors of more numbers do not stay in the cache, and a solve then goes as fast as they can be read. */
const mostInDoublePrecision = 500_000;

/** The addresses of a part's first step, of the first of its backward sweep, and of its end. */
export type PartSteps = [first: number, middle: number, last: number];

export interface BlockCost extends FactorCost {
  /** Those stored, with their padding. */
  numbers: number;
  numberBytes: number;
}

/** For the dearer direction of each link, and with none cut, so that it holds for any order and partition. */
export function blockCost({
  size,
  start,
  neighbours,
  blockSize,
  mirror,
  rowSetOf,
  rowSets,
}: BlockGraph): BlockCost {
  let factorFlops = 2 * size * blockSize ** 3;
  let factorEntries = size * blockSize ** 2;
  let numbers = size * padded(blockSize) * blockSize;
  for (let block = 0; block < size; block++) {
    for (let link = start[block]; neighbours[link] < block; link++) {
      const lines = [rowSets[rowSetOf[link]].length, rowSets[rowSetOf[mirror[link]]].length];
      const [most, least] = [Math.max(...lines), Math.min(...lines)];
      factorFlops += 2 * most * least * (blockSize + most);
      factorEntries += most * (least + blockSize);
      numbers += Math.max(padded(most) * least, padded(least) * most) + padded(blockSize) * most;
    }
  }
  const numberBytes = numbers > mostInDoublePrecision ? 4 : 8;
  const factorBytes = numbers * numberBytes + 4 * (linkWords + stepWords) * start[size];
  return { factorFlops, factorEntries, factorBytes, numbers, numberBytes };
}

export class BlockPlan {
  readonly start: Int32Array;
  readonly links: Int32Array;
  /** The list of all rows of a block. */
  readonly allLines: Int32Array;
  readonly #graph: BlockGraph;
  readonly #numberBytes: number;
  readonly #storage: number;
  readonly #steps: Int32Array;
  readonly #lines: Int32Array[];

  constructor(graph: BlockGraph, { numbers, numberBytes }: BlockCost, arena: Arena) {
    const { neighbours, mirror, rowSetOf, rowSets } = (this.#graph = graph);
    this.#numberBytes = numberBytes;
    this.#storage = arena.i32((numbers * numberBytes) / 4, false).byteOffset;
    this.#steps = arena.i32(stepWords * neighbours.length, false);
    const lines = (this.#lines = rowSets.map((rows) => arena.copyI32([rows.length, ...rows])));
    this.allLines = lines[0];
    this.start = arena.copyI32(graph.start);
    this.links = arena.i32(linkWords * neighbours.length);
    neighbours.forEach((block, link) => {
      const [rows, columns] = [lines[rowSetOf[link]], lines[rowSetOf[mirror[link]]]];
      this.links.set([block, rows.byteOffset, columns.byteOffset], linkWords * link);
    });
  }

  /** Lays out the steps, and their numbers, in the sequence of a solve. Each part lists its blocks in order. */
  arrange(parts: Int32Array[]): PartSteps[] {
    const { size, start, neighbours, mirror, rowSetOf } = this.#graph;
    const [steps, links] = [this.#steps, this.links];
    let [word, data] = [0, this.#storage];
    const address = (): number => steps.byteOffset + 4 * word;
    const addStep = (block: number, link: number, rows: Int32Array): void => {
      const columns = this.#lines[rowSetOf[mirror[link]]];
      links[linkWords * link + 3] = address();
      steps.set([block, neighbours[link], rows.byteOffset, columns.byteOffset, data], word);
      word += stepWords;
      data += padded(rows[0]) * columns[0] * this.#numberBytes;
    };
    for (let link = 0; link < neighbours.length; link++) links[linkWords * link + 3] = 0;

    const rank = new Int32Array(size);
    const linksBetween = (block: number, lowest: number, highest: number): number[] => {
      const found: number[] = [];
      for (let link = start[block]; link < start[block + 1]; link++) {
        const other = rank[neighbours[link]];
        if (other < lowest || other > highest) continue;
        let at = found.length;
        for (; at > 0 && rank[neighbours[found[at - 1]]] > other; at--) found[at] = found[at - 1];
        found[at] = link;
      }
      return found;
    };
    return parts.map((part) => {
      rank.fill(-1);
      part.forEach((block, place) => (rank[block] = place));
      const first = address();
      part.forEach((block, place) => {
        for (const link of linksBetween(block, 0, place)) addStep(block, link, this.#lines[rowSetOf[link]]);
      });
      const middle = address();
      for (const block of part.toReversed()) {
        for (const link of linksBetween(block, rank[block] + 1, size)) addStep(block, link, this.allLines);
      }
      return [first, middle, address()];
    });
  }
}
