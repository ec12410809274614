/** What the forms must know of a mesh to suggest conditions, outputs and shapes that suit it. */
import { range } from '../discretization/simplex.ts';
import { elementCount, nodesPerFacet, type Mesh } from '../mesh/mesh.ts';
import { elementCentre } from '../mesh/survey.ts';
import { meshOpenings } from './openings.ts';

export interface OuterBoundary {
  name: string;
  /** The integral of its inward normal; zero if it goes all round. */
  normal: number[];
  /** The longest side of its bounding box. */
  extent: number;
  /** True if it is in one piece. */
  connected: boolean;
  /** True if it lies on a curve of the outline, or is swept from one. */
  drawn: boolean;
}

export interface Landmarks {
  boundaries: OuterBoundary[];
  /** The sides of the mesh's bounding box. */
  sides: number[];
  inside: number[];
}

function sidesOf({ dimension, nodes }: Mesh, chosen: ArrayLike<number>): number[] {
  return range(dimension).map((k) => {
    const values = Array.from(chosen, (node) => nodes[dimension * node + k]);
    return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  });
}

function isConnected(facets: Int32Array[]): boolean {
  const around = Map.groupBy(
    facets.flatMap((facet) => Array.from(facet, (node) => ({ node, facet }))),
    ({ node }) => node,
  );
  const reached = new Set(facets[0]);
  for (const node of reached)
    for (const { facet } of around.get(node) ?? []) facet.forEach((other) => reached.add(other));
  return reached.size === around.size;
}

export function landmarksOf(mesh: Mesh): Landmarks {
  const width = nodesPerFacet(mesh);
  const byName = Map.groupBy(
    mesh.facetBoundary.keys(),
    (facet) => mesh.boundaries[mesh.facetBoundary[facet]],
  );
  const boundaries = [...meshOpenings(mesh)].map(([name, normal]): OuterBoundary => {
    const own = byName.get(name) ?? [];
    const facets = own.map((facet) => mesh.facets.subarray(facet * width, (facet + 1) * width));
    const extent = Math.max(
      ...sidesOf(
        mesh,
        facets.flatMap((nodes) => [...nodes]),
      ),
    );
    const rounding = 1e-9 * extent ** (mesh.dimension - 1);
    return {
      name,
      normal: normal.map((value) => (Math.abs(value) > rounding ? value : 0)),
      extent,
      connected: isConnected(facets),
      drawn: mesh.dimension === 2 || own.every((facet) => mesh.facetCurve[facet] >= 0),
    };
  });
  return {
    boundaries,
    sides: sidesOf(mesh, mesh.facets),
    inside: elementCentre(mesh, elementCount(mesh) >> 1),
  };
}
