/** The supports and loads of one load case, each on its site. */
import type { Spot } from '../discretization/discretization.ts';
import type { Condition } from '../discretization/form.ts';
import { facetSite, siteNodes, type Site } from '../discretization/sites.ts';
import { InputError, type CasePath } from '../errors.ts';
import { resultantLoad, surfaceLoad } from '../physics/elastic/loads.ts';
import type { Solid } from '../physics/elastic/solid.ts';
import { unknownName } from '../suggest.ts';
import { constant, zero } from '../symbolic/scalar.ts';
import { padded, type Vector } from '../symbolic/tensor.ts';
import { inPlane, type Coefficients } from './coefficients.ts';
import { normalAxis } from './conditions.ts';
import { meanOf, placeNames, siteOf } from './places.ts';
import type { ElasticSettings, LoadSettings } from './schema-elastic.ts';
import type { Quantity } from './schema.ts';

export interface SolidSpot extends Spot {
  /** Of the boundary, support or load. */
  readonly name: string;
  readonly role: 'load' | 'restraint' | 'slide';
}

export interface ConditionContext {
  readonly solid: Solid;
  readonly values: Coefficients;
  readonly axisymmetric: boolean;
  /** The boundaries whose shape the design changes. */
  readonly moved: ReadonlySet<string>;
}

type Boundary = NonNullable<ElasticSettings['boundaries']>[string];

function restraint(
  given: readonly (Quantity | null)[] | undefined,
  site: Site,
  path: CasePath,
  { values }: ConditionContext,
): Condition {
  const { dimension } = values.mesh;
  const components = given ?? new Array<number>(dimension).fill(0);
  if (
    components.length < dimension ||
    components.slice(dimension).some((each) => each !== 0 && each !== null)
  )
    throw new InputError(
      `The geometry has ${dimension} dimensions. Give ${dimension} components, with null for one that is free.`,
      path,
    );
  const nodes = siteNodes(values.mesh, site).flat();
  const prescribed = components
    .slice(0, dimension)
    .flatMap((value, component) =>
      value === null
        ? []
        : [
            {
              field: 'displacement',
              component,
              value: values.scalar(value, [...path, component], { nodes }),
            },
          ],
    );
  return { prescribed };
}

function resultant(
  { force, moment, through }: LoadSettings,
  site: Site,
  path: CasePath,
  context: ConditionContext,
): Condition {
  const { values, axisymmetric } = context;
  const { mesh } = values;
  const totals = (given: readonly Quantity[], key: string): Vector =>
    padded(given.map((each) => values.uniform(each, [...path, key], 'finite', 'is a total')));
  const turn = Array.isArray(moment) ? moment : [0, 0, moment ?? 0];
  if (moment !== undefined || through) {
    const refuse = (message: string): never => {
      throw new InputError(message, [...path, moment === undefined ? 'through' : 'moment']);
    };
    if (axisymmetric) refuse('An axisymmetric body takes no moment. Use "revolve" to make it a 3D one.');
    if (site.dimension < mesh.dimension - 1)
      refuse('A moment needs a whole face to act on. Give forces on edges and points.');
    if (mesh.dimension === 2 && (turn[0] !== 0 || turn[1] !== 0))
      refuse('A planar part can only be turned about z. Give one number.');
  }
  if (through && !force)
    throw new InputError('Give the "force" that acts through this point.', [...path, 'through']);
  const given = {
    force: totals(inPlane(force ?? [], mesh, [...path, 'force']), 'force'),
    moment: totals(turn, 'moment'),
    through: through && padded(inPlane(through, mesh, [...path, 'through']).map(constant)),
  };
  return resultantLoad(
    given,
    padded(meanOf(mesh, siteNodes(mesh, site).flat()).map(constant)),
    mesh.dimension,
  );
}

