/** Moving a mesh by stored modes, and whether it is still sound. The window's worker imports this. */
import { crosses } from './crossing.ts';
import { nodesPerElement, type Mesh } from './mesh.ts';
import { distortion } from './quality.ts';
import { EDGE_ENDS } from './tetrahedra.ts';

/** How each design variable moves a mesh, to first order. */
export interface MotionModes {
  /** The nodes that have modes. Any other vertex stays, and any other node follows the ends of its edge. */
  readonly nodes: Int32Array;
  /** For each variable, the interleaved motion of those nodes. */
  readonly modes: readonly Float32Array[];
}

export type MotionFault = 'axis' | 'collapse' | 'crossing';

/** A design that squashes an element beyond this is not solved. */
const leastQuality = 0.05;

/** For each node after the vertices, the two ends of its edge. */
export function edgeEnds(mesh: Mesh): Int32Array {
  const { dimension, elements, vertexCount } = mesh;
  const width = nodesPerElement(mesh);
  const ends = new Int32Array(2 * (mesh.nodes.length / dimension - vertexCount));
  for (let start = 0; start < elements.length; start += width) {
    for (let edge = 0; edge < width - dimension - 1; edge++) {
      const at = 2 * (elements[start + dimension + 1 + edge] - vertexCount);
      ends[at] = elements[start + EDGE_ENDS[2 * edge]];
      ends[at + 1] = elements[start + EDGE_ENDS[2 * edge + 1]];
    }
  }
  return ends;
}

export function movedNodes(
  mesh: Mesh,
  { nodes, modes }: MotionModes,
  changes: readonly number[],
): Float64Array {
  const { dimension, vertexCount } = mesh;
  const own = new Float64Array(dimension * nodes.length);
  modes.forEach((mode, j) => {
    if (changes[j]) for (let i = 0; i < own.length; i++) own[i] += changes[j] * mode[i];
  });
  const shifts = new Float64Array(mesh.nodes.length);
  const place = (): void => {
    for (let i = 0; i < own.length; i++)
      shifts[dimension * nodes[(i / dimension) | 0] + (i % dimension)] = own[i];
  };
  place();
  edgeEnds(mesh).forEach((end, at) => {
    for (let k = 0; k < dimension; k++)
      shifts[dimension * (vertexCount + (at >> 1)) + k] += shifts[dimension * end + k] / 2;
  });
  place();
  return shifts.map((shift, i) => mesh.nodes[i] + shift);
}

/** Why the mesh cannot be solved on with its nodes at `nodes`. `axisRadius` is the rounding of an axis, if it has one. */
export function motionFault(mesh: Mesh, nodes: Float64Array, axisRadius?: number): MotionFault | undefined {
  if (axisRadius !== undefined && mesh.facets.some((node) => nodes[2 * node + 1] < -1e3 * axisRadius))
    return 'axis';
  if (distortion(mesh, nodes) <= leastQuality) return 'collapse';
  return crosses(mesh, nodes) ? 'crossing' : undefined;
}
