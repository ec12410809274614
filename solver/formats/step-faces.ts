/** The faces and edges of a shell: each flat stretch of its facets is one face, and each curved facet is another. */
import { InputError } from '../errors.ts';
import { dot, minus, norm, unit, type Triple } from '../geometry/triple.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { findCycles } from './cycles.ts';
import { areaOf, nodeAt, sagOf } from './space.ts';
import type { Shell, SkinFacet } from './surface.ts';

/** By nodes. A straight edge may span many of the mesh's, and has no middle. */
export interface FaceEdge {
  from: number;
  to: number;
  middle?: number;
}

export interface Face {
  /** The whole of a curved face, or the largest facet of a flat one. */
  facet: SkinFacet;
  /** Of a flat face. */
  normal?: Triple;
  /** With the face on their left; the first goes round it. */
  loops: FaceEdge[][];
}

/** A node counts as lying on a plane or a line within `tolerance`. `error` is how far the farthest one does. */
export function shellFaces(
  mesh: Mesh,
  { facets }: Shell,
  tolerance: number,
): { faces: Face[]; error: number } {
  const at = (node: number): Triple => nodeAt(mesh, node);
  const sides = facets.map(({ nodes }, facet) =>
    [0, 1, 2].map((k) => ({ facet, from: nodes[k], to: nodes[(k + 1) % 3], middle: nodes[k + 3] })),
  );
  type Side = (typeof sides)[number][number];
  const pairs = Map.groupBy(sides.flat(), ({ middle }) => middle);
  const across = ({ facet, middle }: Side): number => {
    const pair = pairs.get(middle) as Side[];
    if (pair.length === 2) return pair[0].facet + pair[1].facet - facet;
    const place = at(middle).map((value) => Number(value.toPrecision(6)));
    throw new InputError(
      `The mesh touches itself along the edge at (${place.join(', ')}), which a solid may not. Export it as .stl or .msh.`,
    );
  };
  let error = 0;
  const within = (distances: number[]): boolean => {
    const greatest = distances.reduce((most, distance) => Math.max(most, Math.abs(distance)), 0);
    if (greatest <= tolerance) error = Math.max(error, greatest);
    return greatest <= tolerance;
  };

  const areas = facets.map(({ nodes }) => areaOf(nodes.map(at)));
  const faceOf = new Int32Array(facets.length).fill(-1);
  const groups: { members: number[]; normal?: Triple }[] = [];
  for (const seed of [...facets.keys()].sort((a, b) => norm(areas[b]) - norm(areas[a]))) {
    if (faceOf[seed] >= 0) continue;
    const [origin, normal] = [at(facets[seed].nodes[0]), unit(areas[seed])];
    const liesFlat = (facet: number): boolean =>
      facets[facet].boundary === facets[seed].boundary &&
      dot(areas[facet], normal) > 0 &&
      within(facets[facet].nodes.map((node) => dot(minus(at(node), origin), normal)));
    const [members, flat] = [[seed], liesFlat(seed)];
    faceOf[seed] = groups.length;
    for (const member of flat ? members : []) {
      for (const next of sides[member].map(across)) {
        if (faceOf[next] >= 0 || !liesFlat(next)) continue;
        faceOf[next] = groups.length;
        members.push(next);
      }
    }
    groups.push({ members, normal: flat ? normal : undefined });
  }

  const isBorder = (side: Side): boolean => faceOf[across(side)] !== faceOf[side.facet];
  const edgeOf = ({ from, to, middle }: Side): FaceEdge =>
    within([sagOf(at(from), at(middle), at(to))]) ? { from, to } : { from, to, middle };
  const leaving = Map.groupBy(sides.flat().filter(isBorder), ({ from }) => from);
  /** Only two straight edges meet there, and in line. Rounding is the only play, or a long gentle bend would pass. */
  const isPassed = (vertex: number): boolean => {
    const both = leaving.get(vertex) as Side[];
    return (
      both.length === 2 &&
      both.every((side) => edgeOf(side).middle === undefined) &&
      sagOf(at(both[0].to), at(vertex), at(both[1].to)) <= 1e-5 * tolerance
    );
  };
  const merged = (cycle: Side[]): FaceEdge[] =>
    cycle
      .filter(({ from }) => !isPassed(from))
      .map((side, i, kept) => ({ ...edgeOf(side), to: kept[(i + 1) % kept.length].from }));

  const faces = groups.map(({ members, normal }): Face => {
    const [facet, border] = [facets[members[0]], members.flatMap((member) => sides[member]).filter(isBorder)];
    const enclosed = (cycle: Side[]): number =>
      cycle.reduce(
        (sum, { from, to }) => sum + dot(areaOf([facet.nodes[0], from, to].map(at)), areas[members[0]]),
        0,
      );
    const cycles = findCycles(
      border,
      ({ from }) => from,
      ({ to }) => to,
    );
    return { facet, normal, loops: cycles.sort((a, b) => enclosed(b) - enclosed(a)).map(merged) };
  });
  return { faces, error };
}