function loads(settings: LoadSettings, site: Site, path: CasePath, context: ConditionContext): Condition[] {
  const { solid, values } = context;
  const { traction, pressure } = settings;
  const conditions: Condition[] = [];
  if ((settings.force ?? settings.moment ?? settings.through) !== undefined)
    conditions.push(resultant(settings, site, path, context));
  if ((traction ?? pressure) !== undefined) {
    if (site.dimension < values.mesh.dimension - 1)
      throw new InputError(
        'A traction or pressure needs a whole face to act on. Give a total "force" instead.',
        path,
      );
    const support = { nodes: siteNodes(values.mesh, site).flat() };
    const pull = values.vector(traction ?? [], [...path, 'traction'], support);
    conditions.push(surfaceLoad(solid, pull, values.scalar(pressure ?? 0, [...path, 'pressure'], support)));
  }
  if (conditions.length > 0) return conditions;
  throw new InputError('Give a "force", "moment", "traction" or "pressure".', path);
}

/** Where a face stays normal to an axis, that component is prescribed. */
function symmetry(name: string, path: CasePath, { solid, values, moved }: ConditionContext): SolidSpot[] {
  const { mesh, facets } = values;
  if (!mesh.boundaries.includes(name))
    throw new InputError(
      'Only a face has a normal to be symmetric about. Give a "displacement" instead.',
      path,
    );
  const own = facets.filter(({ boundary }) => boundary === name);
  return [...Map.groupBy(own, (facet) => (moved.has(name) ? undefined : normalAxis(mesh, facet)))].map(
    ([component, part]) => {
      const site = facetSite(mesh, part);
      return component === undefined
        ? { name, site, role: 'slide', condition: { form: (...at) => solid.slide(at[0], at[1], at[2]) } }
        : {
            name,
            site,
            role: 'restraint',
            condition: { prescribed: [{ field: 'displacement', component, value: () => zero }] },
          };
    },
  );
}

function onBoundary(name: string, given: Boundary, path: CasePath, context: ConditionContext): SolidSpot[] {
  const { values } = context;
  const names = placeNames(values.mesh);
  if (!names.includes(name)) throw new InputError(unknownName('boundary', name, names), path);
  if (given === 'free') return [];
  if (given === 'symmetry') return symmetry(name, path, context);
  if (values.mesh.boundaries.includes(name) && !values.facets.some(({ boundary }) => boundary === name))
    return [];
  const site = siteOf(values, { on: name }, path);
  if (given !== 'fixed' && !('displacement' in given))
    return loads(given, site, path, context).map((condition) => ({ name, site, role: 'load', condition }));
  const condition = restraint(
    given === 'fixed' ? undefined : given.displacement,
    site,
    [...path, 'displacement'],
    context,
  );
  return [{ name, site, role: 'restraint', condition }];
}

type Section = 'boundaries' | 'supports' | 'loads';

/** The entries of the whole part, with those of a load case in their place. */
export function entriesIn<Key extends Section>(
  settings: ElasticSettings,
  loadCase: string | undefined,
  key: Key,
): { name: string; given: NonNullable<ElasticSettings[Key]>[string]; path: CasePath }[] {
  type Given = NonNullable<ElasticSettings[Key]>[string];
  const within = (
    owner: Pick<ElasticSettings, Section> | undefined,
    path: CasePath,
  ): [string, { name: string; given: Given; path: CasePath }][] =>
    Object.entries(owner?.[key] ?? {}).map(([name, given]) => [
      name,
      { name, given: given as Given, path: [...path, key, name] },
    ]);
  const own =
    loadCase === undefined ? [] : within(settings.loadCases?.[loadCase], ['physics', 'loadCases', loadCase]);
  return [...new Map([...within(settings, ['physics']), ...own]).values()];
}

export const solidSpots = (
  settings: ElasticSettings,
  loadCase: string | undefined,
  context: ConditionContext,
): SolidSpot[] => [
  ...entriesIn(settings, loadCase, 'boundaries').flatMap(({ name, given, path }) =>
    onBoundary(name, given, path, context),
  ),
  ...entriesIn(settings, loadCase, 'supports').map(({ name, given, path }): SolidSpot => {
    const site = siteOf(context.values, given, path);
    return {
      name,
      site,
      role: 'restraint',
      condition: restraint(given.displacement, site, [...path, 'displacement'], context),
    };
  }),
  ...entriesIn(settings, loadCase, 'loads').flatMap(({ name, given, path }) => {
    const site = siteOf(context.values, given, path);
    return loads(given, site, path, context).map((condition): SolidSpot => ({
      name,
      site,
      role: 'load',
      condition,
    }));
  }),
];
