/** Which nodes a prescribed motion holds, and which are left to the springs. */
import { elementCount, nodeCount, type Mesh } from '../mesh.ts';
import { isCurved, shapeQuality } from './flips.ts';

/** A free node on an edge stays in its middle. */
export const [free, still] = [-2, -1];

/** Elements flatter than this are a boundary layer if they reach a wall. */
const layerQuality = 0.4;

/**
 * For each node `free`, `still`, or the position of its mover, given the boundaries and regions of each. Springs know
 * only round and straight triangles, so thin or curved ones go with their wall as a whole.
 */
export function holdersOf(mesh: Mesh, movers: readonly (readonly string[])[]): Int32Array {
  const { nodes, elements, facets } = mesh;
  const holders = new Int32Array(nodeCount(mesh)).fill(free);
  const hold = (node: number, holder: number): void => {
    if (holders[node] < 0 || (holder >= 0 && holder < holders[node])) holders[node] = holder;
  };
  const moverOf = (name: string): number =>
    movers.findIndex((names) => names.length === 0 || names.includes(name));
  facets.forEach((node, i) => hold(node, moverOf(mesh.boundaries[mesh.facetBoundary[Math.floor(i / 3)]])));

  const all = Array.from({ length: elementCount(mesh) }, (_, element) => element);
  const nodesOf = (element: number): Int32Array => elements.subarray(6 * element, 6 * element + 6);
  const bent = (element: number): boolean =>
    [0, 1, 2].some((edge) => holders[nodesOf(element)[3 + edge]] === free && isCurved(mesh, element, edge));
  const thin = (element: number): boolean => {
    const [a, b, c] = nodesOf(element);
    return shapeQuality(nodes, a, b, c) < layerQuality;
  };
  let layers = all.filter(
    (element) => thin(element) || [0, 1, 2].some((edge) => isCurved(mesh, element, edge)),
  );

  const regionMovers = mesh.regions.map(moverOf);
  for (const element of all) {
    const mover = regionMovers[mesh.elementRegion[element]];
    if (mover >= 0) for (const node of nodesOf(element)) hold(node, mover);
  }
  for (let count = Infinity; layers.length < count;) {
    count = layers.length;
    layers = layers.filter((element) => {
      const [holder, ...others] = new Set(
        nodesOf(element)
          .filter((node) => holders[node] !== free)
          .map((node) => holders[node]),
      );
      if (holder === undefined || others.length > 0) return true;
      for (const node of nodesOf(element)) hold(node, holder);
      return false;
    });
  }
  for (const element of layers.filter(bent)) for (const node of nodesOf(element)) hold(node, still);
  return holders;
}
