/**
 * Splits at its centre each tetrahedron whose edges all lie on facets. Between walls it would have no velocity to
 * solve for, and the pressure at its tip no equation.
 */
import { elementCount, nodeCount, type Mesh } from '../mesh.ts';
import { EDGE_ENDS, FACE_NODES } from '../tetrahedra.ts';

/** The weights of an element's nodes at its centre, and then halfway from there to each vertex. */
const WEIGHTS = [-1, 0, 1, 2, 3].map((toward) => {
  const shares = [0, 1, 2, 3].map((k) => (toward < 0 ? 1 / 4 : k === toward ? 5 / 8 : 1 / 8));
  const onEdges = [0, 2, 4, 6, 8, 10].map((k) => 4 * shares[EDGE_ENDS[k]] * shares[EDGE_ENDS[k + 1]]);
  return [...shares.map((share) => share * (2 * share - 1)), ...onEdges];
});

export function splitTips(mesh: Mesh): Mesh {
  const onFacet = new Uint8Array(nodeCount(mesh));
  for (const node of mesh.facets) onFacet[node] = 1;
  const nodesOf = (element: number): Int32Array => mesh.elements.subarray(10 * element, 10 * element + 10);
  const isTip = (element: number): boolean => nodesOf(element).every((node) => onFacet[node]);
  const tips = mesh.elementRegion.keys().filter(isTip).toArray().length;
  if (tips === 0) return mesh;

  const renumbered = (node: number): number => (node < mesh.vertexCount ? node : node + tips);
  const nodes = new Float64Array(mesh.nodes.length + 15 * tips);
  mesh.nodes.forEach((value, i) => (nodes[3 * renumbered(Math.floor(i / 3)) + (i % 3)] = value));
  const elementRegion = new Int32Array(elementCount(mesh) + 3 * tips);
  const elements = new Int32Array(10 * elementRegion.length);
  let [centre, spoke, filled] = [mesh.vertexCount, nodeCount(mesh) + tips, 0];
  mesh.elementRegion.forEach((region, element) => {
    const own = Array.from(nodesOf(element), renumbered);
    let parts = [own];
    if (isTip(element)) {
      const added = [centre++, spoke++, spoke++, spoke++, spoke++];
      WEIGHTS.forEach((weights, i) => {
        for (let axis = 0; axis < 3; axis++)
          nodes[3 * added[i] + axis] = weights.reduce(
            (sum, weight, k) => sum + weight * nodes[3 * own[k] + axis],
            0,
          );
      });
      parts = FACE_NODES.map((face) => [
        ...face.map((k) => own[k]).toSpliced(3, 0, added[0]),
        ...face.slice(0, 3).map((k) => added[1 + k]),
      ]);
    }
    for (const part of parts) {
      elements.set(part, 10 * filled);
      elementRegion[filled++] = region;
    }
  });
  const marks = mesh.marks?.map((mark) => ({ ...mark, nodes: mark.nodes.map(renumbered) }));
  const facets = mesh.facets.map(renumbered);
  return { ...mesh, nodes, vertexCount: centre, elements, elementRegion, facets, ...(marks && { marks }) };
}
