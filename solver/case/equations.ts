/** The physics `equations`: the user's expressions as balance laws. */
import type { Facet } from '../discretization/cells.ts';
import type { FacetPlace } from '../discretization/form.ts';
import { livesIn, type Field } from '../discretization/space.ts';
import { InputError, type CasePath } from '../errors.ts';
import type { Balances } from '../physics/equations/balance.ts';
import { balanceLaws, type BalanceLaws, type FieldCondition } from '../physics/equations/equations.ts';
import { unknownName } from '../suggest.ts';
import { variable, zero, type Scalar } from '../symbolic/scalar.ts';
import { padded } from '../symbolic/tensor.ts';
import type { Coefficients } from './coefficients.ts';
import { equationNames, normalNames } from './equation-names.ts';
import { traitsOf, transportOf } from './equation-traits.ts';
import { withSlopes } from './parameters.ts';
import { boundaryMap, type Physics, type PhysicsSettings } from './physics-parts.ts';
import type { Case, Quantity } from './schema.ts';

type Settings = PhysicsSettings<'equations'>;
type Names = BalanceLaws['quantities'];

const reaches = (field: Field, regions: readonly string[]): boolean =>
  regions.some((region) => livesIn(field, region));

function fieldsOf(settings: Settings, { mesh: { dimension, regions } }: Coefficients): Field[] {
  return Object.entries(settings.fields).map(([name, { order = 2, over, flux }]) => {
    const path = ['physics', 'fields', name];
    over?.forEach((region, i) => {
      if (!regions.includes(region))
        throw new InputError(unknownName('region', region, regions), [...path, 'over', i]);
    });
    if (flux && flux.length !== dimension) {
      const message = `The geometry is ${dimension}D. Give one entry for each axis, not ${flux.length}.`;
      throw new InputError(message, [...path, 'flux']);
    }
    return { name, components: 1, order, regions: over };
  });
}

function conditionsOf(
  { fields: given, boundaries = {}, otherwise }: Settings,
  fields: readonly Field[],
  names: Names,
  values: Coefficients,
): BalanceLaws['boundaries'] {
  const { mesh, facets } = values;
  const listed = boundaryMap(boundaries, mesh, (entry) => entry);
  const outer = Map.groupBy(
    facets.filter(({ sides }) => sides.length === 1),
    ({ boundary }) => boundary,
  );
  const regionsBeside = (own: readonly Facet[]): string[] => [
    ...new Set(
      own.flatMap(({ sides }) => sides.map(({ element }) => mesh.regions[mesh.elementRegion[element]])),
    ),
  ];
  const onBoundary = (boundary: string): Map<string, FieldCondition> => {
    const [entry = {}, place] = [listed.get(boundary), ['physics', 'boundaries', boundary]];
    const own = new Map(
      typeof entry === 'string' ? fields.map(({ name }) => [name, entry]) : Object.entries(entry),
    );
    const stray = [...own.keys()].find((name) => !Object.hasOwn(given, name));
    if (stray !== undefined)
      throw new InputError(unknownName('field', stray, Object.keys(given)), [...place, stray]);
    const beside = regionsBeside(facets.filter((facet) => facet.boundary === boundary));
    /** A field that exists only across an inner border has its value there, but no derivatives. */
    const namesOn = (at: FacetPlace, region: string): Record<string, Scalar> => {
      const known = new Map(Object.entries({ ...names(at, region), ...normalNames(at.normal) }));
      for (const field of beside.includes(region) && !outer.has(boundary) ? fields : []) {
        if (livesIn(field, region) || !reaches(field, beside)) continue;
        for (const each of withSlopes(field.name)) known.delete(each);
        known.set(field.name, at.fields[field.name].value[0]);
      }
      return Object.fromEntries(known);
    };
    const built = new Map<string, FieldCondition>();
    for (const field of fields) {
      const { name } = field;
      const needed =
        given[name].flux !== undefined && reaches(field, regionsBeside(outer.get(boundary) ?? []));
      const condition = own.get(name) ?? (needed ? otherwise : 'closed');
      const path: CasePath = own.has(name) ? [...place, name] : ['physics', 'otherwise'];
      if (condition === undefined) {
        const message = `The boundary "${boundary}" has no condition for "${name}". Add one, or give "otherwise".`;
        throw new InputError(message, listed.has(boundary) ? place : place.slice(0, 2));
      }
      if (condition === 'outflow') built.set(name, { kind: 'outflow' });
      if (typeof condition === 'string') continue;
      if (!reaches(field, beside))
        throw new InputError(`"${name}" does not reach this boundary. Remove the condition.`, path);
      if ('value' in condition) {
        built.set(name, {
          kind: 'value',
          value: values.scalar(condition.value, [...path, 'value'], { boundary }),
        });
        continue;
      }
      const flux = (at: FacetPlace, region: string): Scalar =>
        values.expression(condition.flux, [...path, 'flux'], at.position, namesOn(at, region));
      built.set(name, { kind: 'flux', flux });
    }
    return built;
  };
  return new Map(
    mesh.boundaries
      .filter((boundary) => listed.has(boundary) || outer.has(boundary))
      .map((boundary) => [boundary, onBoundary(boundary)]),
  );
}

