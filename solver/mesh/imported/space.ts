/** The nodes of a mesh as points of space. Those of a plane mesh have z = 0. */
import type { Point } from '../../geometry/point.ts';
import { cross, dot, minus, norm, plus, scaled, type Triple } from '../../geometry/triple.ts';
import type { Mesh } from '../mesh.ts';

export type Nodes = Pick<Mesh, 'dimension' | 'nodes'>;

export const ZERO: Triple = [0, 0, 0];
/** In radians: less of a turn than this is taken for the rounding of written coordinates. */
export const FLAT = 1e-5;

export const positionOf = ({ nodes, dimension }: Nodes, node: number): Triple => [
  nodes[dimension * node],
  nodes[dimension * node + 1],
  dimension === 3 ? nodes[3 * node + 2] : 0,
];

export const planePoint = ({ nodes }: Nodes, node: number): Point => [nodes[2 * node], nodes[2 * node + 1]];

export function moveNode({ nodes, dimension }: Nodes, node: number, position: Triple): void {
  for (let axis = 0; axis < dimension; axis++) nodes[dimension * node + axis] = position[axis];
}

export const angleBetween = (a: Triple, b: Triple): number => Math.atan2(norm(cross(a, b)), dot(a, b));
/** The part of a vector that is perpendicular to a unit vector. */
export const across = (a: Triple, direction: Triple): Triple => plus(a, direction, -dot(a, direction));

export const chordOf = (mesh: Nodes, from: number, to: number): Triple =>
  minus(positionOf(mesh, to), positionOf(mesh, from));
export const midpointOf = (mesh: Nodes, a: number, b: number): Triple =>
  scaled(plus(positionOf(mesh, a), positionOf(mesh, b)), 0.5);

/** For each axis, the least and the greatest coordinate. */
export function extentsOf({ nodes, dimension }: Nodes): [number, number][] {
  return Array.from({ length: dimension }, (_, axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let i = axis; i < nodes.length; i += dimension) {
      low = Math.min(low, nodes[i]);
      high = Math.max(high, nodes[i]);
    }
    return [low, high];
  });
}

export const formatNode = (mesh: Nodes, node: number): string =>
  `(${positionOf(mesh, node)
    .slice(0, mesh.dimension)
    .map((value) => Number(value.toPrecision(7)))
    .join(', ')})`;
