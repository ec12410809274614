/** The size and validity of the elements of an imported mesh. */
import { leastJacobian as leastOfTriangle } from '../quality.ts';
import { leastJacobian as leastOfTetrahedron } from '../solid-quality.ts';
import { tripleProduct, vertexSlopes } from '../tetrahedra.ts';
import { widthOf, type Volume } from './numbering.ts';

const slopes = new Float64Array(36);
const onFace = new Float64Array(9);

/** The determinant of the edges from an element's first vertex. */
export function straightJacobian({ dimension, nodes, elements }: Volume, element: number): number {
  const at = widthOf(dimension) * element;
  for (let k = 0; k < dimension; k++) {
    for (let axis = 0; axis < dimension; axis++)
      slopes[3 * k + axis] =
        nodes[dimension * elements[at + k + 1] + axis] - nodes[dimension * elements[at] + axis];
  }
  return dimension === 2 ? slopes[0] * slopes[4] - slopes[1] * slopes[3] : tripleProduct(slopes, 0, 3, 6);
}

/** Twice the area or six times the volume of a curved element. */
export function meanJacobian(volume: Volume, element: number): number {
  const { dimension, nodes, elements } = volume;
  if (dimension === 2) {
    // Archimedes' parabolic segment on each edge.
    let sum = straightJacobian(volume, element);
    for (let k = 0, at = 6 * element; k < 3; k++) {
      const [a, b, middle] = [
        2 * elements[at + k],
        2 * elements[at + ((k + 1) % 3)],
        2 * elements[at + 3 + k],
      ];
      const left = (nodes[middle] - nodes[a]) * (nodes[b + 1] - nodes[a + 1]);
      sum += (4 / 3) * (left - (nodes[middle + 1] - nodes[a + 1]) * (nodes[b] - nodes[a]));
    }
    return sum;
  }
  // The vertices and the centres of the faces integrate a cubic exactly.
  vertexSlopes(nodes, elements, element, slopes);
  let sum = 0;
  for (let at = 0; at < 36; at += 9) {
    for (let i = 0; i < 9; i++)
      onFace[i] = (slopes[i] + slopes[9 + i] + slopes[18 + i] + slopes[27 + i] - slopes[at + i]) / 3;
    sum += tripleProduct(slopes, at, at + 3, at + 6) + 9 * tripleProduct(onFace, 0, 3, 6);
  }
  return sum / 40;
}

/** The area or volume. */
export const volumeOf = (volume: Volume, measure = meanJacobian): number =>
  volume.elementRegion.reduce((sum, _, element) => sum + measure(volume, element), 0) /
  (volume.dimension === 2 ? 2 : 6);

/** The share of its way that a node keeps after each retreat. */
const RETREATS = [1, 0.75, 0.5, 0.25, 0];

/**
 * Moves middle nodes back toward `safe` positions until each element keeps more than `share` of the least Jacobian
 * that it has there. Returns how many nodes moved, and an element that is still invalid, if there is one.
 */
export function retreat(
  volume: Volume,
  safe: Float64Array,
  share: number,
): { moved: number; invalid?: number } {
  const { dimension, nodes, elements, elementRegion } = volume;
  const width = widthOf(dimension);
  const bound = dimension === 2 ? leastOfTriangle : leastOfTetrahedron;
  const steps = new Uint8Array(nodes.length / dimension);
  const movedIn = new Int32Array(steps.length);
  const invalid = new Set<number>();
  const canMove = (node: number): boolean => {
    for (let i = dimension * node; i < dimension * (node + 1); i++) if (nodes[i] !== safe[i]) return true;
    return false;
  };
  for (let round = 1, busy = true; busy; round++) {
    busy = false;
    for (let element = 0; element < elementRegion.length; element++) {
      const [first, end] = [width * element + dimension + 1, width * (element + 1)];
      let [touched, free] = [false, false];
      for (let slot = first; slot < end; slot++) touched ||= movedIn[elements[slot]] >= round - 1;
      if (!touched) continue;
      for (let slot = first; slot < end; slot++) free ||= canMove(elements[slot]);
      const least = bound(nodes, elements, element);
      if (least > 0) invalid.delete(element);
      else invalid.add(element);
      if (!free || (least > 0 && (share === 0 || least > share * bound(safe, elements, element)))) continue;
      busy = true;
      for (const node of elements.subarray(first, end)) {
        if (movedIn[node] === round || !canMove(node)) continue;
        const kept = RETREATS[steps[node] + 1] / RETREATS[steps[node]++];
        for (let i = dimension * node; i < dimension * (node + 1); i++)
          nodes[i] = safe[i] + kept * (nodes[i] - safe[i]);
        movedIn[node] = round;
      }
    }
  }
  return {
    moved: steps.reduce((count, step) => count + Math.sign(step), 0),
    invalid: invalid.values().next().value,
  };
}
