/** What the view singles out on the boundaries: where their names go, and which parts have moved. */
import type { Mesh } from '../../solver/mesh/mesh.ts';
import type { Point } from './bounds.ts';
import { isInside, toScreen, type Pose, type Size } from './camera.ts';

export interface Label {
  boundary: number;
  /** Of its centre, in pixels. */
  at: Point;
  width: number;
}

const label = { height: 18, letter: 6.5, padding: 22, widest: 140, gap: 5 };

/** A label for each named curve in sight, as near its middle as it can be without covering another. */
export function placeLabels(mesh: Mesh, pose: Pose, size: Size): Label[] {
  const screen = (at: number): Point =>
    toScreen(pose, size, [mesh.nodes[2 * mesh.facets[at]], mesh.nodes[2 * mesh.facets[at] + 1]]);
  const offCentre = (facet: number): number => Math.abs(mesh.facetParameter[3 * facet + 2] - 0.5);
  const facets = [...mesh.facetBoundary.keys()].filter((facet) => mesh.facetBoundary[facet] >= 0);
  const labels = new Map<number, Label>();

  for (const facet of facets.sort((a, b) => offCentre(a) - offCentre(b))) {
    if (labels.has(mesh.facetCurve[facet])) continue;
    const boundary = mesh.facetBoundary[facet];
    const width = Math.min(label.padding + label.letter * mesh.boundaries[boundary].length, label.widest);
    const [start, end, middle] = [0, 1, 2].map((node) => screen(3 * facet + node));
    // The mesh is on a facet's left, and y runs down the screen.
    const outward = Math.atan2(end[0] - start[0], start[1] - end[1]);
    const at: Point = [
      Math.max(
        width / 2,
        Math.min(middle[0] + Math.cos(outward) * (width / 2 + label.gap), size.width - width / 2),
      ),
      middle[1] + Math.sin(outward) * (label.height / 2 + label.gap),
    ];
    const covers = (other: Label): boolean =>
      Math.abs(other.at[0] - at[0]) < (other.width + width) / 2 &&
      Math.abs(other.at[1] - at[1]) < label.height;
    if (
      isInside(size, middle) &&
      isInside(size, at, label.height / 2) &&
      ![...labels.values()].some(covers)
    ) {
      labels.set(mesh.facetCurve[facet], { boundary, at, width });
    }
  }
  return [...labels.values()];
}

/** The facets of the starting outline that the mesh does not have any more. */
export function departedOutline(start: Float64Array, current: Float64Array): Float64Array {
  const facetsOf = (outline: Float64Array): Float64Array[] =>
    Array.from({ length: outline.length / 6 }, (_, facet) => outline.subarray(6 * facet, 6 * facet + 6));
  const present = new Set(facetsOf(current).map(String));
  return Float64Array.from(
    facetsOf(start).flatMap((facet) => (present.has(String(facet)) ? [] : [...facet])),
  );
}