export function ownEquations(settings: Settings, values: Coefficients, time: Case['time']): Physics {
  const { mesh } = values;
  const fields = fieldsOf(settings, values);
  const quantities = equationNames(settings, fields, values);
  const balances: Balances = (at, region) => {
    const names = quantities(at, region);
    return fields
      .filter((field) => livesIn(field, region))
      .map(({ name: field, order }) => {
        const { flux = [], source = 0, mass = field } = settings.fields[field];
        const read = (quantity: Quantity, ...keys: CasePath): Scalar =>
          values.expression(quantity, ['physics', 'fields', field, ...keys], at.position, names);
        return {
          field,
          order,
          flux: padded(flux.map((entry, k) => read(entry, 'flux', k))),
          source: read(source, 'source'),
          mass: read(mass, 'mass'),
        };
      });
  };
  const boundaries = conditionsOf(settings, fields, quantities, values);
  const each = <Built>(
    key: 'integral' | 'guess',
    build: (given: Quantity, path: CasePath) => Built,
  ): Map<string, Built> =>
    new Map(
      Object.entries(settings.fields).flatMap(([name, { [key]: given }]) =>
        given === undefined ? [] : [[name, build(given, ['physics', 'fields', name, key])]],
      ),
    );
  const integrals = each('integral', (given, path) => values.uniform(given, path, 'finite', 'is a total'));
  const guesses = each('guess', (given, path) => values.scalar(given, path, { regions: mesh.regions }));

  const { diffuses, carries } = transportOf(fields, balances, mesh);
  const stabilization = carries ? (settings.stabilization ?? (diffuses ? 'none' : 'jumps')) : 'none';
  const laws = { fields, balances, boundaries, integrals, stabilization, quantities };
  const plain = balanceLaws({ ...laws, relaxation: zero });
  const { linear, fault } = traitsOf(plain, mesh, !time || time.initial === 'steady');
  const relaxation = { symbol: variable(), varies: false, value: 0 };
  return {
    equations: linear ? plain : balanceLaws({ ...laws, relaxation: relaxation.symbol }),
    linear,
    fault,
    guesses,
    ...(linear ? {} : { relaxation, parameters: [relaxation] }),
    // Multigrid suits one field that only diffuses.
    method: plain.fields.length > 1 || carries || !diffuses ? 'direct' : 'auto',
    advice: linear
      ? 'Check that a "value", a flux that depends on the field, or an "integral" sets the level of each field, and that every expression is finite.'
      : 'The equations may have no steady solution. Check the conditions, give the fields a "guess", or try a "stabilization" or a finer mesh.',
  };
}
