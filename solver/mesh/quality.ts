/** The validity and shape of curved triangles. */
import { elementCount, type Mesh } from './mesh.ts';
import { solidDistortion } from './solid-quality.ts';

/**
 * A lower bound on an element's Jacobian determinant: the least of its six Bézier coefficients (Johnen, Remacle
 * and Geuzaine, 2013). It is twice the area if the element is straight.
 */
export function leastJacobian(nodes: Float64Array, elements: Int32Array, element: number): number {
  const at = 6 * element;
  const x = nodes[2 * elements[at]];
  const y = nodes[2 * elements[at] + 1];
  const x1 = nodes[2 * elements[at + 1]] - x;
  const y1 = nodes[2 * elements[at + 1] + 1] - y;
  const x2 = nodes[2 * elements[at + 2]] - x;
  const y2 = nodes[2 * elements[at + 2] + 1] - y;
  // The derivatives by xi (u) and eta (v) are linear; these are their values at the three vertices.
  const ux0 = 4 * (nodes[2 * elements[at + 3]] - x) - x1;
  const uy0 = 4 * (nodes[2 * elements[at + 3] + 1] - y) - y1;
  const vx0 = 4 * (nodes[2 * elements[at + 5]] - x) - x2;
  const vy0 = 4 * (nodes[2 * elements[at + 5] + 1] - y) - y2;
  const farX = 4 * (nodes[2 * elements[at + 4]] - x) - x1 - x2;
  const farY = 4 * (nodes[2 * elements[at + 4] + 1] - y) - y1 - y2;
  const ux1 = 2 * x1 - ux0;
  const uy1 = 2 * y1 - uy0;
  const vx1 = farX - ux0;
  const vy1 = farY - uy0;
  const ux2 = farX - vx0;
  const uy2 = farY - vy0;
  const vx2 = 2 * x2 - vx0;
  const vy2 = 2 * y2 - vy0;
  return Math.min(
    ux0 * vy0 - uy0 * vx0,
    ux1 * vy1 - uy1 * vx1,
    ux2 * vy2 - uy2 * vx2,
    (ux0 * vy1 - uy0 * vx1 + ux1 * vy0 - uy1 * vx0) / 2,
    (ux1 * vy2 - uy1 * vx2 + ux2 * vy1 - uy2 * vx1) / 2,
    (ux2 * vy0 - uy2 * vx0 + ux0 * vy2 - uy0 * vx2) / 2,
  );
}

/** The Jacobian's bound over that of the straight triangle: 1 if straight, not positive if invalid. */
export function scaledJacobian(nodes: Float64Array, elements: Int32Array, element: number): number {
  const origin = 2 * elements[6 * element];
  const ux = nodes[2 * elements[6 * element + 1]] - nodes[origin];
  const uy = nodes[2 * elements[6 * element + 1] + 1] - nodes[origin + 1];
  const vx = nodes[2 * elements[6 * element + 2]] - nodes[origin];
  const vy = nodes[2 * elements[6 * element + 2] + 1] - nodes[origin + 1];
  return leastJacobian(nodes, elements, element) / Math.abs(ux * vy - uy * vx);
}

/** One component of the derivative at an element's centre by xi, toward vertex 1, or by eta, toward vertex 2. */
function centralSlope(
  nodes: Float64Array,
  elements: Int32Array,
  at: number,
  vertex: number,
  axis: number,
): number {
  const chord = nodes[2 * elements[at + vertex] + axis] - nodes[2 * elements[at] + axis];
  const midline = nodes[2 * elements[at + 4] + axis] - nodes[2 * elements[at + 7 - 2 * vertex] + axis];
  return (chord + 4 * midline) / 3;
}

/**
 * Writes u.u, u.v, v.v and u x v for the derivatives u and v at an element's centre. The triangle of its vertices
 * would not do: in a thin, curved layer that can be flat or inverted while the element is sound.
 */
function edgeProducts(nodes: Float64Array, elements: Int32Array, element: number, out: Float64Array): void {
  const ux = centralSlope(nodes, elements, 6 * element, 1, 0);
  const uy = centralSlope(nodes, elements, 6 * element, 1, 1);
  const vx = centralSlope(nodes, elements, 6 * element, 2, 0);
  const vy = centralSlope(nodes, elements, 6 * element, 2, 1);
  out[0] = ux * ux + uy * uy;
  out[1] = ux * vx + uy * vy;
  out[2] = vx * vx + vy * vy;
  out[3] = ux * vy - uy * vx;
}

const products = new Float64Array(4);

/** For each element: weights that turn edge products into |F|^2 times its area, and its least Jacobian over that. */
const references = new WeakMap<Mesh, Float64Array>();

function describe(mesh: Mesh): Float64Array {
  const reference = new Float64Array(4 * elementCount(mesh));
  for (let element = 0; element < elementCount(mesh); element++) {
    edgeProducts(mesh.nodes, mesh.elements, element, products);
    reference[4 * element] = products[2] / products[3];
    reference[4 * element + 1] = (-2 * products[1]) / products[3];
    reference[4 * element + 2] = products[0] / products[3];
    reference[4 * element + 3] = Math.abs(leastJacobian(mesh.nodes, mesh.elements, element) / products[3]);
  }
  references.set(mesh, reference);
  return reference;
}

/**
 * How well the worst element keeps its shape when the mesh's nodes move to `nodes`: 1 if it is only moved,
 * turned or scaled, toward 0 as it degenerates, and at most 0 if its Jacobian may not be positive. The measure is
 * the mean ratio 2 det F / |F|^2 of the motion's gradient F at the element's centre, times the share that is left
 * of its least Jacobian over the central one.
 */
export function distortion(mesh: Mesh, nodes: Float64Array): number {
  if (mesh.dimension === 1) return 1;
  if (mesh.dimension === 3) return solidDistortion(mesh, nodes);
  const reference = references.get(mesh) ?? describe(mesh);
  const { elements } = mesh;
  let worst = 1;
  for (let element = 0, count = elementCount(mesh); element < count; element++) {
    const at = 4 * element;
    edgeProducts(nodes, elements, element, products);
    const stretch =
      reference[at] * products[0] + reference[at + 1] * products[1] + reference[at + 2] * products[2];
    const area = Math.min(products[3], leastJacobian(nodes, elements, element) / reference[at + 3]);
    worst = Math.min(worst, (2 * area) / stretch);
  }
  return Number.isNaN(worst) ? 0 : worst;
}
