/** Turns a triangulation into a mesh of quadratic elements that follow the curves. */
import { NONE, type Outline } from '../geometry/outline.ts';
import { distance } from '../geometry/point.ts';
import type { BoundaryEdge } from './boundary-edges.ts';
import { hilbertOrder } from './hilbert.ts';
import type { Mesh } from './mesh.ts';
import { scaledJacobian } from './quality.ts';
import { FRAME, nextEdge, triangleOf, type Triangulation } from './triangulation.ts';

/** Below this scaled Jacobian, other places along the curve are tried for a middle node. */
const POOR_JACOBIAN = 0.2;
const OTHER_MIDDLES = [0.5, 0.54, 0.46, 0.58, 0.42, 0.62, 0.38];
const LEAST_JACOBIAN = 0.02;

function orderedTriangles({ triangleCount, region, origin, x, y }: Triangulation): Int32Array {
  const inside = new Int32Array(triangleCount);
  const centres = new Float64Array(2 * triangleCount);
  let count = 0;
  for (let triangle = 0; triangle < triangleCount; triangle++) {
    if (region[triangle] < 0) continue;
    const edge = 3 * triangle;
    centres[2 * count] = x[origin[edge]] + x[origin[edge + 1]] + x[origin[edge + 2]];
    centres[2 * count + 1] = y[origin[edge]] + y[origin[edge + 1]] + y[origin[edge + 2]];
    inside[count++] = triangle;
  }
  const order = hilbertOrder(centres.subarray(0, 2 * count));
  for (let i = 0; i < count; i++) order[i] = inside[order[i]];
  return order;
}

/** Numbers nodes as the elements first use them. `slots` gives each half-edge's first node as a place in `elements`. */
function straightElements(
  triangulation: Triangulation,
  edgeCount: number,
): Pick<Mesh, 'nodes' | 'vertexCount' | 'elements' | 'elementRegion'> & { slots: Int32Array } {
  const { origin, twin, x, y, region } = triangulation;
  const triangles = orderedTriangles(triangulation);
  const vertexCount = triangulation.vertexCount - FRAME;
  const nodes = new Float64Array(2 * vertexCount + 3 * triangles.length + edgeCount);
  const elements = new Int32Array(6 * triangles.length);
  const elementRegion = new Int32Array(triangles.length);
  const numbers = new Int32Array(triangulation.vertexCount).fill(-1);
  const slots = new Int32Array(3 * triangulation.triangleCount).fill(-1);
  let nextVertex = 0;
  let nextMiddle = vertexCount;
  for (let corner = 0; corner < 3 * triangles.length; corner++) {
    const element = triangleOf(corner);
    const edge = 3 * triangles[element] + (corner % 3);
    const slot = (slots[edge] = corner + 3 * element);
    const from = origin[edge];
    const to = origin[nextEdge(edge)];
    elementRegion[element] = region[triangles[element]];
    if (numbers[from] < 0) {
      nodes[2 * nextVertex] = x[from];
      nodes[2 * nextVertex + 1] = y[from];
      numbers[from] = nextVertex++;
    }
    elements[slot] = numbers[from];
    if (slots[twin[edge]] >= 0) elements[slot + 3] = elements[slots[twin[edge]] + 3];
    else {
      nodes[2 * nextMiddle] = (x[from] + x[to]) / 2;
      nodes[2 * nextMiddle + 1] = (y[from] + y[to]) / 2;
      elements[slot + 3] = nextMiddle++;
    }
  }
  return { nodes: nodes.subarray(0, 2 * nextMiddle), vertexCount, elements, elementRegion, slots };
}

/** The fraction that divides an edge at `share` of its length, which differs from that of s on a deformed piece. */
export function fractionAt(
  { piece, from, to }: Pick<BoundaryEdge, 'piece' | 'from' | 'to'>,
  share: number,
): number {
  const guess = from + share * (to - from);
  if (piece.straight) return guess;
  const point = piece.point(guess);
  const [before, after] = [distance(piece.point(from), point), distance(point, piece.point(to))];
  return guess + (share - before / (before + after)) * (to - from);
}

/** The mesh is usable only if no edges are `tangled`: those bend too much for their elements. */
export function quadraticMesh(
  outline: Outline,
  triangulation: Triangulation,
  edges: readonly BoundaryEdge[],
): { mesh: Mesh; tangled: BoundaryEdge[] } {
  const { slots, ...volume } = straightElements(triangulation, edges.length);
  const { nodes, elements } = volume;
  const facets = new Int32Array(3 * edges.length);
  const facetParameter = new Float64Array(3 * edges.length);
  const placeMiddle = (facet: number, share: number): void => {
    const s = (facetParameter[3 * facet + 2] = fractionAt(edges[facet], share));
    nodes.set(edges[facet].piece.point(s), 2 * facets[3 * facet + 2]);
  };
  const neighbours = edges.map(({ piece, start, end, from, to }, facet) => {
    const forward = triangulation.edgeBetween(FRAME + start, FRAME + end);
    const beside = [slots[forward], slots[triangulation.twin[forward]]].filter((slot) => slot >= 0);
    const [slot] = beside;
    facets.set([elements[slot], elements[nextEdge(slot)], elements[slot + 3]], 3 * facet);
    facetParameter.set(piece.left === NONE ? [to, from] : [from, to], 3 * facet);
    placeMiddle(facet, 0.5);
    return beside.map((place) => Math.floor(place / 6));
  });

  // In a cusp the Jacobian vanishes at the tip. A middle node farther along the curve opens the angle there.
  const validity = (facet: number): number =>
    Math.min(...neighbours[facet].map((element) => scaledJacobian(nodes, elements, element)));
  const curved = edges.flatMap(({ piece }, facet) => (piece.straight ? [] : [facet]));
  for (const facet of curved) {
    if (validity(facet) >= POOR_JACOBIAN) continue;
    const outcomes = OTHER_MIDDLES.map((share) => {
      placeMiddle(facet, share);
      return Math.min(POOR_JACOBIAN, validity(facet));
    });
    placeMiddle(facet, OTHER_MIDDLES[outcomes.indexOf(Math.max(...outcomes))] ?? 0.5);
  }
  const mesh: Mesh = {
    dimension: 2,
    ...volume,
    nodes: nodes.slice(),
    regions: outline.regions,
    facets,
    facetBoundary: Int32Array.from(edges, ({ piece }) => piece.boundary),
    boundaries: outline.boundaries,
    facetCurve: Int32Array.from(edges, ({ piece }) => piece.curve),
    facetParameter,
  };
  return {
    mesh,
    tangled: curved.filter((facet) => !(validity(facet) > LEAST_JACOBIAN)).map((facet) => edges[facet]),
  };
}
