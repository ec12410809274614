/** All that multifrontal LU can know from the pattern alone. It is done once for a mesh. */
import { type FrontPlan, planFronts } from './front-plan.ts';
import {
  type Placement,
  type Schedule,
  placeRows,
  placeUpdates,
  scheduleFronts,
  stackLength,
} from './front-schedule.ts';
import { Arena } from './heap.ts';
import type { FactorCost } from './operator.ts';
import type { Positions } from './ordering/dissection.ts';
import { type FrontTree, frontEntries, frontFlops, frontTree } from './ordering/front-tree.ts';
import { type NodeGraph, nodeGraph } from './ordering/node-graph.ts';
import { orderNodes } from './ordering/skeleton.ts';
import { padded } from './panels.ts';
import { type SparsePattern, equalRows } from './sparse.ts';
import { Broadcast, type Handle, defineErrand, threadCount } from './threads.ts';

export interface Ordering {
  readonly graph: NodeGraph;
  readonly tree: FrontTree;
}

function ordering([pattern, hints, first]: [SparsePattern, Positions | undefined, Int32Array?]): Ordering {
  const graph = nodeGraph(pattern, first);
  return { graph, tree: frontTree(graph, orderNodes(graph, hints)) };
}

const orderAside = defineErrand('sparse.order', ordering);

/** The larger part of an analysis, for a worker to do while the caller has other work. */
export const startOrdering = (
  pattern: SparsePattern,
  hints: Positions | undefined,
): (() => Ordering) | undefined =>
  threadCount() > 1 ? orderAside([pattern, hints, equalRows(pattern, pattern.size)]) : undefined;

/** It takes little of the heap, so its costs can be weighed before a `SparseLu` is made. */
export class SparseAnalysis implements FactorCost, Disposable {
  readonly pattern: SparsePattern;
  readonly factorFlops: number = 0;
  readonly factorEntries: number = 0;
  readonly plan: FrontPlan;
  readonly schedule: Handle<Schedule>;
  readonly updates: Placement;
  readonly rows: Placement;
  /** The most pivots in a front of a subtree and in a front of the top, and the most padded rows in any. */
  readonly largest = { subtreePivots: 0, topPivots: 0, rows: 0 };
  readonly #arena = new Arena();

  /** `hints` gives a point for each unknown, or the finished ordering. The pattern must outlive the analysis. */
  constructor(pattern: SparsePattern, hints?: Positions | Ordering) {
    this.pattern = pattern;
    const { graph, tree } = hints && 'tree' in hints ? hints : ordering([pattern, hints]);
    const schedule = scheduleFronts(tree, threadCount());
    const top = new Set(schedule.top);
    for (let front = 0; front < tree.count; front++) {
      const [pivots, border] = [tree.pivots[front], tree.border[front]];
      const kind = top.has(front) ? 'topPivots' : 'subtreePivots';
      this.factorFlops += frontFlops(pivots, border);
      this.factorEntries += frontEntries(pivots, border);
      this.largest[kind] = Math.max(this.largest[kind], pivots);
      this.largest.rows = Math.max(this.largest.rows, padded(pivots) + padded(border));
    }
    this.updates = placeUpdates(tree, schedule);
    this.rows = placeRows(tree, schedule);
    this.schedule = this.#arena.own(new Broadcast(schedule)).handle;
    try {
      const places = { updates: this.updates.places, rows: this.rows.places };
      this.plan = planFronts(pattern, graph, tree, places, this.#arena);
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
  }

  /** The factors, and while they are computed the Schur complements and pivot blocks of all threads. */
  get factorBytes(): number {
    const { plan, pattern, updates, largest } = this;
    const threads = threadCount();
    const blocks = threads * padded(largest.subtreePivots) ** 2 + padded(largest.topPivots) ** 2;
    const vectors = (threads + 3) * pattern.size;
    return 8 * (2 * plan.factorLength + stackLength(updates, threads) + updates.shared + blocks + vectors);
  }

  [Symbol.dispose](): void {
    this.#arena[Symbol.dispose]();
  }
}
