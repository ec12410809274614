/**
 * The order of minimum discarded fill (Persson, 2009). The next pivot is sought among the neighbours of earlier
 * ones, as there, and also among all that discard nothing: without those, upwind convection that enters in
 * several places would not be factored exactly.
 */
import type { BlockGraph } from './block-graph.ts';
import { counting } from './graph.ts';
import { PriorityQueue } from './priority-queue.ts';

/** Reorders each part in place, ignoring the links between parts. `strengths` is |A_ii^-1 A_ij| for each link. */
export function orderByDiscardedFill(graph: BlockGraph, strengths: Float64Array, parts: Int32Array[]): void {
  const { size, start, neighbours, mirror } = graph;
  const waiting = new Uint8Array(size);
  const candidates = new PriorityQueue(size);
  /** The square of the norm of the fill, the sum over i != j of (C_ik C_kj)^2, for the pivot k. */
  const fillOf = (pivot: number): number => {
    let fill = 0;
    let inward = 0;
    let outward = 0;
    for (let link = start[pivot]; link < start[pivot + 1]; link++) {
      if (!waiting[neighbours[link]] || neighbours[link] === pivot) continue;
      const from = strengths[link] ** 2;
      const to = strengths[mirror[link]] ** 2;
      fill += from * outward + to * inward;
      inward += from;
      outward += to;
    }
    return fill;
  };

  for (const part of parts) {
    for (const block of part) waiting[block] = 1;
    const fills = Float64Array.from(part, fillOf);
    const seeds = counting(part.length)
      .sort((a, b) => fills[a] - fills[b])
      .map((i) => part[i]);
    part.forEach((block, i) => fills[i] === 0 && candidates.set(block, 0));
    for (let step = 0, seed = 0; step < part.length; step++) {
      while (!waiting[seeds[seed]]) seed++;
      const pivot = candidates.length > 0 ? candidates.pop() : seeds[seed];
      part[step] = pivot;
      waiting[pivot] = 0;
      for (let link = start[pivot]; link < start[pivot + 1]; link++) {
        if (waiting[neighbours[link]]) candidates.set(neighbours[link], fillOf(neighbours[link]));
      }
    }
  }
}
