/** A system of balance laws on continuous elements. */
import type { Coefficient, Condition, Equations, FacetPlace } from '../../discretization/form.ts';
import type { Fields, Place } from '../../discretization/form.ts';
import { livesIn, type Field } from '../../discretization/space.ts';
import { add, mul, sub, zero, type Scalar } from '../../symbolic/scalar.ts';
import { dot, padded } from '../../symbolic/tensor.ts';
import type { Balances } from './balance.ts';
import { jumpPenalty, upwindDiffusion } from './stabilization.ts';

export type FieldCondition =
  | { kind: 'value'; value: Coefficient }
  | { kind: 'flux'; flux: (at: FacetPlace, region: string) => Scalar }
  | { kind: 'outflow' };

export interface BalanceLaws {
  /** Each is a scalar. */
  readonly fields: readonly Field[];
  readonly balances: Balances;
  /** By boundary, then by field. Nothing passes where there is none. */
  readonly boundaries: ReadonlyMap<string, ReadonlyMap<string, FieldCondition>>;
  /** The integrals at which some fields are held. */
  readonly integrals: ReadonlyMap<string, Scalar>;
  readonly stabilization: 'none' | 'jumps' | 'upwind';
  /** The factor of the mass in the steady equations: zero, except on the way to a first solution. */
  readonly relaxation: Scalar;
  readonly quantities: Equations['quantities'];
}

/** No expression can name it. */
const multiplierOf = (field: string): string => `(${field})`;

const withoutGradients = ({ position, fields }: Place): Place => ({
  position,
  fields: Object.fromEntries(
    Object.entries(fields).map(([name, { value, gradient }]) => [
      name,
      { value, gradient: gradient.map(() => padded([])) },
    ]),
  ),
});

function condition(balances: Balances, given: ReadonlyMap<string, FieldCondition>): Condition {
  return {
    prescribed: [...given].flatMap(([field, own]) =>
      own.kind === 'value' ? [{ field, component: 0, value: own.value }] : [],
    ),
    form: (at, test, region) =>
      add(
        ...balances(withoutGradients(at), region).map(({ field, flux }) => {
          const own = given.get(field);
          if (!own || own.kind === 'value') return zero;
          return mul(own.kind === 'flux' ? own.flux(at, region) : dot(flux, at.normal), test[field].value[0]);
        }),
      ),
  };
}

export function balanceLaws(laws: BalanceLaws): Equations {
  const { fields, balances, boundaries, integrals, stabilization, relaxation, quantities } = laws;
  const mass = (at: Place, test: Fields, region: string): Scalar =>
    add(...balances(at, region).map((balance) => mul(balance.mass, test[balance.field].value[0])));
  /** A uniform source keeps the integral. Its multiplier is 1 where none is needed, so that it has a size. */
  const held = (at: Place, test: Fields, field: string): Scalar =>
    integrals.has(field)
      ? add(
          mul(sub(at.fields[multiplierOf(field)].value[0], 1), test[field].value[0]),
          mul(at.fields[field].value[0], test[multiplierOf(field)].value[0]),
        )
      : zero;
  return {
    fields: [
      ...fields,
      ...[...integrals].map(([field, load]) => ({
        name: multiplierOf(field),
        components: 1,
        order: 0,
        leastSize: 1,
        load,
      })),
    ],
    weakForm(at, test, region) {
      const own = balances(at, region);
      return add(
        ...own.map(({ field, flux, source }) =>
          sub(
            held(at, test, field),
            add(dot(flux, test[field].gradient[0]), mul(source, test[field].value[0])),
          ),
        ),
        stabilization === 'upwind' ? upwindDiffusion(at, own, test) : zero,
        mul(relaxation, mass(at, test, region)),
      );
    },
    mass,
    faceForm:
      stabilization === 'jumps'
        ? (at, beyond, test, region): Scalar => jumpPenalty(at, beyond, balances(at, region), test)
        : undefined,
    condition: (name) => {
      const given = boundaries.get(name);
      return given && condition(balances, given);
    },
    quantities,
    display: (at, region) =>
      Object.fromEntries(
        fields
          .filter((field) => livesIn(field, region))
          .map(({ name }) => [name, [at.fields[name].value[0]]]),
      ),
  };
}
