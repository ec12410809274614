/** The functions of position that the coefficients of a design field multiply. */
import { latticePoints, range, shapeEvaluator } from '../discretization/simplex.ts';
import { factorDense } from '../linalg/dense-lu.ts';
import { Locator } from '../mesh/locate.ts';
import { nodeCount, nodesPerElement, type Mesh } from '../mesh/mesh.ts';
import { clampedBasis } from '../shape/basis.ts';
import { nodePosition } from './conditions.ts';

/** The coefficients that make the value at one node, each with its weight. */
export type Stencil = readonly (readonly [coefficient: number, weight: number])[];

export interface FieldBasis {
  readonly count: number;
  /** Of the Lagrange elements that carry it. */
  readonly order: number;
  /** The coefficients that match a function at one point for each. */
  fit(value: (point: ArrayLike<number>) => number): Float64Array;
  /** For each node of that order in a mesh. */
  stencils(mesh: Mesh): Stencil[];
}

const nodesOfOrder = (mesh: Mesh, order: number): number[] =>
  range(order === 1 ? mesh.vertexCount : nodeCount(mesh));

export const covers = (mesh: Mesh, regions: readonly string[] | undefined, element: number): boolean =>
  regions?.includes(mesh.regions[mesh.elementRegion[element]]) ?? true;

function nodesIn(mesh: Mesh, regions: readonly string[] | undefined, order: number): number[] {
  const width = nodesPerElement(mesh);
  const inside = new Set(mesh.elements.filter((_, i) => covers(mesh, regions, Math.floor(i / width))));
  return nodesOfOrder(mesh, order).filter((node) => inside.has(node));
}

export function nodalBasis(home: Mesh, regions: readonly string[] | undefined, order: number): FieldBasis {
  const nodes = nodesIn(home, regions, order);
  const numbers = new Map(nodes.map((node, coefficient) => [node, coefficient]));
  const at = (node: number, weight: number): Stencil => {
    const coefficient = numbers.get(node);
    return coefficient === undefined ? [] : [[coefficient, weight]];
  };
  return {
    count: nodes.length,
    order,
    fit: (value) => Float64Array.from(nodes, (node) => value(nodePosition(home, node))),
    stencils(mesh) {
      if (mesh.nodes.length === home.nodes.length && mesh.nodes.every((x, i) => x === home.nodes[i]))
        return nodesOfOrder(mesh, order).map((node) => at(node, 1));
      const [locator, shapes] = [new Locator(home), shapeEvaluator(home.dimension, order, 0)];
      const locals = range(latticePoints(home.dimension, order).length);
      return nodesOfOrder(mesh, order).map((node) => {
        const { element, reference } = locator.locate(nodePosition(mesh, node));
        const weights = shapes(reference);
        return locals.flatMap((j) => at(home.elements[element * nodesPerElement(home) + j], weights[j]));
      });
    },
  };
}

/** The mean of each B-spline's inner knots, where interpolation is well posed (de Boor 1978, chapter 13). */
function grevillePoints(count: number): number[] {
  const degree = Math.min(3, count - 1);
  const knot = (index: number): number => Math.min(1, Math.max(0, index / (count - degree)));
  return range(count).map((i) =>
    degree === 0 ? 0.5 : range(degree).reduce((total, k) => total + knot(i - k), 0) / degree,
  );
}

/** A tensor product over the box around the regions, x running fastest. It is interpolated at the mesh's nodes. */
export function splineBasis(
  home: Mesh,
  regions: readonly string[] | undefined,
  counts: readonly number[],
): FieldBasis {
  const nodes = nodesIn(home, regions, 2);
  const axes = counts.map((count, k) => {
    const along = nodes.map((node) => nodePosition(home, node)[k]).sort((a, b) => a - b);
    const stride = counts.slice(0, k).reduce((a, b) => a * b, 1);
    const [low, width] = [along[0], along[along.length - 1] - along[0]];
    return { count, stride, low, width, basis: clampedBasis(count, true), points: grevillePoints(count) };
  });
  const count = counts.reduce((a, b) => a * b);
  const stencilAt = (point: ArrayLike<number>): Stencil =>
    axes.reduce<Stencil>(
      (stencil, { stride, low, width, basis }, k) =>
        [...basis(Math.min(1, Math.max(0, (point[k] - low) / width)))].flatMap((factor, i) =>
          factor === 0 ? [] : stencil.map(([j, weight]) => [j + stride * i, weight * factor] as const),
        ),
      [[0, 1]],
    );
  return {
    count,
    order: 2,
    fit(value) {
      const points = range(count).map((j) =>
        axes.map((axis) => axis.low + axis.width * axis.points[Math.floor(j / axis.stride) % axis.count]),
      );
      const coefficients = Float64Array.from(points, (point) => value(point));
      if (coefficients.every((each) => each === coefficients[0])) return coefficients;
      const values = new Float64Array(count * count);
      points.forEach((point, i) =>
        stencilAt(point).forEach(([j, weight]) => (values[i * count + j] = weight)),
      );
      factorDense({ rows: count, columns: count, values })?.solve(coefficients);
      return coefficients;
    },
    stencils: (mesh) => nodesOfOrder(mesh, 2).map((node) => stencilAt(nodePosition(mesh, node))),
  };
}
