/** Forces from the residual, which converge much faster than integrals of the stress on a wall. */
import { nodeCount, nodesPerElement } from '../../mesh/mesh.ts';
import { mul, neg, zero, type Scalar } from '../../symbolic/scalar.ts';
import { dot, minus, padded, scaled } from '../../symbolic/tensor.ts';
import { elementCells, sideCells, type Facet } from '../cells.ts';
import { leftSides } from '../discretization.ts';
import type { Equations, Fields } from '../form.ts';
import { integral, type Sum, type SumTarget } from './sum.ts';

/**
 * The force of the medium on `boundary`, along `direction`. Tested with a function w that equals the direction
 * on the boundary, the weak form is the integral of the natural traction times w over the whole outline. The
 * share of the neighbouring boundaries is taken off, and the natural traction is made up to the true one. In time
 * the weak form includes the inertia.
 */
export function force(
  target: SumTarget,
  momentum: NonNullable<Equations['momentum']>,
  facets: readonly Facet[],
  boundary: string,
  direction: readonly number[],
): Sum {
  const { discretization, row } = target;
  const { mesh, frame, space, equations } = discretization;
  const [off, on] = [0, 1].map((value) => frame.addParameter(value).position);
  const marks = new Int32Array(nodeCount(mesh)).fill(off);
  for (const facet of facets)
    if (facet.boundary === boundary) for (const node of facet.nodes) marks[node] = on;
  const touches = (nodes: Int32Array): boolean => nodes.some((node) => marks[node] === on);

  const indicator = frame.slots({ role: 'fixed', order: 2, position: space.lookUp(marks) });
  const along = frame.mapping.field(direction.map((share) => scaled(share, indicator)));
  const nothing = frame.mapping.field([indicator.map(() => zero)]);
  const test: Fields = Object.fromEntries(
    equations.fields.map(({ name }) => [name, name === momentum.field ? along : nothing]),
  );

  const { place } = frame;
  const width = nodesPerElement(mesh);
  const layer = elementCells(mesh, (element) =>
    touches(mesh.elements.subarray(element * width, (element + 1) * width)),
  );
  const onOutline = (own: boolean, density: Scalar): Sum => {
    const chosen = facets.filter(
      (facet) => facet.sides.length === 1 && (facet.boundary === boundary) === own && touches(facet.nodes),
    );
    return integral(target, () => density, sideCells(leftSides(chosen)));
  };
  const natural = momentum.naturalTraction(place);
  return {
    terms: [
      ...discretization.onElements(
        (region) => neg(mul(row, discretization.volumeForm(test, region))),
        layer,
        discretization.volumeRule,
      ),
      ...onOutline(false, dot(natural, along.value)).terms,
      ...onOutline(true, dot(minus(natural, momentum.traction(place)), padded(along.value))).terms,
    ],
  };
}
