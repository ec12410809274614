/** Outlines and independent measurements for the geometry, mesh and shape tests. */
import { InputError } from '../../solver/errors.ts';
import { buildOutline } from '../../solver/geometry/outline.ts';

export const line = (name, ...points) => ({ name, line: points });
export const polygon = (name, ...points) => ({ name, line: points, closed: true });
export const arc = (name, ...points) => ({ name, arc: points });
export const circle = (name, center, radius) => ({ name, circle: { center, radius } });
export const box = polygon('wall', [0, 0], [2, 0], [2, 1], [0, 1]);

/** Regions are named r0, r1 and so on. */
export const outlineOf = (curves, ...points) =>
  buildOutline({ curves, regions: points.map((at, i) => ({ name: `r${i}`, at })) });

export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('The input was accepted.');
}

export const nodeAt = (nodes, node) => [nodes[2 * node], nodes[2 * node + 1]];

export const elementsOf = (mesh) =>
  Array.from(mesh.elementRegion, (_, element) => [...mesh.elements.subarray(6 * element, 6 * element + 6)]);

/** The image of a reference point, from the six Lagrange polynomials. */
export function mapPoint(mesh, element, [xi, eta], nodes = mesh.nodes) {
  const l = [1 - xi - eta, xi, eta];
  const weights = [...l.map((a) => a * (2 * a - 1)), ...l.map((a, i) => 4 * a * l[(i + 1) % 3])];
  return [0, 1].map((axis) =>
    weights.reduce((sum, weight, i) => sum + weight * nodes[2 * mesh.elements[6 * element + i] + axis], 0),
  );
}

const triangleArea = (a, b, c) => ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;

/** Exact for quadratic edges: a parabolic segment is 4/3 of its inscribed triangle. */
export function areaOf(mesh, region?) {
  let area = 0;
  elementsOf(mesh).forEach((nodes, element) => {
    if (region !== undefined && mesh.elementRegion[element] !== region) return;
    const p = nodes.map((node) => nodeAt(mesh.nodes, node));
    area += triangleArea(p[0], p[1], p[2]);
    for (let i = 0; i < 3; i++) area += (4 / 3) * triangleArea(p[i], p[3 + i], p[(i + 1) % 3]);
  });
  return area;
}

export const largest = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
export const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
export const mean = (values) => values.reduce((a, b) => a + b) / values.length;
export const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
