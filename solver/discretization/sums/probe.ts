/** The value of a quantity at one point. */
import { Locator } from '../../mesh/locate.ts';
import { derivatives } from '../../symbolic/derivative.ts';
import { constant, mul, sub, type Scalar } from '../../symbolic/scalar.ts';
import { apply, dot } from '../../symbolic/tensor.ts';
import { sideCells, type Side } from '../cells.ts';
import { Mapping, type Component, type Slots } from '../frame.ts';
import { pointRule } from '../quadrature.ts';
import { lattice, range, shapeFunctions, type Reference } from '../simplex.ts';
import type { Density, Sum, SumTarget } from './sum.ts';

/** At a point that moves with the mesh, as one on a boundary does: the mean of the sides that share it. */
export function attachedProbe(
  target: SumTarget,
  density: Density,
  sides: readonly Side[],
  reference: Reference,
): Sum {
  const { discretization, row } = target;
  const form = (region: string): Scalar =>
    mul(row, 1 / sides.length, density(discretization.frame.place, region));
  return { local: true, terms: discretization.onElements(form, sideCells(sides), pointRule([reference])) };
}

/** From the centroid, this many Newton steps invert the map of any well-shaped curved element. */
const inversionSteps = 5;

/**
 * At a point fixed in space. The kernel itself inverts the element's map, so the derivative by the nodes
 * includes the drift of the mesh under the point. `onLeaving` is called if a design leaves the point outside.
 */
export function fixedProbe(
  { discretization, row }: SumTarget,
  density: Density,
  point: readonly number[],
  onLeaving: () => void,
): Sum {
  const { frame, mesh, space } = discretization;
  const { dimension } = mesh;
  const coefficients = new Map<Component, Scalar[]>();
  const slotsAt = (component: Component, reference: readonly Scalar[]): Slots => {
    const order = Number(component.order);
    const own =
      coefficients.get(component) ??
      lattice(dimension, order).map((_, coefficient) => frame.variable({ component, coefficient }));
    coefficients.set(component, own);
    const shapes = shapeFunctions(order, reference);
    return [shapes, ...derivatives(shapes, reference)].map((functions) => dot(functions, own));
  };
  const mappingAt = (reference: readonly Scalar[]): Mapping =>
    new Mapping(
      frame.coordinates.map((component) => slotsAt(component, reference)),
      frame.axisRadius,
    );

  let reference = range(dimension).map(() => frame.addParameter(1 / (dimension + 1)).parameter.symbol);
  for (let step = 0; step < inversionSteps; step++) {
    const { position, inverse } = mappingAt(reference);
    const change = apply(
      inverse,
      point.map((x, k) => sub(position[k], x)),
    );
    reference = reference.map((x, k) => sub(x, change[k]));
  }
  const mapping = mappingAt(reference);
  const place = {
    position: range(3).map((k) => constant(point[k] ?? 0)),
    fields: Object.fromEntries(
      [...frame.states].map(([name, own]) => [
        name,
        mapping.field(own.map((each) => slotsAt(each, reference))),
      ]),
    ),
  };

  const { element, distance } = new Locator(mesh).locate(point);
  const rule = pointRule([range(dimension).map(() => 0)]);
  const terms = discretization.onElements(
    (region) => mul(row, density(place, region)),
    { elements: [element] },
    rule,
  );
  const follow = (values: Float64Array): void => {
    const nodes = values.slice(space.coordinateStart, space.parameterStart);
    const found = new Locator(mesh, nodes, element).locate(point);
    // A point typed as on a flat face may start just outside it.
    if (found.distance > (dimension === 3 ? 2 * distance : 0)) onLeaving();
    for (const term of terms) term.moveTo({ elements: [found.element] });
  };
  return { local: true, terms, follow: frame.coordinates[0].role === 'design' ? follow : undefined };
}
