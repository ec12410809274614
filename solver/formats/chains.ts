/** The curves of a planar design as rows of points: from its exact outline, or from its mesh's facets. */
import { NONE, type Outline } from '../geometry/outline.ts';
import type { Point } from '../geometry/point.ts';
import type { Mesh } from '../mesh/mesh.ts';

/** An unbroken stretch of one curve, in the direction it was written. */
export interface Chain {
  /** Absent on a curve with no name. */
  boundary?: string;
  /** Vertices and the middle nodes between them, in turn. A closed chain ends on its first point. */
  points: Point[];
  /** How thick the design is on its left and on its right; 0 where there is nothing. */
  depths: readonly [number, number];
  /** Positions in `points` at which other curves, or the sides of a polyline, meet it. */
  joints?: ReadonlySet<number>;
  /** True if the points lie densely on a curve that is smooth between its joints. Else they are a mesh's facets. */
  exact?: boolean;
}

/** By the name of a region. */
export type DepthOf = (region: string) => number;

export const pointKey = (point: Point): string => point.join();

/** Start, middle and end along the curve. Comparing in a cycle is right across a closed curve's seam too. */
function nodesAlongCurve({ facets, facetParameter }: Mesh, facet: number): number[] {
  const [start, end, middle] = facetParameter.subarray(3 * facet);
  const rises = Number(start < middle) + Number(middle < end) + Number(end < start);
  return (rises >= 2 ? [0, 2, 1] : [1, 2, 0]).map((position) => facets[3 * facet + position]);
}

/** A piece of an outline, or a facet. */
type Link = Pick<Chain, 'boundary' | 'points' | 'depths'> & { curve: number };

/** The links of each curve follow one another. `isJoint` judges the place where two of them meet. */
function joinLinks(links: Link[], isJoint: (point: Point) => boolean): Chain[] {
  const chains: (Link & { joints: Set<number> })[] = [];
  for (const link of links) {
    const last = chains.at(-1);
    const [start, ...rest] = link.points;
    const alike =
      last?.curve === link.curve &&
      last.boundary === link.boundary &&
      last.depths.join() === link.depths.join();
    // A curve has gaps where it runs between two holes.
    if (alike && pointKey(last.points[last.points.length - 1]) === pointKey(start)) {
      if (isJoint(start)) last.joints.add(last.points.length - 1);
      for (const point of rest) last.points.push(point);
    } else chains.push({ ...link, joints: new Set() });
  }
  return chains;
}

export function chainFacets(mesh: Mesh, depthOf: DepthOf = () => 1): Chain[] {
  const { nodes, elements, facetCurve, facetParameter } = mesh;
  const pointAt = (node: number): Point => [nodes[2 * node], nodes[2 * node + 1]];
  const onFacets = new Set(mesh.facets);
  const depthLeftOf = new Map<string, number>();
  mesh.elementRegion.forEach((region, element) => {
    for (let slot = 6 * element; slot < 6 * element + 3; slot++) {
      if (!onFacets.has(elements[slot + 3])) continue;
      depthLeftOf.set(`${elements[slot]} ${elements[slot + 3]}`, depthOf(mesh.regions[region]));
    }
  });
  const links = [...facetCurve.keys()]
    .sort((a, b) => facetCurve[a] - facetCurve[b] || facetParameter[3 * a + 2] - facetParameter[3 * b + 2])
    .map((facet): Link => {
      const [start, middle, end] = nodesAlongCurve(mesh, facet);
      return {
        curve: facetCurve[facet],
        boundary: mesh.boundaries[mesh.facetBoundary[facet]],
        points: [start, middle, end].map(pointAt),
        depths: [depthLeftOf.get(`${start} ${middle}`) ?? 0, depthLeftOf.get(`${end} ${middle}`) ?? 0],
      };
    });
  const meetings = Map.groupBy(
    links.flatMap(({ points }) => points),
    pointKey,
  );
  return joinLinks(links, (point) => meetings.get(pointKey(point))?.length !== 2);
}

export function chainOutline(outline: Outline, depthOf: DepthOf): Chain[] {
  const depth = (region: number): number => (region === NONE ? 0 : depthOf(outline.regions[region]));
  const links = outline.pieces.map((piece, index): Link => {
    const spans = piece.straight ? [piece] : outline.traces[index];
    const count = piece.straight ? 2 : 2 * Math.max(4, Math.ceil(64 / spans.length));
    const inner = spans.flatMap(({ from, to }) =>
      Array.from({ length: count }, (_, i) => piece.point(from + ((to - from) * i) / count)),
    );
    return {
      curve: piece.curve,
      boundary: outline.boundaries[piece.boundary],
      points: [outline.joints[piece.start], ...inner.slice(1), outline.joints[piece.end]],
      depths: [depth(piece.left), depth(piece.right)],
    };
  });
  return joinLinks(links, () => true).map((chain) => ({ ...chain, exact: true }));
}
