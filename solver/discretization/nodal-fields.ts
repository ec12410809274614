/** Fields at the nodes of the mesh, for display and export. */
import { Arena } from '../linalg/heap.ts';
import { nodeCount, type NodalField } from '../mesh/mesh.ts';
import { add, mul } from '../symbolic/scalar.ts';
import { assembleRows } from './assembly.ts';
import { elementCells } from './cells.ts';
import type { Discretization } from './discretization.ts';
import { pointRule } from './quadrature.ts';
import { latticePoints } from './simplex.ts';

/** A quantity that jumps between elements, as a gradient does, gets the mean of the elements at a node. */
export function nodalFields(discretization: Discretization): (values: Float64Array) => NodalField[] {
  const { mesh, frame, equations, space } = discretization;
  const nodes = nodeCount(mesh);
  const sharing = new Int32Array(nodes);
  for (const node of mesh.elements) sharing[node]++;

  let rowCount = 0;
  const nodeAt = space.lookUp(sharing.map((_, node) => node));
  const fields = Object.entries(equations.display(frame.place, mesh.regions[0])).map(([name, { length }]) => {
    const first = rowCount;
    rowCount += length * nodes;
    const tests = Array.from({ length }, (_, k) =>
      frame.value({
        role: 'test',
        order: 'pointwise',
        position: (element, local) => first + length * nodeAt(element, local) + k,
      }),
    );
    return { name, components: length, first, tests };
  });
  const terms = discretization.onElements(
    (region) => {
      const shown = equations.display(frame.place, region);
      return add(...fields.flatMap(({ name, tests }) => tests.map((test, k) => mul(test, shown[name][k]))));
    },
    elementCells(mesh),
    pointRule(latticePoints(mesh.dimension, 2)),
  );

  return (values) => {
    using scratch = new Arena();
    const rows = scratch.f64(rowCount, false);
    assembleRows(terms, values, rows);
    return fields.map(({ name, components, first }) => {
      const means = rows.slice(first, first + components * nodes);
      for (let i = 0; i < means.length; i++) means[i] /= sharing[Math.floor(i / components)];
      return { name, components, values: means };
    });
  };
}
