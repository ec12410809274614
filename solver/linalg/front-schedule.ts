/** Which thread works on which fronts, and where their results wait for their parents. */
import { type FrontTree, frontCost } from './ordering/front-tree.ts';
import { padded } from './panels.ts';

/** Fronts from `first` up to, but without, `last`. */
export type FrontRange = [first: number, last: number];

export interface Schedule {
  /** Each is work for one thread; the largest comes first. */
  subtrees: FrontRange[];
  /** The fronts above the subtrees, in order. All threads factor each of them together. */
  top: number[];
  /** For solves: the subtrees, then the top by levels. The ranges of a stage are independent. */
  stages: FrontRange[][];
}

/** Where each front's result lies, as `placed` in kernels/front.ts reads it, and the room that takes. */
export interface Placement {
  places: Int32Array;
  shared: number;
  subtreeStack: number;
  topStack: number;
}

const subtreesPerThread = 3;
/** A smaller subtree is not worth the barriers of sharing its root. */
const smallestSharedCost = 2e7;

export function scheduleFronts({ count, parent, pivots, border }: FrontTree, threads: number): Schedule {
  const cost = new Float64Array(count);
  const size = new Int32Array(count);
  let total = 0;
  for (let front = 0; front < count; front++) {
    cost[front] += frontCost(pivots[front], border[front]);
    size[front]++;
    if (parent[front] < 0) {
      total += cost[front];
      continue;
    }
    cost[parent[front]] += cost[front];
    size[parent[front]] += size[front];
  }
  const limit =
    threads === 1 ? Infinity : Math.max(smallestSharedCost, total / (subtreesPerThread * threads));
  const schedule: Schedule = { subtrees: [], top: [], stages: [] };
  schedule.stages.push(schedule.subtrees);
  const level = new Int32Array(count).fill(1);
  for (let front = 0; front < count; front++) {
    const above = parent[front];
    if (cost[front] > limit) {
      schedule.top.push(front);
      (schedule.stages[level[front]] ??= []).push([front, front + 1]);
      if (above >= 0) level[above] = Math.max(level[above], level[front] + 1);
    } else if (above < 0 || cost[above] > limit) {
      schedule.subtrees.push([front + 1 - size[front], front + 1]);
    }
  }
  schedule.subtrees.sort((a, b) => cost[b[1] - 1] - cost[a[1] - 1]);
  return schedule;
}

/**
 * A front writes its result while it still reads those of its children, so fronts at even and at odd depths use
 * two stacks. Sets the places of `fronts`, which are in postorder, and returns the room for both stacks.
 */
function stack(fronts: number[], parent: Int32Array, lengths: Float64Array, places: Int32Array): number {
  const odd = new Map<number, number>();
  for (const front of fronts.toReversed()) odd.set(front, 1 - (odd.get(parent[front]) ?? 1));
  const waiting: number[] = [];
  const heights = [0, 0];
  const peaks = [0, 0];
  for (const front of fronts) {
    const own = odd.get(front) ?? 0;
    places[front] = heights[own];
    peaks[own] = Math.max(peaks[own], (heights[own] += lengths[front]));
    for (; waiting.length > 0 && parent[waiting[waiting.length - 1]] === front; waiting.pop()) {
      heights[1 - own] -= lengths[waiting[waiting.length - 1]];
    }
    waiting.push(front);
  }
  for (const front of fronts) if (odd.get(front)) places[front] += peaks[0];
  return peaks[0] + peaks[1];
}

function place(tree: FrontTree, schedule: Schedule, power: number, topInTurn: boolean): Placement {
  const lengths = new Float64Array(tree.border).map((border) => padded(border) ** power);
  const placement = { places: new Int32Array(tree.count), shared: 0, subtreeStack: 0, topStack: 0 };
  const share = (front: number): void => {
    placement.places[front] = ~placement.shared;
    placement.shared += lengths[front];
  };
  for (const [first, last] of schedule.subtrees) {
    const inner = Array.from({ length: last - 1 - first }, (_, i) => first + i);
    placement.subtreeStack = Math.max(
      placement.subtreeStack,
      stack(inner, tree.parent, lengths, placement.places),
    );
    share(last - 1);
  }
  if (topInTurn) placement.topStack = stack(schedule.top, tree.parent, lengths, placement.places);
  else schedule.top.forEach(share);
  return placement;
}

/** The Schur complements, in numbers. */
export const placeUpdates = (tree: FrontTree, schedule: Schedule): Placement =>
  place(tree, schedule, 2, true);

/** The top starts when the subtrees are done, so its stack lies over theirs. */
export const stackLength = ({ subtreeStack, topStack }: Placement, threads: number): number =>
  Math.max(threads * subtreeStack, topStack);

/** The borders of a forward solve, in rows. */
export const placeRows = (tree: FrontTree, schedule: Schedule): Placement => place(tree, schedule, 1, false);
