/** The faces of a mesh: smooth patches of one boundary, between sharp edges. */
import { segmentDistance } from '../../geometry/point.ts';
import { minus, norm, type Triple } from '../../geometry/triple.ts';
import { nearestOnFace } from '../nearest-on-face.ts';
import { Partition } from './indexes.ts';
import { angleBetween, planePoint, positionOf, type Nodes } from './space.ts';
import { findRidges, normalAt, type SurfaceFacet } from './surface.ts';

/** In degrees. */
export const SHARP_ANGLE = 40;

export type NamedFacet = Pick<SurfaceFacet, 'nodes' | 'boundary'>;

/** The positions of the facets of each face of a boundary. `sharp` is in radians. */
export function facesOf(
  mesh: Nodes,
  facets: readonly NamedFacet[],
  boundary: number,
  sharp: number,
): number[][] {
  const positions = facets.flatMap((facet, position) => (facet.boundary === boundary ? [position] : []));
  const own = positions.map((position) => facets[position]);
  const sets = new Partition(own.length);
  for (const sides of findRidges(mesh, own)) {
    if (sides.length !== 2) continue;
    const [first, second] = sides.map(({ facet, k }) => normalAt(mesh, own[facet], k));
    if (angleBetween(first, second) <= sharp) sets.join(sides[0].facet, sides[1].facet);
  }
  return [...Map.groupBy(positions, (_, i) => sets.root(i)).values()];
}

/** By the distance to the curved facet. */
export function nearestFacet(mesh: Nodes, facets: readonly NamedFacet[], at: readonly number[]): number {
  const point: Triple = [at[0], at[1], at[2] ?? 0];
  const gap = (from: Triple, node: number): number => norm(minus(from, positionOf(mesh, node)));
  const exact = (nodes: readonly number[]): number => {
    if (mesh.dimension === 3) return nearestOnFace(mesh.nodes, Int32Array.from(nodes), point).distance;
    const [start, end, middle] = nodes.map((node) => planePoint(mesh, node));
    return Math.min(...[start, end].map((tip) => segmentDistance([at[0], at[1]], tip, middle)));
  };
  let [best, least] = [0, facets.reduce((near, { nodes }) => Math.min(near, gap(point, nodes[0])), Infinity)];
  let found = Infinity;
  facets.forEach(({ nodes }, facet) => {
    const reach = 2 * Math.max(...nodes.map((node) => gap(positionOf(mesh, nodes[0]), node)));
    const distance = gap(point, nodes[0]) - reach > least ? Infinity : exact(nodes);
    if (distance < found) [best, found, least] = [facet, distance, Math.min(least, distance)];
  });
  return best;
}
