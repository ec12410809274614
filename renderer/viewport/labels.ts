/** Where the names of the boundaries and regions go. */
import type { Mesh } from '../../solver/mesh/mesh.ts';
import type { Point } from './bounds.ts';
import { isInside, toScreen, type Pose, type Size } from './camera.ts';

export interface Label {
  name: string;
  /** Its position among the mesh's boundaries. Absent for a region. */
  boundary?: number;
  /** Of its centre, in pixels. */
  at: Point;
  width: number;
}

export type Anchor = Pick<Label, 'name' | 'boundary'> & { point: Point };

const pixels = { height: 18, letter: 6.5, padding: 22, widest: 140, gap: 5 };

const widthOf = (name: string): number =>
  Math.min(pixels.padding + pixels.letter * name.length, pixels.widest);
const nodeAt = ({ nodes }: Mesh, node: number): Point => [nodes[2 * node], nodes[2 * node + 1]];

/** For each region, the centre of the element nearest to its middle, which itself may lie in a hole. */
export function regionAnchors(mesh: Mesh): Point[] {
  const centres = mesh.regions.map((): Point[] => []);
  mesh.elementRegion.forEach((region, element) => {
    const [a, b, c] = [0, 1, 2].map((corner) => nodeAt(mesh, mesh.elements[6 * element + corner]));
    centres[region].push([(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3]);
  });
  return centres.map((points) => {
    const [x, y] = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
    const distance = (point: Point): number => Math.hypot(point[0] - x, point[1] - y);
    return points.reduce((best, point) => (distance(point) < distance(best) ? point : best), points[0]);
  });
}

function hasRoom({ at, width }: Label, placed: Label[], size: Size): boolean {
  const covers = (other: Label): boolean =>
    Math.abs(other.at[0] - at[0]) < (other.width + width) / 2 &&
    Math.abs(other.at[1] - at[1]) < pixels.height;
  const whole = at[0] >= width / 2 && at[0] <= size.width - width / 2;
  return whole && isInside(size, at, pixels.height / 2) && !placed.some(covers);
}

/** Those that there is room for, each on its point. The first have the first claim. */
export function placeOnPoints(anchors: Anchor[], pose: Pose, size: Size): Label[] {
  const placed: Label[] = [];
  for (const { point, ...named } of anchors) {
    const label = { ...named, at: toScreen(pose, size, point), width: widthOf(named.name) };
    if (hasRoom(label, placed, size)) placed.push(label);
  }
  return placed;
}

/** A label beside a facet, whose start, end and middle are in pixels. `side` is 1 for outside the mesh. */
function besideFacet([start, end, middle]: Point[], side: number, width: number, size: Size): Point {
  // The mesh is on a facet's left, and y runs down the screen.
  const outward = Math.atan2(end[0] - start[0], start[1] - end[1]);
  const [right, down] = [side * Math.cos(outward), side * Math.sin(outward)];
  const clearance = (Math.abs(right) * width + Math.abs(down) * pixels.height) / 2 + pixels.gap;
  const x = Math.max(width / 2, Math.min(middle[0] + right * clearance, size.width - width / 2));
  return [x, middle[1] + down * clearance];
}

/** The places tried for a curve's label, in turn. A small hole has no room for its name inside it. */
const attempts = [
  { side: 1, mayHideOutline: false },
  { side: -1, mayHideOutline: false },
  { side: 1, mayHideOutline: true },
];

/** A boundary with more curves than this in sight, such as a drawing's layer, is named only once. */
const mostCurves = 4;

/** One for each region's anchor, and one for each named curve in sight, as near its middle as there is room. */
export function placeLabels(mesh: Mesh, anchors: Point[], pose: Pose, size: Size): Label[] {
  const placed = placeOnPoints(
    anchors.map((point, region) => ({ name: mesh.regions[region], point })),
    pose,
    size,
  );

  const outline = Array.from(mesh.facets, (node) => toScreen(pose, size, nodeAt(mesh, node)));
  const hidesOutline = ({ at, width }: Label): boolean =>
    outline.some(([x, y]) => Math.abs(x - at[0]) < width / 2 && Math.abs(y - at[1]) < pixels.height / 2);
  const offCentre = (facet: number): number => Math.abs(mesh.facetParameter[3 * facet + 2] - 0.5);
  const facets = [...mesh.facetBoundary.keys()]
    .filter((facet) => mesh.facetBoundary[facet] >= 0 && isInside(size, outline[3 * facet + 2]))
    .sort((a, b) => offCentre(a) - offCentre(b));
  const curves = mesh.boundaries.map(() => new Set<number>());
  for (const facet of facets) curves[mesh.facetBoundary[facet]].add(mesh.facetCurve[facet]);
  const labelled = new Set<string>();

  for (const { side, mayHideOutline } of attempts) {
    for (const facet of facets) {
      const boundary = mesh.facetBoundary[facet];
      const key = `${boundary} ${curves[boundary].size > mostCurves ? '' : mesh.facetCurve[facet]}`;
      if (labelled.has(key)) continue;
      const name = mesh.boundaries[boundary];
      const width = widthOf(name);
      const at = besideFacet(outline.slice(3 * facet, 3 * facet + 3), side, width, size);
      const label = { name, boundary, at, width };
      if (!hasRoom(label, placed, size) || (!mayHideOutline && hidesOutline(label))) continue;
      labelled.add(key);
      placed.push(label);
    }
  }
  return placed;
}
