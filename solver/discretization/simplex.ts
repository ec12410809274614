/** Lagrange elements of any order on the reference simplex: vertex 0 at the origin, vertex k on axis k. */
import { derivatives } from '../symbolic/derivative.ts';
import { evaluator, type Evaluator } from '../symbolic/evaluate.ts';
import { add, div, mul, sub, variable, type Scalar } from '../symbolic/scalar.ts';

/** A place in the reference simplex. */
export type Reference = readonly number[];

/** In VTK's order; the first one, three or six are those of a line, a triangle or a tetrahedron. */
const edges = [
  [0, 1],
  [1, 2],
  [2, 0],
  [0, 3],
  [1, 3],
  [2, 3],
];

export function range(count: number): number[] {
  const numbers = [];
  for (let i = 0; i < count; i++) numbers.push(i);
  return numbers;
}

function compositions(total: number, parts: number): number[][] {
  if (parts === 1) return [[total]];
  return range(total + 1).flatMap((last) =>
    compositions(total - last, parts - 1).map((rest) => [...rest, last]),
  );
}

/** Each node's barycentric coordinates times the order. Up to order 2 the nodes are numbered as in a mesh. */
export function lattice(dimension: number, order: number): number[][] {
  if (order !== 2) return compositions(order, dimension + 1);
  const vertices = range(dimension + 1);
  const pairs = [...vertices.map((k) => [k, k]), ...edges.slice(0, (dimension * (dimension + 1)) / 2)];
  return pairs.map((pair) => vertices.map((k) => pair.filter((end) => end === k).length));
}

export const latticePoints = (dimension: number, order: number): Reference[] =>
  lattice(dimension, order).map((node) =>
    node.slice(1).map((share) => (order > 0 ? share / order : 1 / (dimension + 1))),
  );

export function shapeFunctions(order: number, reference: readonly Scalar[]): Scalar[] {
  const barycentric = [sub(1, add(...reference)), ...reference];
  const factors = (share: number, k: number): Scalar[] =>
    range(share).map((m) => div(sub(mul(order, barycentric[k]), m), m + 1));
  return lattice(reference.length, order).map((node) => mul(...node.flatMap(factors)));
}

/** The shape functions, then their derivatives along each axis, with the variables they are written in. */
export function shapeSlots(order: number, dimension: number): { reference: Scalar[]; slots: Scalar[][] } {
  const reference = range(dimension).map(variable);
  const values = shapeFunctions(order, reference);
  return { reference, slots: [values, ...derivatives(values, reference)] };
}

const evaluators = new Map<string, Evaluator[]>();

/** Evaluates all shape functions (slot 0) or their derivatives along axis `slot - 1`. */
export function shapeEvaluator(dimension: number, order: number, slot: number): Evaluator {
  const key = `${dimension},${order}`;
  let known = evaluators.get(key);
  if (!known) {
    const { reference, slots } = shapeSlots(order, dimension);
    evaluators.set(key, (known = slots.map((functions) => evaluator(functions, reference))));
  }
  return known[slot];
}

const nodeOrders = new Map<string, readonly number[]>();

/** The element's node at each node of the same element seen with its vertices in another order. */
export function nodeOrder(order: number, vertexOrder: readonly number[]): readonly number[] {
  const key = `${order}:${vertexOrder.join()}`;
  let known = nodeOrders.get(key);
  if (!known) {
    const nodes = lattice(vertexOrder.length - 1, order);
    known = nodes.map((seen) =>
      nodes.findIndex((node) => vertexOrder.every((vertex, k) => node[vertex] === seen[k])),
    );
    nodeOrders.set(key, known);
  }
  return known;
}
