import type { Mesh } from '../../solver/mesh/mesh.ts';

/** x, y and, in 3D, z. */
export type Point = number[];

export interface Bounds {
  low: Point;
  high: Point;
}

export const dot = (a: Point, b: Point): number => a.reduce((sum, value, axis) => sum + value * b[axis], 0);
export const minus = (a: Point, b: Point): Point => a.map((value, axis) => value - b[axis]);

/** Of lists of interleaved coordinates. */
export function boundsOf(first: ArrayLike<number>, dimension = 2, more: ArrayLike<number>[] = []): Bounds {
  const [low, high] = [Infinity, -Infinity].map((start) => Array<number>(dimension).fill(start));
  for (const coordinates of [first, ...more]) {
    for (let at = 0; at < coordinates.length; at++) {
      low[at % dimension] = Math.min(low[at % dimension], coordinates[at]);
      high[at % dimension] = Math.max(high[at % dimension], coordinates[at]);
    }
  }
  return { low, high };
}

export const centreOf = ({ low, high }: Bounds): Point => low.map((end, axis) => (end + high[axis]) / 2);
export const sizeOf = ({ low, high }: Bounds): number => Math.max(...minus(high, low));

export const cornersOf = ({ low, high }: Bounds): Point[] =>
  Array.from({ length: 2 ** low.length }, (_, corner) =>
    low.map((end, axis) => ((corner >> axis) & 1 ? high[axis] : end)),
  );

/** The coordinates of each node of each facet; with `boundaries`, only of the facets on those. */
export function outlineOf(mesh: Mesh, boundaries?: readonly string[]): Float64Array {
  const { dimension, facets, facetBoundary } = mesh;
  const width = facets.length / facetBoundary.length;
  const nodes = facets.filter(
    (_, at) => boundaries?.includes(mesh.boundaries[facetBoundary[Math.floor(at / width)]]) ?? true,
  );
  return new Float64Array(dimension * nodes.length).map(
    (_, at) => mesh.nodes[dimension * nodes[Math.floor(at / dimension)] + (at % dimension)],
  );
}

/**
 * The graphics card has single precision, so it is given coordinates measured from the middle of the mesh in
 * units of the mesh's size.
 */
export interface Frame {
  origin: Point;
  unit: number;
}

export const frameOf = (bounds: Bounds): Frame => ({ origin: centreOf(bounds), unit: sizeOf(bounds) });

export const cross = (a: Point, b: Point): Point => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const scaled = (vector: Point, factor: number): Point => vector.map((part) => factor * part);
export const unitVector = (vector: Point): Point => scaled(vector, 1 / Math.hypot(...vector));
export const distance = (a: Point, b: Point): number => Math.hypot(...minus(a, b));
/** `from` moved by a multiple of `step`. */
export const along = (from: Point, step: Point, factor: number): Point =>
  from.map((at, axis) => at + factor * step[axis]);
export const inSpace = ([x, y, z = 0]: Point): Point => [x, y, z];

export const around = (boxes: Bounds[]): Bounds =>
  boundsOf(
    boxes.flatMap(({ low, high }) => [...low, ...high]),
    boxes[0].low.length,
  );

/** The body is small in its domain, as a section is in its far field. */
export const isSmallIn = (body: Bounds, domain: Bounds): boolean => sizeOf(body) < 0.1 * sizeOf(domain);
