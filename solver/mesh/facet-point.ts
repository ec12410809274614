/** Points on the facets of a mesh. */
import { nodesPerFacet, type Mesh } from './mesh.ts';
import { nearestOnFace } from './nearest-on-face.ts';

export interface FacetPoint {
  readonly facet: number;
  /** Barycentric coordinates, one for each vertex. */
  readonly shares: readonly number[];
}

/** The quadratic through an edge's start, end and middle, at t from 0 to 1. */
const along = ([start, end, middle]: Iterable<number>, t: number): number =>
  (1 - t) * (1 - 2 * t) * start + t * (2 * t - 1) * end + 4 * t * (1 - t) * middle;

/** The shares of an edge's ends at which a function of t with one minimum is least. */
function minimize(measure: (t: number) => number): number[] {
  let [low, high] = [0, 1];
  while (high - low > 1e-14) {
    const [left, right] = [(2 * low + high) / 3, (low + 2 * high) / 3];
    if (measure(left) < measure(right)) high = right;
    else low = left;
  }
  return [1 - low, low];
}

const fractionsOf = (mesh: Mesh, facet: number): Float64Array =>
  mesh.facetParameter.subarray(3 * facet, 3 * facet + 3);

/** In a plane mesh. */
export const positionOf = ({ facets, nodes }: Mesh, { facet, shares }: FacetPoint): number[] =>
  [0, 1].map((k) =>
    along(
      [0, 1, 2].map((local) => nodes[2 * facets[3 * facet + local] + k]),
      shares[1],
    ),
  );

/** In a plane mesh: the fraction along the facet's curve. */
export const fractionOf = (mesh: Mesh, { facet, shares }: FacetPoint): number =>
  along(fractionsOf(mesh, facet), shares[1]);

/** In a plane mesh: the point at a fraction of a curve. */
export function facetAt(mesh: Mesh, curve: number, fraction: number): FacetPoint {
  const overshoot = (facet: number): number => {
    const [start, end] = fractionsOf(mesh, facet);
    return mesh.facetCurve[facet] === curve
      ? Math.abs(2 * fraction - start - end) - Math.abs(end - start)
      : Infinity;
  };
  const facet = mesh.facetCurve
    .keys()
    .reduce((best, each) => (overshoot(each) < overshoot(best) ? each : best));
  return { facet, shares: minimize((t) => Math.abs(along(fractionsOf(mesh, facet), t) - fraction)) };
}

/** The nearest point on any facet, if it is within `tolerance` times that facet's size. Of equals, the first. */
export function facetNear(mesh: Mesh, point: readonly number[], tolerance: number): FacetPoint | undefined {
  const { dimension, nodes } = mesh;
  if (dimension === 1) {
    const facet = mesh.facets.findIndex((node) => nodes[node] === point[0]);
    return facet < 0 ? undefined : { facet, shares: [1] };
  }
  const width = nodesPerFacet(mesh);
  const from = (node: number, other: ArrayLike<number>): number =>
    Math.sqrt(point.reduce((sum, _, k) => sum + (nodes[dimension * node + k] - other[k]) ** 2, 0));
  let best: FacetPoint | undefined;
  let least = Infinity;
  for (let facet = 0; facet < mesh.facetCurve.length; facet++) {
    const own = mesh.facets.subarray(width * facet, width * (facet + 1));
    const first = nodes.subarray(dimension * own[0]);
    const size = own.reduce((most, node) => Math.max(most, from(node, first)), 0);
    if (from(own[0], point) > 2 * size) continue;
    const miss = (t: number): number =>
      Math.hypot(...positionOf(mesh, { facet, shares: [1 - t, t] }).map((x, k) => x - point[k]));
    const onEdge = (shares: number[]): { shares: number[]; distance: number } => ({
      shares,
      distance: miss(shares[1]),
    });
    const { shares, distance } = dimension === 3 ? nearestOnFace(nodes, own, point) : onEdge(minimize(miss));
    if (distance <= tolerance * size && distance < least - 1e-9 * size)
      [best, least] = [{ facet, shares }, distance];
  }
  return best;
}
