/** Meshes, fields, and what the view's modeller makes of them. */
import fc from 'fast-check';
import { expect } from 'vitest';
import { createModeller } from '../../renderer/viewport/model/modeller.ts';
import { rectangle } from '../jobs.ts';
import { geometryOf } from './bodies.ts';

export const between = (min, max) => fc.double({ min, max, noNaN: true });
export const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));
export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const triples = (flat) =>
  Array.from({ length: flat.length / 3 }, (_, at) => [...flat.slice(3 * at, 3 * at + 3)]);

/** Of radius 1 and length 4, along x. */
export const rod = geometryOf(rectangle(0, 0, 4, 1, { revolve: {} }), { size: 0.6 }).mesh();
/** 2 by 1 by 1. */
export const block = geometryOf(rectangle(0, 0, 2, 1, { extrude: { length: 1, layers: 2 } }), {
  size: 0.5,
}).mesh();

/** The formula gives a number or a vector at each point. */
export function fieldOf({ nodes, dimension }, formula) {
  const values = Array.from({ length: nodes.length / dimension }, (_, node) =>
    [formula([...nodes.subarray(dimension * node, dimension * (node + 1))])].flat(),
  );
  return { name: 'f', components: values[0].length, values: Float64Array.from(values.flat()) };
}

/** What the worker would hand to the page, with positions in the mesh's own coordinates. */
export function drawn(wish) {
  const modeller = createModeller();
  const { facts, buffers } = modeller.update(wish);
  const { origin, unit } = facts.frame;
  function layer(name) {
    const own = buffers.filter(([other]) => other === name).map(([, content]) => content);
    const attributes = Object.assign({}, ...own.map((content) => content.attributes));
    const points = triples(attributes.position).map((point) =>
      point.map((at, axis) => (origin[axis] ?? 0) + unit * at),
    );
    const triangles = triples(own[0].indices).map((corners) => corners.map((corner) => points[corner]));
    const areas = triangles.map(([a, b, c]) => {
      const term = (j, k) => (b[j] - a[j]) * (c[k] - a[k]) - (b[k] - a[k]) * (c[j] - a[j]);
      return Math.hypot(term(0, 1), term(1, 2), term(2, 0)) / 2;
    });
    // Of a stroke, whose first triangle has its start twice and its end.
    const lengths = triangles.map(([a, , c], at) =>
      at % 2 ? 0 : Math.hypot(...a.map((x, axis) => x - c[axis])),
    );
    return { ...attributes, points, area: sum(areas), length: sum(lengths) };
  }
  return { ...facts, modeller, layer };
}
