/** Local refinement by red, green and blue splits with the longest edge first (Carstensen, 2004). */
import { distance, plus, type Point } from '../geometry/point.ts';
import { MOST_ELEMENTS, tooManyElements } from './cost.ts';
import { Draft } from './draft.ts';
import { elementCount, nodeCount, type Mesh } from './mesh.ts';

/** An element is a needle if its shortest edge is less than this share of the next. */
const NEEDLE = 0.5;

/** xi and eta of an element's nodes. */
const REFERENCE: readonly Point[] = [
  [0, 0],
  [1, 0],
  [0, 1],
  [0.5, 0],
  [0.5, 0.5],
  [0, 0.5],
];

const nodeAt = ({ nodes }: Mesh, node: number): Point => [nodes[2 * node], nodes[2 * node + 1]];

/** Edge k runs from vertex k to the next, and has node 3 + k. */
function edgeLengths(mesh: Mesh, element: number): number[] {
  const corners = [0, 1, 2].map((k) => nodeAt(mesh, mesh.elements[6 * element + k]));
  return corners.map((corner, k) => distance(corner, corners[(k + 1) % 3]));
}

/**
 * The edges that must be split if any is. The longest keeps the angles from shrinking. A needle has both its long
 * edges split, since one alone would leave an angle near 180 degrees; so a split runs right across a stack of layers.
 */
function leadingEdges(lengths: readonly number[]): number[] {
  const [longest, next, shortest] = [0, 1, 2].sort((a, b) => lengths[b] - lengths[a]);
  return lengths[shortest] < NEEDLE * lengths[next] ? [longest, next] : [longest];
}

/** For each node, whether it is the middle of an edge to split. */
function edgesToSplit(mesh: Mesh, marked: Iterable<number>): Uint8Array {
  const { elements } = mesh;
  const sharers = new Int32Array(2 * nodeCount(mesh)).fill(-1);
  elements.forEach((node, slot) => {
    if (slot % 6 >= 3) sharers[2 * node + (sharers[2 * node] < 0 ? 0 : 1)] = Math.floor(slot / 6);
  });
  const split = new Uint8Array(nodeCount(mesh));
  const pending: number[] = [];
  const mark = (element: number, edges: readonly number[]): void => {
    for (const edge of edges) {
      const node = elements[6 * element + 3 + edge];
      if (!split[node]) pending.push(sharers[2 * node], sharers[2 * node + 1]);
      split[node] = 1;
    }
  };
  for (const element of marked) {
    if (mesh.elementRegion[element] === undefined) throw new RangeError(`There is no element ${element}`);
    mark(element, [0, 1, 2]);
  }
  for (const element of pending) if (element >= 0) mark(element, leadingEdges(edgeLengths(mesh, element)));
  return split;
}

/** The children of an element, each as three of its six nodes. */
function children(mesh: Mesh, element: number, split: Uint8Array): number[][] {
  const cut = [0, 1, 2].filter((edge) => split[mesh.elements[6 * element + 3 + edge]]);
  if (cut.length === 0) return [[0, 1, 2]];
  // Named so that ab is the one edge that is split, or the one that is not.
  const first = cut.length === 2 ? 3 - cut[0] - cut[1] : cut[0];
  const [a, b, c] = [0, 1, 2].map((k) => (first + k) % 3);
  const [ab, bc, ca] = [3 + a, 3 + b, 3 + c];
  if (cut.length === 1)
    return [
      [a, ab, c],
      [ab, b, c],
    ];
  if (cut.length === 3)
    return [
      [a, ab, ca],
      [ab, b, bc],
      [ca, bc, c],
      [ab, bc, ca],
    ];
  const lengths = edgeLengths(mesh, element);
  // The shorter diagonal of the trapezoid goes to the middle of the longer edge.
  return lengths[b] > lengths[c]
    ? [
        [ca, bc, c],
        [a, b, bc],
        [a, bc, ca],
      ]
    : [
        [ca, bc, c],
        [a, b, ca],
        [b, bc, ca],
      ];
}

/** The image of the point halfway between two of an element's nodes. It is summed from vertex 0, to lose no digits. */
function imageBetween(points: readonly Point[], from: number, to: number): Point {
  const [xi, eta] = [0, 1].map((axis) => (REFERENCE[from][axis] + REFERENCE[to][axis]) / 2);
  const rest = 1 - xi - eta;
  const weights = [0, xi * (2 * xi - 1), eta * (2 * eta - 1), 4 * rest * xi, 4 * xi * eta, 4 * eta * rest];
  const [origin] = points;
  return plus(
    origin,
    points.reduce((sum, point, i) => plus(sum, plus(point, origin, -1), weights[i]), [0, 0]),
  );
}

function carryFacets(mesh: Mesh, split: Uint8Array, draft: Draft): void {
  mesh.facetCurve.forEach((curve, facet) => {
    const boundary = mesh.facetBoundary[facet];
    const [start, end, middle] = mesh.facets.subarray(3 * facet, 3 * facet + 3);
    const [from, to, half] = mesh.facetParameter.subarray(3 * facet, 3 * facet + 3);
    if (!split[middle]) {
      draft.addFacet({ start, end, boundary, curve, parameters: [from, to, half] });
      return;
    }
    const quarter = (near: number, far: number): number => (3 * near + 6 * half - far) / 8;
    draft.addFacet({ start, end: middle, boundary, curve, parameters: [from, half, quarter(from, to)] });
    draft.addFacet({ start: middle, end, boundary, curve, parameters: [half, to, quarter(to, from)] });
  });
}

/**
 * Splits the `marked` triangles in four, and as many others as keep the mesh conforming. Children keep their
 * parent's quadratic map, so they are valid and cover the very same domain. Elements and nodes are numbered afresh.
 */
export function refineElements(mesh: Mesh, marked: Iterable<number>): Mesh {
  const split = edgesToSplit(mesh, marked);
  const count = mesh.elements.reduce((sum, node) => sum + split[node], elementCount(mesh));
  if (count > MOST_ELEMENTS) throw tooManyElements(count, 'Refine less.', ['mesh']);
  const draft = new Draft(mesh.nodes);
  mesh.elementRegion.forEach((region, element) => {
    const nodes = [...mesh.elements.subarray(6 * element, 6 * element + 6)];
    const points = nodes.map((node) => nodeAt(mesh, node));
    for (let k = 0; k < 3; k++) draft.setMiddle(nodes[k], nodes[(k + 1) % 3], nodes[3 + k]);
    for (const child of children(mesh, element, split)) {
      child.forEach((from, k) => {
        const to = child[(k + 1) % 3];
        draft.middle(nodes[from], nodes[to], () => imageBetween(points, from, to));
      });
      draft.addTriangle(nodes[child[0]], nodes[child[1]], nodes[child[2]], region);
    }
  });
  carryFacets(mesh, split, draft);
  return draft.finish(mesh);
}
