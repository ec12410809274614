/** A planar mesh's facets, put back in the order of the curves they lie on. */
import { InputError } from '../errors.ts';
import type { Point } from '../geometry/point.ts';
import type { Mesh } from '../mesh/mesh.ts';

/** An unbroken stretch of one curve, in the direction it was written. */
export interface Chain {
  /** Absent on a curve with no name. */
  boundary?: string;
  /** Vertices and the middle nodes between them, in turn. A closed chain ends on its first point. */
  points: Point[];
}

/** Start, middle and end along the curve. Comparing in a cycle is right across a closed curve's seam too. */
function nodesAlongCurve({ facets, facetParameter }: Mesh, facet: number): number[] {
  const [start, end, middle] = facetParameter.subarray(3 * facet);
  const rises = Number(start < middle) + Number(middle < end) + Number(end < start);
  return (rises >= 2 ? [0, 2, 1] : [1, 2, 0]).map((position) => facets[3 * facet + position]);
}

function chainCurve(mesh: Mesh, facets: number[]): { boundary: number; nodes: number[] }[] {
  const middleOf = (facet: number): number => mesh.facetParameter[3 * facet + 2];
  const chains: { boundary: number; nodes: number[] }[] = [];
  for (const facet of facets.toSorted((a, b) => middleOf(a) - middleOf(b))) {
    const [start, middle, end] = nodesAlongCurve(mesh, facet);
    const boundary = mesh.facetBoundary[facet];
    const last = chains.at(-1);
    // A curve has gaps where it runs between two holes.
    if (last?.boundary === boundary && last.nodes.at(-1) === start) last.nodes.push(middle, end);
    else chains.push({ boundary, nodes: [start, middle, end] });
  }
  return chains;
}

export function chainFacets(mesh: Mesh): Chain[] {
  if (mesh.dimension !== 2) {
    throw new InputError('Only a two-dimensional design has an outline. Export this one as .vtu.');
  }
  const byCurve = Map.groupBy(mesh.facetCurve.keys(), (facet) => mesh.facetCurve[facet]);
  return [...byCurve]
    .sort(([a], [b]) => a - b)
    .flatMap(([, facets]) => chainCurve(mesh, facets))
    .map(({ boundary, nodes }) => ({
      boundary: mesh.boundaries[boundary],
      points: nodes.map((node): Point => [mesh.nodes[2 * node], mesh.nodes[2 * node + 1]]),
    }));
}
