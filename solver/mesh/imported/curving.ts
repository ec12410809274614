/** Bends the straight walls of an imported mesh, and the thin elements that lie on them. */
import { cross, dot, minus, norm, plus, scaled, unit, type Triple } from '../../geometry/triple.ts';
import { EDGE_ENDS } from '../tetrahedra.ts';
import { chainBends } from './bends.ts';
import type { Converted } from './convert.ts';
import { ABSENT } from './indexes.ts';
import { retreat, straightJacobian } from './jacobian.ts';
import { eachEdge, widthOf, type Volume } from './numbering.ts';
import { across, chordOf, FLAT, midpointOf, moveNode, positionOf, ZERO, type Nodes } from './space.ts';
import { surfaceBends } from './surface-bends.ts';
import { areaOf, type SurfaceFacet } from './surface.ts';
import { sideNodes } from './topology.ts';

/** An element takes up a bend of this share of its height. A greater one passes through it. */
const ABSORBED = 0.12;
/** The cosine down to which a side counts as parallel to the wall. */
const PARALLEL = 0.7;
/** The share of its straight Jacobian that every element keeps. */
const LEAST_JACOBIAN = 0.2;

/** The two ends and the middle of each edge of a facet. */
const edgesOf = ({ nodes }: SurfaceFacet): (readonly number[])[] =>
  nodes.length === 3 ? [nodes] : [0, 1, 2].map((k) => [nodes[k], nodes[(k + 1) % 3], nodes[3 + k]]);

/** Whether the file itself curves any facet. */
export const isCurved = ({ volume, facets, secondOrder }: Converted): boolean =>
  secondOrder &&
  facets.some((facet) =>
    edgesOf(facet).some(([a, b, middle]) => {
      const chord = chordOf(volume, a, b);
      return norm(across(chordOf(volume, a, middle), unit(chord))) > 10 * FLAT * norm(chord);
    }),
  );

/** By middle node, the offsets that smooth the facets. A node that must stay has an offset of zero. */
export function wallBends({ volume, facets, ridges, sharp }: Converted): Map<number, Triple> {
  if (volume.dimension === 3) return surfaceBends(volume, facets, ridges, sharp);
  const bends = chainBends(
    volume,
    facets.map(({ nodes }) => nodes),
    sharp,
  );
  return new Map(bends.map((bend, facet) => [facets[facet].nodes[2], bend ?? ZERO]));
}

/** The bend of any edge under the quadratic displacement that gives a facet its own bends. */
function bendingField(
  mesh: Nodes,
  facet: SurfaceFacet,
  bends: ReadonlyMap<number, Triple>,
): (chord: Triple) => Triple {
  const [a, b, c] = facet.nodes;
  const [ab, bc = ZERO, ca = ZERO] = facet.nodes
    .slice(mesh.dimension)
    .map((middle) => bends.get(middle) ?? ZERO);
  const [u, v] = [chordOf(mesh, a, b), mesh.dimension === 3 ? chordOf(mesh, a, c) : ([0, 0, 1] as const)];
  const normal = cross(u, v);
  const duals = [cross(v, normal), cross(normal, u)].map((dual) => scaled(dual, 1 / dot(normal, normal)));
  return (chord) => {
    const [s, t] = duals.map((dual) => dot(dual, chord));
    return plus(plus(scaled(ab, s * (s + t)), ca, t * (s + t)), bc, -s * t);
  };
}

/** Carries each facet's bends up the column of elements above it, until one is thick enough to take them. */
function spread({ volume, facets, across: neighbours }: Converted, bends: Map<number, Triple>): void {
  const { dimension, elements, elementRegion } = volume;
  const [width, locals] = [widthOf(dimension), sideNodes(dimension)];
  const planes = new Map(
    facets.flatMap((facet) => facet.nodes.slice(dimension).map((node) => [node, facet])),
  );
  const reached = new Uint8Array(elementRegion.length);
  const queue = facets.flatMap((facet) => {
    const normal = unit(areaOf(volume, facet));
    // A facet whose rim only bends in its plane cuts across the layers.
    const own = facet.nodes.map((node) => bends.get(node) ?? ZERO);
    if (!own.some((bend) => Math.abs(dot(bend, normal)) > PARALLEL * norm(bend))) return [];
    const wall = { field: bendingField(volume, facet, bends), normal };
    return [facet.left, facet.right].flatMap((element) => (element === ABSENT ? [] : [{ element, wall }]));
  });
  for (const { element, wall } of queue) {
    if (reached[element]) continue;
    const own = elements.subarray(width * element, width * (element + 1));
    const sides = locals.map((local) => areaOf(volume, { nodes: local.map((k) => own[k]) }));
    const height = straightJacobian(volume, element) / ((dimension - 1) * Math.max(...sides.map(norm)));
    const middles = own.subarray(dimension + 1);
    if (middles.every((middle) => norm(bends.get(middle) ?? ZERO) <= ABSORBED * height)) continue;
    reached[element] = 1;
    middles.forEach((middle, edge) => {
      if (bends.has(middle)) return;
      const bend = wall.field(chordOf(volume, own[EDGE_ENDS[2 * edge]], own[EDGE_ENDS[2 * edge + 1]]));
      const plane = planes.get(middle);
      bends.set(middle, plane ? across(bend, unit(areaOf(volume, plane))) : bend);
    });
    sides.forEach((side, k) => {
      const beyond = neighbours[locals.length * element + k];
      if (beyond !== ABSENT && Math.abs(dot(unit(side), wall.normal)) > PARALLEL)
        queue.push({ element: Math.floor(beyond / locals.length), wall });
    });
  }
}

/** The mesh with these bends, and how many edges had to bend less. */
export function curveWalls(
  converted: Converted,
  ofWalls: ReadonlyMap<number, Triple>,
): { volume: Volume; limited: number } {
  const straight = converted.volume;
  const bends = new Map(ofWalls);
  spread(converted, bends);
  const volume = { ...straight, nodes: straight.nodes.slice() };
  eachEdge(volume, (a, b, middle) => {
    const bend = bends.get(middle);
    if (bend && norm(bend) > 0) moveNode(volume, middle, plus(midpointOf(volume, a, b), bend));
  });
  const wanted = { ...volume, nodes: volume.nodes.slice() };
  retreat(volume, straight.nodes, LEAST_JACOBIAN);
  const held = (node: number): boolean => norm(minus(positionOf(volume, node), positionOf(wanted, node))) > 0;
  return { volume, limited: [...ofWalls.keys()].filter(held).length };
}

/** Whether some bend is more than a hundredth of its edge, so that the facets show. */
export const isFaceted = ({ volume, facets }: Converted, bends: ReadonlyMap<number, Triple>): boolean =>
  facets.some((facet) =>
    edgesOf(facet).some(
      ([a, b, middle]) => norm(bends.get(middle) ?? ZERO) > 0.01 * norm(chordOf(volume, a, b)),
    ),
  );
