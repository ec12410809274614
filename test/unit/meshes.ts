/** Independent checks of meshes, and a family of airfoils to mesh. */
import { expect } from 'vitest';
import { buildOutline } from '../../solver/geometry/outline.ts';
import { apart, circle, elementsOf, largest, least, line, mapPoint, nodeAt } from './outlines.ts';

export const triangles = (mesh) =>
  elementsOf(mesh).map((nodes) => nodes.slice(0, 3).map((node) => nodeAt(mesh.nodes, node)));
export const sidesOf = (corners) => corners.map((corner, i) => apart(corner, corners[(i + 1) % 3]));

/** In degrees. */
export const anglesOf = (corners) =>
  corners.map(([x, y], i) => {
    const [u, v] = [1, 2].map((k) => corners[(i + k) % 3]).map((other) => [other[0] - x, other[1] - y]);
    return (Math.atan2(u[0] * v[1] - u[1] * v[0], u[0] * v[0] + u[1] * v[1]) * 180) / Math.PI;
  });

/** Facets that only one element uses, with that element's directed edge. */
export function freeEdges(mesh) {
  const edges = new Map();
  for (const nodes of elementsOf(mesh)) {
    for (let i = 0; i < 3; i++) {
      if (!edges.delete(nodes[3 + i])) edges.set(nodes[3 + i], [nodes[i], nodes[(i + 1) % 3], nodes[3 + i]]);
    }
  }
  return [...edges.values()];
}

export function expectValid(mesh) {
  const facets = new Set(
    Array.from(mesh.facetCurve, (_, i) => mesh.facets.subarray(3 * i, 3 * i + 3).join()),
  );
  expect(freeEdges(mesh).filter((edge) => !facets.has(edge.join()))).toEqual([]);
  expect(new Set(mesh.elements).size).toBe(mesh.nodes.length / 2);
  // Central differences are exact for a quadratic map.
  const jacobians = Array.from(mesh.elementRegion).flatMap((_, element) =>
    [
      [0, 0],
      [1, 0],
      [0, 1],
      [0.5, 0],
      [0.5, 0.5],
      [0, 0.5],
    ].map(([xi, eta]) => {
      const [a, b, c, d] = [
        [xi + 1, eta],
        [xi - 1, eta],
        [xi, eta + 1],
        [xi, eta - 1],
      ].map((at) => mapPoint(mesh, element, at));
      return (a[0] - b[0]) * (c[1] - d[1]) - (a[1] - b[1]) * (c[0] - d[0]);
    }),
  );
  expect(least(jacobians)).toBeGreaterThan(0);
}

/** Each edge has one middle node and is passed at most once each way, and the vertices come first. */
export function expectConforming(mesh, holes) {
  const middles = new Map();
  const elements = elementsOf(mesh);
  for (const nodes of elements)
    for (let i = 0; i < 3; i++) middles.set(`${nodes[i]} ${nodes[(i + 1) % 3]}`, nodes[3 + i]);
  expect(middles.size).toBe(3 * elements.length);
  const unmatched = [...middles].filter(
    ([edge, node]) => middles.get(edge.split(' ').reverse().join(' ')) !== node,
  );
  expect(unmatched.length).toBe(freeEdges(mesh).length);
  expect(largest(elements.flatMap((nodes) => nodes.slice(0, 3)))).toBe(mesh.vertexCount - 1);
  expect(least([...middles.values()])).toBe(mesh.vertexCount);
  // Euler's formula.
  expect(2 * mesh.vertexCount - mesh.nodes.length / 2 + elements.length).toBe(1 - holes);
}

/** How far the facets' nodes are from the points of the outline at their fractions, if each curve is one piece. */
export const boundaryMiss = (mesh, outline) =>
  largest(
    Array.from(mesh.facets, (node, slot) => {
      const piece = outline.pieces[mesh.facetCurve[Math.floor(slot / 3)]];
      return apart(nodeAt(mesh.nodes, node), piece.point(mesh.facetParameter[slot]));
    }),
  );

/** The spline through points in Selig order, with a base if its ends differ. */
export function inFarField(points, radius = 100) {
  const base = apart(points[0], points.at(-1)) > 0 ? [line('airfoil', points.at(-1), points[0])] : [];
  return buildOutline({
    curves: [{ name: 'airfoil', spline: points }, ...base, circle('farfield', [0.5, 0], radius)],
    regions: [{ name: 'fluid', at: [0.5, 1] }],
  });
}

/**
 * A NACA four-digit thickness, added vertically to a parabolic camber line. `cusp` thins the tail as Joukowski's
 * does, `droop` bends it down, `gap` opens it, and `cut` ends the lower side early by that many gaps, or the
 * upper side if it is negative.
 */
export function airfoil({
  thickness = 0.12,
  camber = 0,
  droop = 0,
  cusp = false,
  gap = 0,
  cut = 0,
  radius = 100,
} = {}) {
  const points = Array.from({ length: 121 }, (_, i) => {
    const side = Math.sign(60 - i);
    const x = Math.cos((Math.PI * Math.min(i, 120 - i)) / 120) ** 2;
    const half =
      5 * thickness * (0.2969 * Math.sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1036))));
    const height = (x < 1 ? half : 0) * (cusp ? Math.sqrt(1 - x) : 1) + (gap * x) / 2;
    const at = x * (1 - gap * Math.max(0, -side * cut));
    return [at, (4 * camber * at + droop * at ** 5) * (1 - at) + side * height];
  });
  return inFarField(points, radius);
}

export const inviscid = { turbulent: false, mach: 0.3, alpha: 2, order: 2 };
export const laminar = { ...inviscid, reynolds: 5000, alpha: 0 };
export const turbulent = { ...inviscid, reynolds: 6e6, turbulent: true, alpha: 10 };
