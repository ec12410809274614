/** The validity and shape of curved tetrahedra. */
import { elementCount, type Mesh } from './mesh.ts';
import { tripleProduct, vertexSlopes } from './tetrahedra.ts';

/** A bound below this share of the central Jacobian says little, and the loss of `POOR_RANGE` counts as collapse. */
const POOR_BOUND = 0.02;
const POOR_RANGE = 0.1;

/** The Bézier coefficient of the cubic determinant to which each choice of three vertices adds. */
const choices = Array.from({ length: 64 }, (_, i) => [i >> 4, (i >> 2) & 3, i & 3].sort().join());
const distinct = [...new Set(choices)];
const coefficientOf = Uint8Array.from(choices, (choice) => distinct.indexOf(choice));
const shares = Float64Array.from(distinct, (choice) => 1 / choices.filter((each) => each === choice).length);

const slopes = new Float64Array(36);
const central = new Float64Array(9);
const coefficients = new Float64Array(distinct.length);

/**
 * Leaves the derivatives at an element's centre in `central`. Returns a lower bound on its Jacobian determinant:
 * the least of its 20 Bézier coefficients (Johnen, Remacle and Geuzaine, 2013).
 */
export function leastJacobian(nodes: Float64Array, elements: Int32Array, element: number): number {
  vertexSlopes(nodes, elements, element, slopes);
  let [size, bend] = [0, 0];
  for (let i = 0; i < 9; i++) {
    central[i] = (slopes[i] + slopes[9 + i] + slopes[18 + i] + slopes[27 + i]) / 4;
    size += Math.abs(central[i]);
    for (let at = i; at < 27; at += 9) bend += Math.abs(slopes[at] - central[i]);
  }
  if (bend < 1e-10 * size) return tripleProduct(central, 0, 3, 6);
  coefficients.fill(0);
  for (let i = 0; i < 64; i++)
    coefficients[coefficientOf[i]] += tripleProduct(
      slopes,
      9 * (i >> 4),
      9 * ((i >> 2) & 3) + 3,
      9 * (i & 3) + 6,
    );
  let least = Infinity;
  for (let i = 0; i < coefficients.length; i++) least = Math.min(least, coefficients[i] * shares[i]);
  return least;
}

/** For each element: the inverse of its central Jacobian, its determinant, and the bound over that. */
const references = new WeakMap<Mesh, Float64Array>();

function describe(mesh: Mesh): Float64Array {
  const reference = new Float64Array(11 * elementCount(mesh));
  for (let at = 0; at < reference.length; at += 11) {
    const least = leastJacobian(mesh.nodes, mesh.elements, at / 11);
    const volume = (reference[at + 9] = tripleProduct(central, 0, 3, 6));
    reference[at + 10] = least / volume;
    for (let i = 0; i < 9; i++) {
      const [v, w] = [(i - (i % 3) + 3) % 9, (i - (i % 3) + 6) % 9];
      const [j, k] = [(i + 1) % 3, (i + 2) % 3];
      reference[at + i] = (central[v + j] * central[w + k] - central[v + k] * central[w + j]) / volume;
    }
  }
  references.set(mesh, reference);
  return reference;
}

/** As `distortion`, with the measure det F / (|F|^2 / 3)^1.5. */
export function solidDistortion(mesh: Mesh, nodes: Float64Array): number {
  const reference = references.get(mesh) ?? describe(mesh);
  let worst = 1;
  for (let element = 0, at = 0; at < reference.length; element++, at += 11) {
    const least = leastJacobian(nodes, mesh.elements, element);
    const volume = tripleProduct(central, 0, 3, 6);
    let stretch = 0;
    for (let i = 0; i < 3; i++) {
      for (let j = at; j < at + 3; j++) {
        const entry =
          central[i] * reference[j] + central[3 + i] * reference[3 + j] + central[6 + i] * reference[6 + j];
        stretch += (entry * entry) / 3;
      }
    }
    const start = reference[at + 10];
    const kept = volume + (least - start * volume) / (start > POOR_BOUND ? start : POOR_RANGE);
    worst = Math.min(worst, Math.min(volume, kept) / (reference[at + 9] * stretch * Math.sqrt(stretch)));
  }
  return Number.isNaN(worst) ? 0 : worst;
}
