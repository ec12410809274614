/**
 * Block ILU(0) in the order of minimum discarded fill, with an independent part for each thread (Persson, 2009).
 * The parts, and so the preconditioner, depend on the number of threads, but not on their timing.
 */
import { BlockPlan, type PartSteps, blockCost } from './block-plan.ts';
import { Arena } from './heap.ts';
import type { FactorCost, Factorization } from './operator.ts';
import { type BlockGraph, blockGraph } from './ordering/block-graph.ts';
import { orderByDiscardedFill } from './ordering/discarded-fill.ts';
import { partition } from './ordering/partition.ts';
import { padded, record, workWidth } from './panels.ts';
import { kernels } from './runtime.ts';
import { type SparsePattern, parallelEntries, sparseAddresses } from './sparse.ts';
import { requireShape, stagedResult } from './staging.ts';
import { claim, defineTask, threadCount } from './threads.ts';

const blockKernels = kernels as Record<
  'measureLinks' | 'factorBlockRows' | 'applySteps',
  (...addressesAndSizes: number[]) => number
>;

/** Calls of a kernel, one for each part, as their arguments. */
interface Calls {
  kernel: keyof typeof blockKernels;
  calls: number[][];
}

const runCalls = defineTask<Calls>('blocks.run', ({ kernel, calls }) => {
  for (let job = claim(); job < calls.length; job = claim()) blockKernels[kernel](...calls[job]);
});

/** In a smaller part, the links that are cut cost more iterations than the thread saves. */
const fewestBlocksInPart = 150;
/** Keeps the products of strengths finite. */
const greatestStrength = 1e50;

/**
 * Large factors are stored in single precision, which loses far less than the discarded fill does. All arithmetic
 * is in double precision, so the solves are linear, and each other's transposes, to full precision.
 */
export class BlockIlu implements Factorization, FactorCost, Disposable {
  readonly factorFlops: number;
  readonly factorEntries: number;
  readonly factorBytes: number;
  readonly #arena = new Arena();
  readonly #pattern: SparsePattern;
  readonly #graph: BlockGraph;
  readonly #plan: BlockPlan;
  readonly #single: number;
  /** Undefined unless the last factorization succeeded. */
  #parts: PartSteps[] | undefined;

  /** Takes nothing from the heap. */
  static cost(pattern: SparsePattern, blockSize: number): FactorCost {
    const { factorFlops, factorEntries, factorBytes } = blockCost(blockGraph(pattern, blockSize));
    return { factorFlops, factorEntries, factorBytes };
  }

  /** The pattern must outlive the factorization. Blocks off the diagonal may be partly present. */
  constructor(pattern: SparsePattern, blockSize: number) {
    this.#pattern = pattern;
    this.#graph = blockGraph(pattern, blockSize);
    const cost = blockCost(this.#graph);
    this.factorFlops = cost.factorFlops;
    this.factorEntries = cost.factorEntries;
    this.factorBytes = cost.factorBytes;
    this.#single = cost.numberBytes === 4 ? 1 : 0;
    try {
      this.#plan = new BlockPlan(this.#graph, cost, this.#arena);
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
  }

  /**
   * False if the values are not finite or a diagonal block is singular; there is then nothing to solve with. The
   * order and the parts come from the first values, and are kept until `reorder` is set or a factorization fails.
   */
  factor(values: Float64Array, { reorder = false }: { reorder?: boolean } = {}): boolean {
    using arena = new Arena();
    const matrix = sparseAddresses({ pattern: this.#pattern, values }, arena);
    const kept = reorder ? undefined : this.#parts;
    const records = Array.from({ length: kept?.length ?? this.#partCount() }, () =>
      this.#rowWork(matrix, arena),
    );
    const succeeds = (kernel: Calls['kernel'], rest: (part: number) => number[]): boolean => {
      runCalls(
        { kernel, calls: records.map((own, part) => [own.byteOffset, ...rest(part)]) },
        records.length > 1,
      );
      return records.every((own) => own.at(-1) === 0);
    };
    this.#parts = undefined;
    let parts = kept;
    if (!parts) {
      const strengths = arena.f64(this.#graph.neighbours.length);
      const bound = (part: number): number => Math.floor((this.#graph.size * part) / records.length);
      if (!succeeds('measureLinks', (part) => [strengths.byteOffset, bound(part), bound(part + 1)]))
        return false;
      parts = this.#arrange(strengths, records.length);
    }
    if (!succeeds('factorBlockRows', (part) => parts[part])) return false;
    this.#parts = parts;
    return true;
  }

  solve(b: Float64Array, columns = 1): void {
    this.#substitute(b, columns, false);
  }

  solveTransposed(b: Float64Array, columns = 1): void {
    this.#substitute(b, columns, true);
  }

  [Symbol.dispose](): void {
    this.#parts = undefined;
    this.#arena[Symbol.dispose]();
  }

  #partCount(): number {
    const worthwhile = Math.min(this.factorEntries / parallelEntries, this.#graph.size / fewestBlocksInPart);
    return Math.max(1, Math.min(threadCount(), Math.floor(worthwhile)));
  }

  /** A RowWork of kernels/block-ilu.ts. Its last word is set by a failure. */
  #rowWork([rowStart, columns, values]: number[], arena: Arena): Int32Array {
    const { size, start, blockSize } = this.#graph;
    const side = padded(blockSize);
    let mostLinks = 0;
    for (let block = 0; block < size; block++)
      mostLinks = Math.max(mostLinks, start[block + 1] - start[block]);
    const square = (): Float64Array => arena.f64(side ** 2);
    return record(arena, {
      rowStart,
      columns,
      values,
      start: this.#plan.start,
      links: this.#plan.links,
      allLines: this.#plan.allLines,
      single: this.#single,
      blocks: arena.f64(mostLinks * side ** 2),
      left: square(),
      right: square(),
      product: square(),
      swaps: arena.i32(side),
      failed: 0,
    });
  }

  #arrange(strengths: Float64Array, count: number): PartSteps[] {
    const graph = this.#graph;
    strengths.forEach(
      (strength, link) => (strengths[link] = strength < greatestStrength ? strength : greatestStrength),
    );
    const weights = strengths.map((strength, link) => strength + strengths[graph.mirror[link]]);
    const parts = partition(graph, weights, count);
    orderByDiscardedFill(graph, strengths, parts);
    return this.#plan.arrange(parts);
  }

  #substitute(b: Float64Array, columns: number, transposed: boolean): void {
    if (!this.#parts) throw new Error('An incomplete solve needs a factorization that has succeeded');
    requireShape(b, this.#pattern.size, columns);
    if (columns === 0) return;
    using arena = new Arena();
    const { blockSize } = this.#graph;
    const [side, width] = [padded(blockSize), workWidth(columns)];
    const common = { b: stagedResult(b, arena), blockSize, columns, single: this.#single };
    const calls = this.#parts.map(([first, , last]) => {
      const [known, product] = [arena.f64(side * width), arena.f64(side * width)];
      const panels = arena.f64(side ** 2, false);
      return [
        record(arena, { ...common, known, product, panels }).byteOffset,
        first,
        last,
        Number(transposed),
      ];
    });
    runCalls({ kernel: 'applySteps', calls }, calls.length > 1);
  }
}
