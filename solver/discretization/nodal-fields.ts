/** Fields at the nodes of the mesh, for display and export. */
import { Arena } from '../linalg/heap.ts';
import { nodeCount, type NodalField } from '../mesh/mesh.ts';
import { add, mul } from '../symbolic/scalar.ts';
import type { Vector } from '../symbolic/tensor.ts';
import { assembleRows } from './assembly.ts';
import { elementCells, sideCells, type Cells } from './cells.ts';
import { leftSides, type Discretization } from './discretization.ts';
import { pointRule } from './quadrature.ts';
import { latticePoints, nodeOrder } from './simplex.ts';

type Sampler = (values: Float64Array) => NodalField[];

/** A quantity that jumps between cells, as a gradient does, gets the mean of the cells at a node. */
function means(
  discretization: Discretization,
  shown: (region: string) => Record<string, Vector>,
  cells: Cells,
  locals: readonly number[],
): Sampler {
  const { mesh, frame, space } = discretization;
  const nodes = nodeCount(mesh);
  const nodeAt = space.lookUp(new Int32Array(nodes).map((_, node) => node));
  const orders = cells.vertexOrders?.map((order) => nodeOrder(2, order));
  const nodeOf = (element: number, point: number, cell: number): number =>
    nodeAt(element, orders ? orders[cell][locals[point]] : point);
  const sharing = new Int32Array(nodes);
  cells.elements.forEach((element, cell) =>
    locals.forEach((_, point) => sharing[nodeOf(element, point, cell)]++),
  );

  let rowCount = 0;
  const fields = Object.entries(shown(mesh.regions[0])).map(([name, { length }]) => {
    const first = rowCount;
    rowCount += length * nodes;
    const tests = Array.from({ length }, (_, k) =>
      frame.value({
        role: 'test',
        order: 'pointwise',
        position: (...at) => first + length * nodeOf(...at) + k,
      }),
    );
    return { name, components: length, first, tests };
  });
  const points = latticePoints(mesh.dimension, 2);
  const terms = discretization.onElements(
    (region) => {
      const own = shown(region);
      return add(...fields.flatMap(({ name, tests }) => tests.map((test, k) => mul(test, own[name][k]))));
    },
    cells,
    pointRule(locals.map((local) => points[local])),
  );

  return (values) => {
    using scratch = new Arena();
    const rows = scratch.f64(rowCount, false);
    assembleRows(terms, values, rows);
    return fields.map(({ name, components, first }) => {
      const own = new Float64Array(components * nodes);
      for (let node = 0, i = 0; node < nodes; node++) {
        for (let k = 0; k < components; k++, i++) own[i] = rows[first + i] / (sharing[node] || 1);
      }
      return { name, components, values: own };
    });
  };
}

export function nodalFields(discretization: Discretization): Sampler {
  const { mesh, frame, equations, walls } = discretization;
  const points = latticePoints(mesh.dimension, 2);
  const inside = means(
    discretization,
    (region) => equations.display(frame.place, region),
    elementCells(mesh),
    [...points.keys()],
  );
  const shown = Object.entries(equations.wallDisplay?.(frame.place) ?? {}).map(
    ([name, value]) => [name, [value]] as const,
  );
  if (shown.length === 0 || walls.length === 0) return inside;
  const onFacet = [...points.keys()].filter((local) => points[local].at(-1) === 0);
  const onWalls = means(
    discretization,
    () => Object.fromEntries(shown),
    sideCells(leftSides(walls)),
    onFacet,
  );
  return (values) => [...inside(values), ...onWalls(values).map((field) => ({ ...field, wallsOnly: true }))];
}
