/** Checks of meshes of tetrahedra, by means that share nothing with the code under test. */
import { expect } from 'vitest';
import { CaseGeometry } from '../../solver/case/geometry.ts';
import { caseSchema } from '../../solver/case/schema.ts';
import { simplexRule } from '../../solver/discretization/quadrature.ts';
import { shapeEvaluator } from '../../solver/discretization/simplex.ts';

export const geometryOf = (geometry, mesh = {}, shape = undefined, boundaries = {}) =>
  new CaseGeometry(
    caseSchema.parse({
      geometry,
      mesh,
      physics: { kind: 'heat', conductivity: 1, boundaries },
      design: shape && { shape, minimize: '1' },
    }),
    {},
    () => {},
  );

export const determinant = ([a, b, c]) =>
  a[0] * (b[1] * c[2] - b[2] * c[1]) -
  a[1] * (b[0] * c[2] - b[2] * c[0]) +
  a[2] * (b[0] * c[1] - b[1] * c[0]);

export const pointOf = (nodes, node) => [...nodes.subarray(3 * node, 3 * node + 3)];

function combine(mesh, nodes, element, weights) {
  const sum = [0, 0, 0];
  for (let j = 0; j < 10; j++)
    for (let k = 0; k < 3; k++) sum[k] += weights[j] * nodes[3 * mesh.elements[10 * element + j] + k];
  return sum;
}

export const mapped = (mesh, element, reference, nodes = mesh.nodes) =>
  combine(mesh, nodes, element, shapeEvaluator(3, 2, 0)(reference));

const rule = simplexRule(3, 3);
const slopes = rule.points.map((point) => [1, 2, 3].map((slot) => shapeEvaluator(3, 2, slot)(point)));

/** The volume, and the least Jacobian at a quadrature point. */
export function measure(mesh, nodes = mesh.nodes) {
  let [volume, least] = [0, Infinity];
  for (let element = 0; element < mesh.elementRegion.length; element++) {
    slopes.forEach((own, point) => {
      const jacobian = determinant(own.map((weights) => combine(mesh, nodes, element, weights)));
      volume += rule.weights[point] * jacobian;
      least = Math.min(least, jacobian);
    });
  }
  return { volume, least };
}

export const nodesOn = (mesh, name) =>
  new Set(
    mesh.facets.filter((_, slot) => mesh.boundaries[mesh.facetBoundary[Math.floor(slot / 6)]] === name),
  );

/** Each edge has one middle node; each face has two elements, or one and a facet that turns the right way. */
export function checkConforming(mesh) {
  const middles = new Map();
  const edge = (a, b, middle) => {
    const key = Math.min(a, b) * mesh.vertexCount + Math.max(a, b);
    if ((middles.get(key) ?? middle) !== middle) throw new Error('An edge has two middle nodes');
    middles.set(key, middle);
  };
  const turned = (face) => [0, 1, 2].map((k) => face[(face.indexOf(Math.min(...face)) + k) % 3]).join();
  const faces = new Set();
  for (let at = 0; at < mesh.elements.length; at += 10) {
    const [a, b, c, d, ...rest] = mesh.elements.subarray(at, at + 10);
    [
      [a, b],
      [b, c],
      [c, a],
      [a, d],
      [b, d],
      [c, d],
    ].forEach((ends, k) => edge(...ends, rest[k]));
    for (const face of [
      [a, b, c],
      [a, d, b],
      [a, c, d],
      [b, d, c],
    ])
      faces.add(turned(face));
  }
  expect(faces.size).toBe(4 * mesh.elementRegion.length);
  expect(mesh.vertexCount + middles.size).toBe(mesh.nodes.length / 3);
  const facets = new Set();
  for (let at = 0; at < mesh.facets.length; at += 6) {
    const own = [...mesh.facets.subarray(at, at + 6)];
    for (let k = 0; k < 3; k++) edge(own[k], own[(k + 1) % 3], own[3 + k]);
    facets.add(turned(own.slice(0, 3)));
  }
  const outer = [...faces].filter((face) => !faces.has(turned(face.split(',').map(Number).reverse())));
  expect(outer.filter((face) => !facets.has(face))).toEqual([]);
  expect(facets.isSubsetOf(faces)).toBe(true);
}
