/** Finds again the plane mesh that a body was swept from. A stored mesh does not carry it. */
import type { Point } from '../geometry/point.ts';
import { elementCount, nodeCount, type Mesh } from './mesh.ts';
import type { Sweep } from './sweep.ts';
import { FACE_NODES } from './tetrahedra.ts';

/** The point of the section that sweeps through a point of space. */
export const sectionPoint = ({ kind }: Sweep, [x, y, z]: ArrayLike<number> & Iterable<number>): Point => [
  x,
  kind === 'extrude' ? y : Math.hypot(y, z),
];

/** The face of the body in the x-y plane. Its edges on the axis of a revolution are facets with no curve. */
export function sectionOf(body: Mesh, { kind }: Sweep): Mesh {
  const { nodes } = body;
  const ahead = (node: number): boolean => nodes[3 * node + 2] > 0;
  const inPlane = (node: number): boolean =>
    nodes[3 * node + 2] === 0 && (kind === 'extrude' || nodes[3 * node + 1] >= 0);
  const onAxis = (node: number): boolean => kind === 'revolve' && nodes[3 * node + 1] === 0;

  const [elements, elementRegion]: number[][] = [[], []];
  const [facets, facetParameter, facetBoundary, facetCurve]: number[][] = [[], [], [], []];
  for (let element = 0; element < elementCount(body); element++) {
    const vertices = body.elements.subarray(10 * element, 10 * element + 4);
    const apex = vertices.findIndex(ahead);
    if (apex < 0 || !vertices.every((vertex, k) => k === apex || inPlane(vertex))) continue;
    const triangle = FACE_NODES[apex].map((local) => body.elements[10 * element + local]);
    elements.push(...triangle);
    elementRegion.push(body.elementRegion[element]);
    for (let k = 0; k < 3; k++) {
      const edge = [triangle[k], triangle[(k + 1) % 3], triangle[3 + k]];
      if (!edge.every(onAxis)) continue;
      facets.push(...edge);
      facetParameter.push(0, 0, 0);
      facetBoundary.push(-1);
      facetCurve.push(-1);
    }
  }
  body.facetCurve.forEach((curve, facet) => {
    const apex = body.facets.subarray(6 * facet, 6 * facet + 3).findIndex(ahead);
    const slots = [(apex + 2) % 3, (apex + 1) % 3, 3 + ((apex + 1) % 3)].map((local) => 6 * facet + local);
    if (curve < 0 || apex < 0 || !slots.every((slot) => inPlane(body.facets[slot]))) return;
    facets.push(...slots.map((slot) => body.facets[slot]));
    facetParameter.push(...slots.map((slot) => body.facetParameter[slot]));
    facetBoundary.push(body.facetBoundary[facet]);
    facetCurve.push(curve);
  });

  const used = Int32Array.from(new Set(elements)).sort();
  const numbers = new Int32Array(nodeCount(body));
  used.forEach((node, number) => (numbers[node] = number));
  return {
    dimension: 2,
    nodes: new Float64Array(2 * used.length).map((_, row) => nodes[3 * used[row >> 1] + (row & 1)]),
    vertexCount: used.filter((node) => node < body.vertexCount).length,
    elements: Int32Array.from(elements, (node) => numbers[node]),
    elementRegion: Int32Array.from(elementRegion),
    regions: body.regions,
    facets: Int32Array.from(facets, (node) => numbers[node]),
    facetBoundary: Int32Array.from(facetBoundary),
    boundaries: body.boundaries,
    facetCurve: Int32Array.from(facetCurve),
    facetParameter: Float64Array.from(facetParameter),
  };
}

/** For each node of the body, the node of its section that it was swept from. Either sweep keeps x exactly. */
export function sectionNodes(body: Mesh, section: Mesh, sweep: Sweep): Int32Array {
  const byX = Map.groupBy(new Int32Array(nodeCount(section)).keys(), (node) => section.nodes[2 * node]);
  return new Int32Array(nodeCount(body)).map((_, node) => {
    const [x, y] = sectionPoint(sweep, body.nodes.subarray(3 * node, 3 * node + 3));
    const miss = (own: number): number => Math.abs(section.nodes[2 * own + 1] - y);
    return (byX.get(x) ?? []).reduce((best, each) => (miss(each) < miss(best) ? each : best));
  });
}
