/** An airfoil's surface, as the nodes of a mesh give it. */
import type { Mesh } from '../../solver/mesh/mesh.ts';
import type { Point } from '../viewport/bounds.ts';

export interface Sides<Item> {
  /** Each from the nose to the tail. */
  upper: Item[];
  lower: Item[];
}

const pointOf = ({ nodes }: Mesh, node: number): Point => [nodes[2 * node], nodes[2 * node + 1]];

/** The first, middle and last node of each facet, in Selig order. The base of a blunt tail is another curve. */
function facetsInOrder({ facets, facetBoundary, facetCurve, facetParameter, boundaries }: Mesh): number[][] {
  return [...facetCurve.keys()]
    .filter((facet) => facetCurve[facet] === 0 && boundaries[facetBoundary[facet]] === 'airfoil')
    .sort((a, b) => facetParameter[3 * a + 2] - facetParameter[3 * b + 2])
    .map((facet) => {
      const order = facetParameter[3 * facet] < facetParameter[3 * facet + 1] ? [0, 2, 1] : [1, 2, 0];
      return order.map((local) => facets[3 * facet + local]);
    });
}

/** Both sides have the foremost point. */
function split(points: Point[]): Sides<Point> {
  const nose = points.reduce((best, [x], at) => (x < points[best][0] ? at : best), 0);
  return { upper: points.slice(0, nose + 1).reverse(), lower: points.slice(nose) };
}

/** x, and a value at each node of the surface. */
export function alongChord(mesh: Mesh, valueAt: (node: number) => number): Sides<Point> {
  const nodes = facetsInOrder(mesh).flatMap((own, position) => own.slice(position === 0 ? 0 : 1));
  return split(nodes.map((node) => [mesh.nodes[2 * node], valueAt(node)]));
}

/** x and the curvature, positive where convex, at the middle of each facet: there its parabola is most exact. */
export function curvature(mesh: Mesh): Sides<Point> {
  return split(
    facetsInOrder(mesh).map((nodes) => {
      const [first, middle, last] = nodes.map((node) => pointOf(mesh, node));
      const [dx, dy] = [0, 1].map((axis) => last[axis] - first[axis]);
      const [ddx, ddy] = [0, 1].map((axis) => 4 * (first[axis] - 2 * middle[axis] + last[axis]));
      return [middle[0], (dx * ddy - dy * ddx) / Math.hypot(dx, dy) ** 3];
    }),
  );
}
