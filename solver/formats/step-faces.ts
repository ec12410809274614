/** The faces of a shell, with the edges between them. */
import { dot, type Triple } from '../geometry/triple.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { findCycles } from './cycles.ts';
import { groupFacets, neighboursOf, type FacetGroup, type Tolerances } from './skin-patches.ts';
import { areaOf, nodeAt, sagOf } from './space.ts';
import type { Shell, SkinFacet } from './surface.ts';

/** By nodes. A straight edge may span many of the mesh's, and has no middle. */
export interface FaceEdge {
  from: number;
  to: number;
  middle?: number;
}

export interface Face extends FacetGroup {
  /** The first of its members. */
  facet: SkinFacet;
  /** With the face on their left; the first goes round it. */
  loops: FaceEdge[][];
}

export function shellFaces(mesh: Mesh, { facets }: Shell, tolerances: Tolerances): Face[] {
  const at = (node: number): Triple => nodeAt(mesh, node);
  const neighbours = neighboursOf(mesh, facets);
  const groups = groupFacets(mesh, facets, neighbours, tolerances);
  const borders = groups.map(({ members }) => {
    const own = new Set(members);
    return members.flatMap((facet) =>
      [0, 1, 2].flatMap((k): FaceEdge[] => {
        if (own.has(neighbours[facet][k])) return [];
        const [from, middle, to] = [k, k + 3, (k + 1) % 3].map((local) => facets[facet].nodes[local]);
        return [sagOf(at(from), at(middle), at(to)) <= tolerances.flat ? { from, to } : { from, to, middle }];
      }),
    );
  });
  const leaving = Map.groupBy(borders.flat(), ({ from }) => from);
  /** Only two straight edges meet there, and in line. The play is tiny, or a long gentle bend would pass. */
  const isPassed = (vertex: number): boolean => {
    const both = leaving.get(vertex) as FaceEdge[];
    return (
      both.length === 2 &&
      both.every(({ middle }) => middle === undefined) &&
      sagOf(at(both[0].to), at(vertex), at(both[1].to)) <= 1e-5 * tolerances.flat
    );
  };
  const merged = (cycle: FaceEdge[]): FaceEdge[] =>
    cycle
      .filter(({ from }) => !isPassed(from))
      .map((edge, i, kept) => ({ ...edge, to: kept[(i + 1) % kept.length].from }));

  return groups.map((group, i) => {
    const enclosed = (cycle: FaceEdge[]): number =>
      cycle.reduce(
        (sum, { from, to }) => sum + dot(areaOf([cycle[0].from, from, to].map(at)), group.normal),
        0,
      );
    const cycles = findCycles(
      borders[i],
      ({ from }) => from,
      ({ to }) => to,
    );
    return {
      ...group,
      facet: facets[group.members[0]],
      loops: cycles.sort((a, b) => enclosed(b) - enclosed(a)).map(merged),
    };
  });
}
