/** The skin of a mesh of quadratic tetrahedra. */
import { cross, dot, minus, norm, type Triple } from '../geometry/triple.ts';
import { total } from '../mesh/cost.ts';
import { elementCount, nodeCount, type Mesh } from '../mesh/mesh.ts';
import { facePartners, outerFaces } from '../mesh/tetrahedra.ts';
import { gaussRule } from './parabolas.ts';
import { areaOf, combine, nodeAt } from './space.ts';

export interface SkinFacet {
  /** Vertices counter-clockwise from outside, then the middles of edges 01, 12 and 20. */
  nodes: number[];
  boundary?: string;
}

/** A closed, connected part of the skin. */
export interface Shell {
  facets: SkinFacet[];
  /** Negative for a cavity. */
  volume: number;
}

/** The shell round a connected part of the mesh, then those of its cavities. */
export type Body = Shell[];

export const turnedOver = (nodes: ArrayLike<number>): number[] => [0, 2, 1, 5, 4, 3].map((i) => nodes[i]);

export const insideOut = ({ facets, volume }: Shell): Shell => ({
  facets: facets.map((facet) => ({ ...facet, nodes: turnedOver(facet.nodes) })),
  volume: -volume,
});

/** Sets that merge, each known by one member. */
function disjointSets(count: number): { root(member: number): number; merge(a: number, b: number): void } {
  const parents = new Int32Array(count).map((_, i) => i);
  const root = (member: number): number => {
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  };
  return { root, merge: (a, b) => void (parents[root(a)] = root(b)) };
}

/** At a place in a quadratic triangle. The normal's length is the ratio of areas to the reference triangle's. */
export function facetFrame(points: Triple[], [u, v]: number[]): { point: Triple; normal: Triple } {
  const w = 1 - u - v;
  const byU = combine(points, [1 - 4 * w, 4 * u - 1, 0, 4 * (w - u), 4 * v, -4 * v]);
  const byV = combine(points, [1 - 4 * w, 0, 4 * v - 1, -4 * u, 4 * u, 4 * (w - v)]);
  const shapes = [w * (2 * w - 1), u * (2 * u - 1), v * (2 * v - 1), 4 * w * u, 4 * u * v, 4 * v * w];
  return { point: combine(points, shapes), normal: cross(byU, byV) };
}

/** Of the cone from the origin to a quadratic triangle: a third of the integral of x . n, of the fourth degree. */
function coneVolume(points: Triple[]): number {
  let sum = 0;
  for (const { at: u, weight } of gaussRule) {
    for (const inner of gaussRule) {
      const { point, normal } = facetFrame(points, [u, (1 - u) * inner.at]);
      sum += weight * inner.weight * (1 - u) * dot(point, normal);
    }
  }
  return sum / 3;
}

/** Regions that touch are one body. */
export function bodiesOf(mesh: Mesh): Body[] {
  const count = nodeCount(mesh);
  /** Any two of its edges fix a face. */
  const keyOf = (a: number, b: number, c: number): number => Math.min(a, b, c) * count + Math.max(a, b, c);
  const parts = disjointSets(elementCount(mesh));
  facePartners(mesh).forEach((partner, face) => partner > face && parts.merge(face >> 2, partner >> 2));
  const names = new Map<number, string>();
  mesh.facetBoundary.forEach((boundary, facet) => {
    const [a, b, c] = mesh.facets.subarray(6 * facet + 3);
    names.set(keyOf(a, b, c), mesh.boundaries[boundary]);
  });

  const shellOf = (facets: SkinFacet[]): Shell => {
    const origin = nodeAt(mesh, facets[0].nodes[0]);
    const cones = facets.map(({ nodes }) =>
      coneVolume(nodes.map((node) => minus(nodeAt(mesh, node), origin))),
    );
    return { facets, volume: total(cones) };
  };
  const outer = outerFaces(mesh);
  return [...Map.groupBy(outer.faces.keys(), (i) => parts.root(outer.faces[i] >> 2)).values()].map((own) => {
    const facets = own.map((i): SkinFacet => {
      const nodes = turnedOver(outer.nodes.subarray(6 * i));
      return { nodes, boundary: names.get(keyOf(nodes[3], nodes[4], nodes[5])) };
    });
    const shells = disjointSets(facets.length);
    const firstAt = new Map<number, number>();
    facets.forEach(({ nodes }, facet) => {
      for (const middle of nodes.slice(3)) {
        shells.merge(facet, firstAt.get(middle) ?? facet);
        firstAt.set(middle, facet);
      }
    });
    return [...Map.groupBy(facets, (_, facet) => shells.root(facet)).values()]
      .map(shellOf)
      .sort((a, b) => b.volume - a.volume);
  });
}

export const volumeOf = (bodies: Body[]): number => total(bodies.flat().map(({ volume }) => volume));

/** The six nodes of every facet. */
export const skinPoints = (mesh: Mesh, bodies: Body[]): Triple[][] =>
  bodies.flat().flatMap(({ facets }) => facets.map(({ nodes }) => nodes.map((node) => nodeAt(mesh, node))));

/** The volume over the surface. A skin that is off by some share of this changes the volume by that share at most. */
export const meanDepth = (mesh: Mesh, bodies: Body[]): number =>
  (2 * volumeOf(bodies)) / total(skinPoints(mesh, bodies).map((points) => norm(areaOf(points))));
