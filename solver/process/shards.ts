/** How a sweep is divided among independent jobs. */
import type { Sweep } from './protocol.ts';

/** The positions of the values that a job solves. A shard's are neighbours, so each starts well from the one before. */
export function positionsIn({ values, shard: { index, count } = { index: 1, count: 1 } }: Sweep): number[] {
  const [first, end] = [index - 1, index].map((done) => Math.ceil((done * values.length) / count));
  return Array.from({ length: end - first }, (_, offset) => first + offset);
}
