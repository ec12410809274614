import type { Mesh } from '../../solver/mesh/mesh.ts';

export type Point = [x: number, y: number];

export interface Bounds {
  low: Point;
  high: Point;
}

/** Of interleaved x and y. */
export function boundsOf(coordinates: ArrayLike<number>): Bounds {
  const low: Point = [Infinity, Infinity];
  const high: Point = [-Infinity, -Infinity];
  for (let at = 0; at < coordinates.length; at++) {
    low[at % 2] = Math.min(low[at % 2], coordinates[at]);
    high[at % 2] = Math.max(high[at % 2], coordinates[at]);
  }
  return { low, high };
}

export const centreOf = ({ low, high }: Bounds): Point => [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
export const sizeOf = ({ low, high }: Bounds): number => Math.max(high[0] - low[0], high[1] - low[1]);

export const cornersOf = ({ low, high }: Bounds): Point[] => [
  low,
  [high[0], low[1]],
  high,
  [low[0], high[1]],
];

/** x and y of the start, end and middle of each facet; with `boundaries`, only of the facets on those. */
export function outlineOf(mesh: Mesh, boundaries?: readonly string[]): Float64Array {
  const nodes = mesh.facets.filter(
    (_, at) => boundaries?.includes(mesh.boundaries[mesh.facetBoundary[Math.floor(at / 3)]]) ?? true,
  );
  return Float64Array.from(
    { length: 2 * nodes.length },
    (_, at) => mesh.nodes[2 * nodes[at >> 1] + (at % 2)],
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
