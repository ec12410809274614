/** What the writers of solids measure on points in space. */
import { areaVector, minus, dot, norm, plus, scaled, unit, type Triple } from '../geometry/triple.ts';
import type { Mesh } from '../mesh/mesh.ts';

/** A planar mesh lies at z = 0. */
export const nodeAt = ({ nodes, dimension }: Mesh, node: number): Triple => [
  nodes[dimension * node],
  nodes[dimension * node + 1],
  dimension === 3 ? nodes[3 * node + 2] : 0,
];

export function combine(points: readonly Triple[], weights: readonly number[]): Triple {
  const sum: [number, number, number] = [0, 0, 0];
  for (let i = 0; i < weights.length; i++) for (let k = 0; k < 3; k++) sum[k] += weights[i] * points[i][k];
  return sum;
}

/** Of the triangle of the first three points. */
export const areaOf = ([a, b, c]: readonly Triple[]): Triple => areaVector(a, b, c);

/** How far a point is from the line through two others. */
export const sagOf = (start: Triple, middle: Triple, end: Triple): number =>
  norm(areaVector(middle, start, end)) / norm(minus(end, start));

/** The longest side of a 3D mesh's box. */
export function extentOf({ nodes }: Mesh): number {
  const [low, high] = [[...nodes.subarray(0, 3)], [...nodes.subarray(0, 3)]];
  nodes.forEach((value, i) => {
    low[i % 3] = Math.min(low[i % 3], value);
    high[i % 3] = Math.max(high[i % 3], value);
  });
  return Math.max(...high.map((value, axis) => value - low[axis]));
}

export const meanOf = (points: readonly Triple[]): Triple =>
  scaled(
    points.reduce((a, b) => plus(a, b)),
    1 / points.length,
  );

/** Roughly that in which points spread most: a few power iterations from the farthest of them. */
export function principalDirection(points: readonly Triple[]): Triple {
  const centre = meanOf(points);
  const offsets = points.map((point) => minus(point, centre));
  let direction = offsets.reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a));
  for (let step = 0; step < 12; step++)
    direction = unit(
      combine(
        offsets,
        offsets.map((offset) => dot(offset, direction)),
      ),
    );
  return direction;
}
