/** All that is drawn is made of points in quadratic cells, so one rule gives their places, motion and values. */
import type { Frame } from '../bounds.ts';

/** Lines, triangles or tetrahedra: the nodes of each, in the order of a mesh's elements. */
export interface Cells {
  cells: Int32Array;
  corners: number;
}

export interface Sites extends Cells {
  /** The cell of each site. */
  owners: Int32Array;
  /** Its barycentric coordinates there, but for the first. */
  reference: Float32Array;
}

/** Triangles between sites. */
export interface Sheet extends Sites {
  indices: Uint32Array;
}

/** The corners that each middle node lies between. */
export const edgeEnds = [
  [0, 1],
  [1, 2],
  [2, 0],
  [0, 3],
  [1, 3],
  [2, 3],
];

export const nodesPerCell = (corners: number): number => (corners * (corners + 1)) / 2;

/** Cells that share no nodes. */
export const separate = (nodes: number): Int32Array => new Int32Array(nodes).map((_, node) => node);

/** Writes the weight of each node at a site. */
export function weigh(
  reference: ArrayLike<number>,
  site: number,
  corners: number,
  weights: Float64Array,
): void {
  weights[0] = 1;
  for (let corner = 1; corner < corners; corner++) {
    weights[corner] = reference[(corners - 1) * site + corner - 1];
    weights[0] -= weights[corner];
  }
  for (let edge = 0; corners + edge < weights.length; edge++)
    weights[corners + edge] = 4 * weights[edgeEnds[edge][0]] * weights[edgeEnds[edge][1]];
  for (let corner = 0; corner < corners; corner++) weights[corner] *= 2 * weights[corner] - 1;
}

/** x, y and z at each site, in the frame, from vectors at the nodes that have the frame's dimension. */
export function vectorsAt(sites: Sites, nodal: ArrayLike<number>, { origin, unit }: Frame): Float64Array {
  const { cells, corners, owners, reference } = sites;
  const [dimension, width] = [origin.length, nodesPerCell(corners)];
  const [vectors, weights] = [new Float64Array(3 * owners.length), new Float64Array(width)];
  for (let site = 0; site < owners.length; site++) {
    weigh(reference, site, corners, weights);
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      for (let node = 0; node < width; node++)
        sum += weights[node] * (nodal[dimension * cells[width * owners[site] + node] + axis] - origin[axis]);
      vectors[3 * site + axis] = sum / unit;
    }
  }
  return vectors;
}
