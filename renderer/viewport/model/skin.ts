/** The surface of a body: its normals, its sharp edges, and the parts of it that a design has moved. */
import { dot, minus, type Point } from '../bounds.ts';
import { edgeEnds, separate } from './sites.ts';

export interface Skin {
  nodes: Float64Array;
  facets: Int32Array;
  /** At each node of each facet, in that facet. Their length goes with the facet's area. */
  normals: Float64Array;
  /** For each place in `facets`, the next one that holds the same node. They form a ring. */
  next: Int32Array;
}

/** Of the largest angle between facets that still counts as smooth. */
export const smoothCosine = Math.cos((35 * Math.PI) / 180);
/** As a fraction of the body's size. */
const leastDeparture = 1e-3;

/** The derivatives of the six shape functions by s and by t, at each of the six nodes. */
const slopes = [0, 1, 2]
  .map((corner) => [corner, corner])
  .concat(edgeEnds.slice(0, 3))
  .map((ends) => {
    const [r, s, t] = [0, 1, 2].map((corner) => ends.filter((end) => end === corner).length / 2);
    return [
      [1 - 4 * r, 4 * s - 1, 0, 4 * (r - s), 4 * t, -4 * t],
      [1 - 4 * r, 0, 4 * t - 1, -4 * s, 4 * s, 4 * (r - t)],
    ];
  });

export function skinOf(nodes: Float64Array, facets: Int32Array): Skin {
  const normals = new Float64Array(3 * facets.length);
  const next = separate(facets.length);
  const firstPlace = new Int32Array(nodes.length / 3).fill(-1);
  const [u, v] = [new Float64Array(3), new Float64Array(3)];
  facets.forEach((node, place) => {
    const [byS, byT] = slopes[place % 6];
    for (let axis = 0; axis < 3; axis++) {
      u[axis] = v[axis] = 0;
      for (let other = 0; other < 6; other++) {
        const coordinate = nodes[3 * facets[place - (place % 6) + other] + axis];
        u[axis] += byS[other] * coordinate;
        v[axis] += byT[other] * coordinate;
      }
    }
    for (let axis = 0; axis < 3; axis++)
      normals[3 * place + axis] =
        u[(axis + 1) % 3] * v[(axis + 2) % 3] - u[(axis + 2) % 3] * v[(axis + 1) % 3];
    if (firstPlace[node] < 0) firstPlace[node] = place;
    next[place] = next[firstPlace[node]];
    next[firstPlace[node]] = place;
  });
  return { nodes, facets, normals, next };
}

const product = (vectors: Float64Array, a: number, b: number): number =>
  vectors[3 * a] * vectors[3 * b] +
  vectors[3 * a + 1] * vectors[3 * b + 1] +
  vectors[3 * a + 2] * vectors[3 * b + 2];

const isSmooth = ({ normals }: Skin, a: number, b: number): boolean =>
  product(normals, a, b) > smoothCosine * Math.sqrt(product(normals, a, a) * product(normals, b, b));

/** Unit normals at each node of each facet, averaged over the facets that meet it smoothly there. */
export function smoothNormals(skin: Skin): Float64Array {
  const { normals, next } = skin;
  const smooth = normals.slice();
  for (let place = 0; place < next.length; place++) {
    for (let other = next[place]; other !== place; other = next[other]) {
      if (!isSmooth(skin, place, other)) continue;
      for (let axis = 0; axis < 3; axis++) smooth[3 * place + axis] += normals[3 * other + axis];
    }
    const length = Math.sqrt(product(smooth, place, place)) || 1;
    for (let axis = 0; axis < 3; axis++) smooth[3 * place + axis] /= length;
  }
  return smooth;
}

/** The edges that are sharp or lie between boundaries: where the start, end and middle of each are in `facets`. */
export function featureEdges(skin: Skin, facetBoundary?: Int32Array): number[][] {
  const boundaryAt = (place: number): number | undefined => facetBoundary?.[Math.floor(place / 6)];
  const edges: number[][] = [];
  skin.next.forEach((other, place) => {
    // Only one place in a ring is followed by no lesser one.
    if (place % 6 < 3 || other < place) return;
    const paired = other !== place && skin.next[other] === place;
    if (paired && isSmooth(skin, place, other) && boundaryAt(place) === boundaryAt(other)) return;
    edges.push([...edgeEnds[(place % 6) - 3].map((corner) => place - (place % 6) + corner), place]);
  });
  return edges;
}

/** Joins facets that are given by their coordinates alone. */
export function welded(outline: Float64Array): Skin {
  const places = new Map<string, number>();
  const facets = separate(outline.length / 3).map((place) => {
    const key = outline.subarray(3 * place, 3 * place + 3).join();
    if (!places.has(key)) places.set(key, place);
    return places.get(key) as number;
  });
  return skinOf(outline, facets);
}

/**
 * The nodes of the feature edges and of the facets of `start` that have left their place, and not just slid along
 * it. `current` has the coordinates of the same facets now. After a new mesh it has not, and all of them count.
 */
export function departedSkin(
  start: Skin,
  current: Float64Array,
  size: number,
): { edges: Int32Array; facets: Int32Array } {
  const vector = (vectors: Float64Array, place: number): Point => [
    ...vectors.subarray(3 * place, 3 * place + 3),
  ];
  const remeshed = current.length !== start.nodes.length;
  /** The squares of a node's motion along a direction, and across it. */
  function motion(place: number, direction: Point): number[] {
    const step = minus(vector(current, place), vector(start.nodes, place));
    const along = dot(step, direction) ** 2 / dot(direction, direction);
    return [along, dot(step, step) - along];
  }
  const isFar = (square: number): boolean => remeshed || square > (leastDeparture * size) ** 2;
  const edges = featureEdges(start).filter(([from, to, middle]) =>
    isFar(motion(middle, minus(vector(start.nodes, to), vector(start.nodes, from)))[1]),
  );
  const lifted = new Uint8Array(start.facets.length / 6);
  start.facets.forEach((_, place) => {
    if (isFar(motion(place, vector(start.normals, place))[0])) lifted[Math.floor(place / 6)] = 1;
  });
  return {
    edges: Int32Array.from(edges.flat()),
    facets: separate(start.facets.length).filter((place) => lifted[Math.floor(place / 6)]),
  };
}
