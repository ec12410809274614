/** Edge flips in a mesh of triangles. They keep the counts and numbers of nodes, elements and facets. */
import { elementCount, nodeCount, type Mesh } from '../mesh.ts';

/** Two straight triangles that exchanged their diagonal. */
export interface Flip {
  readonly elements: readonly number[];
  /** The six nodes of each. The node on the diagonal is the fourth. */
  readonly after: readonly (readonly number[])[];
  readonly before: readonly (readonly number[])[];
}

/** A flip blurs the solution a little, so it must gain at least this much quality. */
const leastGain = 0.02;

/** Twice the signed area. */
export const turn = (nodes: ArrayLike<number>, a: number, b: number, c: number): number =>
  (nodes[2 * b] - nodes[2 * a]) * (nodes[2 * c + 1] - nodes[2 * a + 1]) -
  (nodes[2 * b + 1] - nodes[2 * a + 1]) * (nodes[2 * c] - nodes[2 * a]);

export const squaredLength = (nodes: Float64Array, a: number, b: number): number =>
  (nodes[2 * b] - nodes[2 * a]) ** 2 + (nodes[2 * b + 1] - nodes[2 * a + 1]) ** 2;

/** The mean ratio: 1 if equilateral, 0 if flat, and negative if inverted. */
export const shapeQuality = (nodes: Float64Array, a: number, b: number, c: number): number =>
  (2 * Math.sqrt(3) * turn(nodes, a, b, c)) /
  (squaredLength(nodes, a, b) + squaredLength(nodes, b, c) + squaredLength(nodes, c, a));

/** Whether the node on an element's edge lies off its middle by more than rounding. */
export function isCurved({ nodes, elements }: Mesh, element: number, edge: number): boolean {
  const [a, b, middle] = [edge, (edge + 1) % 3, edge + 3].map((k) => 2 * elements[6 * element + k]);
  const size = Math.abs(nodes[a]) + Math.abs(nodes[a + 1]) + Math.abs(nodes[b]) + Math.abs(nodes[b + 1]);
  return [0, 1].some((k) => Math.abs(2 * nodes[middle + k] - nodes[a + k] - nodes[b + k]) > 1e-14 * size);
}

/**
 * Flips the edges of triangles whose quality is below `threshold`, for as long as that improves the worse of a pair.
 * Edges whose middle node is `kept`, facets, borders of regions and the edges of curved elements stay.
 */
export function flipEdges(
  given: Mesh,
  threshold: number,
  kept: (node: number) => boolean,
): { mesh: Mesh; flips: Flip[] } {
  const mesh = { ...given, nodes: given.nodes.slice(), elements: given.elements.slice() };
  const { nodes, elements, elementRegion } = mesh;
  const onFacet = new Uint8Array(nodeCount(mesh));
  for (const node of mesh.facets) onFacet[node] = 1;
  // The sum of the elements at an edge gives either from the other.
  const pairs = new Int32Array(nodeCount(mesh));
  elements.forEach((node, i) => (pairs[node] += Math.floor(i / 6)));
  const nodesOf = (element: number): number[] => [...elements.subarray(6 * element, 6 * element + 6)];
  const qualityOf = ([a, b, c]: readonly number[]): number => shapeQuality(nodes, a, b, c);
  const straight = (element: number): boolean => ![0, 1, 2].some((edge) => isCurved(mesh, element, edge));

  const across = (element: number, middle: number): Flip | undefined => {
    const other = pairs[middle] - element;
    if (onFacet[middle] || kept(middle) || elementRegion[other] !== elementRegion[element]) return undefined;
    if (![element, other].every(straight)) return undefined;
    const before = [element, other].map(nodesOf);
    const [[a, b, c, , bc, ca], [, , d, , ad, db]] = before.map((own) => {
      const first = own.indexOf(middle) - 3;
      return own.map((_, k) => own[k - (k % 3) + ((k + first) % 3)]);
    });
    // A triangle with two sides on walls would leave the pressure at its tip undetermined.
    if ((onFacet[ca] && onFacet[ad]) || (onFacet[db] && onFacet[bc])) return undefined;
    const after = [
      [d, c, a, middle, ca, ad],
      [c, d, b, middle, db, bc],
    ];
    return { elements: [element, other], before, after };
  };
  const worse = (triangles: Flip['after']): number => Math.min(...triangles.map(qualityOf));

  const flips: Flip[] = [];
  const pending = Array.from({ length: elementCount(mesh) }, (_, element) => element);
  for (const element of pending) {
    const at = 6 * element;
    if (shapeQuality(nodes, elements[at], elements[at + 1], elements[at + 2]) >= threshold) continue;
    const [flip] = nodesOf(element)
      .slice(3)
      .flatMap((middle) => across(element, middle) ?? [])
      .filter(({ before, after }) => worse(after) > Math.max(0, worse(before)) + leastGain)
      .sort((one, other) => worse(other.after) - worse(one.after));
    if (!flip) continue;
    flip.elements.forEach((own, k) => {
      for (const node of flip.before[k]) pairs[node] -= own;
      for (const node of flip.after[k]) pairs[node] += own;
      elements.set(flip.after[k], 6 * own);
    });
    flip.elements.forEach((own, k) => {
      for (const middle of flip.after[k].slice(3)) if (!onFacet[middle]) pending.push(pairs[middle] - own);
    });
    const [[d, c, , middle]] = flip.after;
    for (const k of [0, 1]) nodes[2 * middle + k] = (nodes[2 * c + k] + nodes[2 * d + k]) / 2;
    flips.push(flip);
  }
  return { mesh, flips };
}
