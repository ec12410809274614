/** The physics `equations`: the user's expressions as balance laws. */
import type { FacetPlace } from '../discretization/form.ts';
import { range } from '../discretization/simplex.ts';
import { livesIn, type Field } from '../discretization/space.ts';
import { InputError, type CasePath } from '../errors.ts';
import type { Balances } from '../physics/equations/balance.ts';
import { balanceLaws, type BalanceLaws, type FieldCondition } from '../physics/equations/equations.ts';
import { waveSpeed } from '../physics/equations/stabilization.ts';
import { unknownName } from '../suggest.ts';
import { isAffine } from '../symbolic/affine.ts';
import { variable, variablesOf, zero, type Scalar } from '../symbolic/scalar.ts';
import { padded, type Vector } from '../symbolic/tensor.ts';
import type { Coefficients } from './coefficients.ts';
import { equationNames, normalNames } from './equation-names.ts';
import { boundaryMap, type Physics, type PhysicsSettings } from './physics-parts.ts';
import type { Quantity } from './schema.ts';

type Settings = PhysicsSettings<'equations'>;
type Names = BalanceLaws['quantities'];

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
  const onBoundary = (boundary: string): Map<string, FieldCondition> => {
    const [entry = {}, place] = [listed.get(boundary), ['physics', 'boundaries', boundary]];
    const own = new Map(
      typeof entry === 'string' ? fields.map(({ name }) => [name, entry]) : Object.entries(entry),
    );
    const stray = [...own.keys()].find((name) => !Object.hasOwn(given, name));
    if (stray !== undefined)
      throw new InputError(unknownName('field', stray, Object.keys(given)), [...place, stray]);
    const built = new Map<string, FieldCondition>();
    for (const field of fields) {
      const { name } = field;
      const reaches = ({ sides }: (typeof facets)[number]): boolean =>
        sides.some(({ element }) => livesIn(field, mesh.regions[mesh.elementRegion[element]]));
      const needed = given[name].flux !== undefined && outer.get(boundary)?.some(reaches);
      const condition = own.get(name) ?? (needed ? otherwise : 'closed');
      const path: CasePath = own.has(name) ? [...place, name] : ['physics', 'otherwise'];
      if (condition === undefined) {
        const message = `The boundary "${boundary}" has no condition for "${name}". Add one, or give "otherwise".`;
        throw new InputError(message, listed.has(boundary) ? place : place.slice(0, 2));
      }
      if (condition === 'outflow') built.set(name, { kind: 'outflow' });
      if (typeof condition === 'string') continue;
      if (!facets.some((facet) => facet.boundary === boundary && reaches(facet)))
        throw new InputError(`"${name}" does not reach this boundary. Remove the condition.`, path);
      if ('value' in condition) {
        built.set(name, {
          kind: 'value',
          value: values.scalar(condition.value, [...path, 'value'], { boundary }),
        });
        continue;
      }
      const flux = (at: FacetPlace, region: string): Scalar =>
        values.expression(condition.flux, [...path, 'flux'], at.position, {
          ...names(at, region),
          ...normalNames(at.normal),
        });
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

/** A point at which everything is a variable of its own, to see what depends on what. */
function anyPlace(fields: readonly Field[], dimension: number): FacetPlace {
  const vector = (): Vector => padded(range(dimension).map(variable));
  return {
    position: vector(),
    normal: vector(),
    height: variable(),
    metric: range(dimension).map(() => range(dimension).map(variable)),
    fields: Object.fromEntries(
      fields.map(({ name }) => [name, { value: [variable()], gradient: [vector()] }]),
    ),
  };
}

export function ownEquations(settings: Settings, values: Coefficients): Physics {
  const { dimension, regions } = values.mesh;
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
  const guesses = each('guess', (given, path) => values.scalar(given, path, { regions }));

  const at = anyPlace(fields, dimension);
  const everywhere = regions.map((region) => balances(at, region));
  const fluxes = variablesOf(everywhere.flat().flatMap(({ flux }) => flux));
  const slopes = Object.values(at.fields).flatMap(({ gradient }) => gradient[0].slice(0, dimension));
  const diffuses = slopes.some((slope) => fluxes.has(slope));
  const carries = everywhere.some((own) => waveSpeed(at, own) !== zero);
  const stabilization = carries ? (settings.stabilization ?? (diffuses ? 'none' : 'jumps')) : 'none';

  const laws = { fields, balances, boundaries, integrals, stabilization, quantities };
  const plain = balanceLaws({ ...laws, relaxation: zero });
  const [place, test, beyond] = range(3).map(() => anyPlace(plain.fields, dimension));
  const forms = regions.flatMap((region) => [
    plain.weakForm(place, test.fields, region),
    plain.mass?.(place, test.fields, region) ?? zero,
    plain.faceForm?.(place, beyond, test.fields, region) ?? zero,
    ...[...boundaries.keys()].map(
      (name) => plain.condition(name, undefined)?.form?.(place, test.fields, region, []) ?? zero,
    ),
  ]);
  const state = [place, beyond]
    .flatMap((side) => Object.values(side.fields))
    .flatMap(({ value, gradient }) => [...value, ...gradient[0].slice(0, dimension)]);
  const linear = isAffine(forms, state);
  const relaxation = { symbol: variable(), varies: false, value: 0 };
  return {
    equations: linear ? plain : balanceLaws({ ...laws, relaxation: relaxation.symbol }),
    linear,
    guesses,
    ...(linear ? {} : { relaxation, parameters: [relaxation] }),
    // Multigrid suits one field that only diffuses.
    method: plain.fields.length > 1 || carries || !diffuses ? 'direct' : 'auto',
    advice: linear
      ? 'Check that a "value", a flux that depends on the field, or an "integral" sets the level of each field, and that every expression is finite.'
      : 'The equations may have no steady solution. Check the conditions, give the fields a "guess", or try a "stabilization" or a finer mesh.',
  };
}
