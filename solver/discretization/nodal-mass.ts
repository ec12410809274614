/** The mass matrix of values at a mesh's nodes, for fields that are stored without their model. */
import type { Metric } from '../linalg/span.ts';
import { elementCount, nodesPerElement, type Mesh } from '../mesh/mesh.ts';
import { simplexRule } from './quadrature.ts';
import { range, shapeEvaluator } from './simplex.ts';

function determinant(rows: number[][]): number {
  if (rows.length === 1) return rows[0][0];
  const minor = (column: number): number[][] => rows.slice(1).map((row) => row.toSpliced(column, 1));
  return rows[0].reduce((sum, entry, column) => sum + (-1) ** column * entry * determinant(minor(column)), 0);
}

/** It is divided by the volume, so that a norm is a root mean square. Components are interleaved. */
export function nodalMass(mesh: Mesh, components: number, axisymmetric: boolean): Metric {
  const { dimension, nodes, elements } = mesh;
  const [count, width] = [elementCount(mesh), nodesPerElement(mesh)];
  const rule = simplexRule(dimension, axisymmetric ? 5 : 4);
  const [shapes, ...slopes] = range(dimension + 1).map((slot) =>
    rule.points.map((point) => Float64Array.from(shapeEvaluator(dimension, 2, slot)(point))),
  );
  const interpolated = (
    table: Float64Array,
    element: number,
    values: Float64Array,
    stride: number,
    k: number,
  ): number => {
    let sum = 0;
    for (let i = 0; i < width; i++) sum += table[i] * values[elements[element * width + i] * stride + k];
    return sum;
  };
  const axes = range(dimension);
  const weights = new Float64Array(count * shapes.length).map((_, at) => {
    const [element, point] = [Math.floor(at / shapes.length), at % shapes.length];
    const along = (table: Float64Array[]): number[] =>
      axes.map((k) => interpolated(table[point], element, nodes, dimension, k));
    return (
      rule.weights[point] * Math.abs(determinant(slopes.map(along)) * (axisymmetric ? along(shapes)[1] : 1))
    );
  });
  const volume = weights.reduce((a, b) => a + b);
  return (vector) => {
    const product = new Float64Array(vector.length);
    for (let element = 0, at = 0; element < count; element++)
      for (const table of shapes) {
        const weight = weights[at++] / volume;
        for (let k = 0; k < components; k++) {
          const value = weight * interpolated(table, element, vector, components, k);
          for (let i = 0; i < width; i++)
            product[elements[element * width + i] * components + k] += table[i] * value;
        }
      }
    return product;
  };
}
