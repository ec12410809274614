import Flatbush from 'flatbush';
import type { Point } from './point.ts';

/** A segment with a margin around it. */
export type Extent = readonly [a: Point, b: Point, margin: number];

const box = ([a, b, margin]: Extent): [number, number, number, number] => [
  Math.min(a[0], b[0]) - margin,
  Math.min(a[1], b[1]) - margin,
  Math.max(a[0], b[0]) + margin,
  Math.max(a[1], b[1]) + margin,
];

/** Returns a search for the positions of the `extents` whose bounding boxes meet that of a given one. */
export function indexExtents(extents: readonly Extent[]): (extent: Extent) => number[] {
  const index = new Flatbush(extents.length);
  for (const extent of extents) index.add(...box(extent));
  index.finish();
  return (extent) => index.search(...box(extent));
}
