/** Which parts of the starting outline are worth drawing. */
import Flatbush from 'flatbush';
import type { Point } from './bounds.ts';

/** As a fraction of a facet's length. Two meshes of one curve differ by much less. */
const tolerance = 5e-3;
const chordsPerFacet = 16;

type Chord = [from: Point, to: Point];

function pointOn(facet: Float64Array, s: number): Point {
  const along = (axis: number): number =>
    (1 - s) * (1 - 2 * s) * facet[axis] +
    s * (2 * s - 1) * facet[2 + axis] +
    4 * s * (1 - s) * facet[4 + axis];
  return [along(0), along(1)];
}

function distance([x, y]: Point, [from, to]: Chord): number {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const along = Math.min(Math.max(((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy), 0), 1);
  return Math.hypot(from[0] + along * dx - x, from[1] + along * dy - y);
}

const facetsOf = (outline: Float64Array): Float64Array[] =>
  Array.from({ length: outline.length / 6 }, (_, facet) => outline.subarray(6 * facet, 6 * facet + 6));

/**
 * The facets of `start` that do not lie on `current`; both have x and y of each facet's start, end and middle.
 * Nodes cannot be compared, since they slide along a wall and change with the mesh.
 */
export function departedOutline(start: Float64Array, current: Float64Array): Float64Array {
  const chords = facetsOf(current).flatMap((facet) =>
    Array.from({ length: chordsPerFacet }, (_, piece): Chord => [
      pointOn(facet, piece / chordsPerFacet),
      pointOn(facet, (piece + 1) / chordsPerFacet),
    ]),
  );
  const index = new Flatbush(chords.length);
  for (const [[x, y], [u, v]] of chords)
    index.add(Math.min(x, u), Math.min(y, v), Math.max(x, u), Math.max(y, v));
  index.finish();

  function stays(facet: Float64Array): boolean {
    const reach = tolerance * Math.hypot(facet[2] - facet[0], facet[3] - facet[1]);
    return [0, 0.5, 1].every((s) => {
      const [x, y] = pointOn(facet, s);
      const near = index.search(x - reach, y - reach, x + reach, y + reach);
      return near.some((chord) => distance([x, y], chords[chord]) <= reach);
    });
  }
  return Float64Array.from(facetsOf(start).flatMap((facet) => (stays(facet) ? [] : [...facet])));
}
