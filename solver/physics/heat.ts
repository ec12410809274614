/** Heat conduction: c dT/dt - div(k grad T) = s. */
import type { Coefficient, Condition, Equations } from '../discretization/form.ts';
import { mul, neg, sub, zero } from '../symbolic/scalar.ts';
import { dot, scaled } from '../symbolic/tensor.ts';

export interface Conductor {
  readonly conductivity: Coefficient;
  readonly source: Coefficient;
  /** Per volume. A steady case needs none. */
  readonly capacity?: Coefficient;
}

export type HeatBoundary =
  | { kind: 'insulated' }
  | { kind: 'temperature'; temperature: Coefficient }
  | { kind: 'flux'; flux: Coefficient }
  | { kind: 'convection'; h: Coefficient; ambient: Coefficient };

function condition(boundary: HeatBoundary): Condition {
  switch (boundary.kind) {
    case 'insulated':
      return {};
    case 'temperature':
      return { anchors: true, prescribed: [{ field: 'T', component: 0, value: boundary.temperature }] };
    case 'flux':
      return { form: ({ position }, test) => neg(mul(boundary.flux(position), test.T.value[0])) };
    case 'convection':
      return {
        anchors: true,
        form: ({ position, fields }, test) =>
          mul(boundary.h(position), sub(fields.T.value[0], boundary.ambient(position)), test.T.value[0]),
      };
  }
}

export const heat = (
  dimension: number,
  material: (region: string) => Conductor,
  boundaries: ReadonlyMap<string, HeatBoundary>,
): Equations => ({
  fields: [{ name: 'T', components: 1, order: 2 }],
  floating: 'T',
  weakForm: ({ position, fields }, test, region) => {
    const { conductivity, source } = material(region);
    return sub(
      mul(conductivity(position), dot(fields.T.gradient[0], test.T.gradient[0])),
      mul(source(position), test.T.value[0]),
    );
  },
  mass: ({ position, fields }, test, region) =>
    mul(material(region).capacity?.(position) ?? zero, fields.T.value[0], test.T.value[0]),
  condition: (name) => {
    const boundary = boundaries.get(name);
    return boundary && condition(boundary);
  },
  quantities: ({ position, fields }, region) => {
    const [qx, qy, qz] = scaled(neg(material(region).conductivity(position)), fields.T.gradient[0]);
    return { T: fields.T.value[0], qx, qy, qz };
  },
  display: ({ position, fields }, region) => ({
    temperature: [fields.T.value[0]],
    heatFlux: scaled(neg(material(region).conductivity(position)), fields.T.gradient[0]).slice(0, dimension),
  }),
});
