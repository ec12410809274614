/** The Jacobian determinant of quadratic simplices, by its Bézier coefficients (Johnen, Remacle and Geuzaine, 2013). */
import { EDGE_ENDS } from '../tetrahedra.ts';
import { widthOf, type Volume } from './numbering.ts';

/** Both are the determinant of the edges if the element is straight. */
export interface Jacobian {
  /** A lower bound. */
  least: number;
  mean: number;
}

/** For each ordered choice of a vertex for each column of the Jacobian, the coefficient that it adds to. */
function coefficientTable(dimension: number): { targets: Int32Array; counts: Float64Array } {
  const keys = Array.from({ length: (dimension + 1) ** dimension }, (_, choice) =>
    [...choice.toString(dimension + 1).padStart(dimension, '0')].sort().join(''),
  );
  const distinct = [...new Set(keys)];
  return {
    targets: Int32Array.from(keys, (key) => distinct.indexOf(key)),
    counts: Float64Array.from(distinct, (key) => keys.filter((other) => other === key).length),
  };
}

/** Measures elements with their nodes at any positions. The result is overwritten by the next call. */
export function jacobians({
  dimension,
  elements,
}: Volume): (nodes: Float64Array, element: number) => Jacobian {
  const [corners, width] = [dimension + 1, widthOf(dimension)];
  const { targets, counts } = coefficientTable(dimension);
  const sums = new Float64Array(counts.length);
  /** The control point between each two vertices, as three coordinates. */
  const net = new Float64Array(48);
  /** At each vertex, the derivative along each axis of the reference element. */
  const slopes = new Float64Array(36);
  const result = { least: 0, mean: 0 };

  return (nodes, element) => {
    const at = width * element;
    let bend = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const origin = nodes[dimension * elements[at] + axis];
      for (let k = 0; k < corners; k++)
        net[15 * k + axis] = nodes[dimension * elements[at + k] + axis] - origin;
      for (let slot = corners; slot < width; slot++) {
        const a = EDGE_ENDS[2 * (slot - corners)];
        const b = EDGE_ENDS[2 * (slot - corners) + 1];
        const first = nodes[dimension * elements[at + a] + axis];
        const second = nodes[dimension * elements[at + b] + axis];
        const offset = nodes[dimension * elements[at + slot] + axis] - (first + second) / 2;
        net[12 * a + 3 * b + axis] = net[12 * b + 3 * a + axis] =
          (net[15 * a + axis] + net[15 * b + axis]) / 2 + 2 * offset;
        bend += Math.abs(offset);
      }
    }
    const sampled = bend === 0 ? 1 : corners;
    for (let vertex = 0; vertex < sampled; vertex++) {
      for (let k = 0; k < 3 * dimension; k++)
        slopes[9 * vertex + k] = 2 * (net[12 * vertex + 3 + k] - net[12 * vertex + (k % 3)]);
    }
    sums.fill(0);
    for (let u = 0, choice = 0; u < 9 * sampled; u += 9) {
      for (let v = 3; v < 9 * sampled; v += 9) {
        const z = slopes[u] * slopes[v + 1] - slopes[u + 1] * slopes[v];
        if (dimension === 2) sums[targets[choice++]] += z;
        const x = slopes[u + 1] * slopes[v + 2] - slopes[u + 2] * slopes[v + 1];
        const y = slopes[u + 2] * slopes[v] - slopes[u] * slopes[v + 2];
        for (let w = 6; dimension === 3 && w < 9 * sampled; w += 9)
          sums[targets[choice++]] += x * slopes[w] + y * slopes[w + 1] + z * slopes[w + 2];
      }
    }
    result.least = result.mean = sums[0];
    if (sampled === 1) return result;
    for (let k = 1; k < sums.length; k++) {
      result.least = Math.min(result.least, sums[k] / counts[k]);
      result.mean += sums[k] / counts[k];
    }
    result.mean /= sums.length;
    return result;
  };
}

/** The area or volume of the curved elements. */
export function volumeOf(volume: Volume): number {
  const measure = jacobians(volume);
  const sum = volume.elementRegion.reduce(
    (total, _, element) => total + measure(volume.nodes, element).mean,
    0,
  );
  return sum / (volume.dimension === 2 ? 2 : 6);
}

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
  const measure = jacobians(volume);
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
      const { least } = measure(nodes, element);
      if (least > 0) invalid.delete(element);
      else invalid.add(element);
      if (!free || (least > 0 && (share === 0 || least > share * measure(safe, element).least))) continue;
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
