/** Settings that name another part of the case, and the names they can take. */
import { isEntries } from '../../solver/case/validate.ts';
import type { CasePath } from '../../solver/errors.ts';
import { entriesOf, itemsOf, valueAt } from './values.ts';

type Named = 'boundary' | 'region' | 'parameter' | 'output';

/** By the setting's path, with * for any one key. Where the setting is a table, its keys are the names. */
const references: [pattern: string, named: Named[]][] = [
  ['geometry.curves.*.name', ['boundary']],
  ['mesh.sizeOn', ['boundary', 'region']],
  ['mesh.adapt.output', ['output']],
  ['points.*.parameters', ['parameter']],
  ['physics.boundaries', ['boundary']],
  ['physics.regions', ['region']],
  ['outputs.*.over', ['region', 'boundary']],
  ['outputs.*.force', ['boundary']],
  ['outputs.*.enclosed', ['boundary']],
  ['design.shape.*.on', ['boundary']],
  ['design.vary.*', ['parameter']],
  ['design.minimize', ['output']],
  ['design.maximize', ['output']],
];

function namedAt(path: CasePath): Named[] {
  const fits = (keys: string[]): boolean =>
    keys.length === path.length && keys.every((key, position) => key === '*' || key === path[position]);
  return references.find(([pattern]) => fits(pattern.split('.')))?.[1] ?? [];
}

const isAirfoil = (value: unknown): boolean => valueAt(value, ['geometry', 'kind']) === 'airfoil';

/** The names that a case has without declaring them. */
function builtIn(value: unknown, named: Named): string[] {
  const ofAirfoil = {
    boundary: ['airfoil', 'farfield'],
    region: ['fluid'],
    output: ['area', 'thickness', 'trailingEdgeAngle'],
    parameter: [],
  };
  const compressible = named === 'output' && valueAt(value, ['physics', 'kind']) === 'compressible';
  return [...(compressible ? ['cl', 'cd', 'cm'] : []), ...(isAirfoil(value) ? ofAirfoil[named] : [])];
}

export const namesFile = (path: CasePath): boolean =>
  /^(geometry\.file|outputs\.[^.]*\.of\.(file|table))$/.test(path.join('.'));

/** One for each item, in order; undefined for an item with no name. */
function declared(value: unknown, named: Named): (string | undefined)[] {
  if (named === 'parameter' || named === 'output') {
    return entriesOf(valueAt(value, [`${named}s`])).map(([key]) => key);
  }
  return itemsOf(valueAt(value, ['geometry', named === 'boundary' ? 'curves' : 'regions'])).map(
    (item) => (valueAt(item, ['name']) as string | undefined) || undefined,
  );
}

export function namesFor(value: unknown, path: CasePath): string[] {
  const names = namedAt(path).flatMap((named) => [...declared(value, named), ...builtIn(value, named)]);
  return [...new Set(names.filter((name) => name !== undefined))];
}

/** The keys for which the table at `path` always has a row. The flow round an airfoil needs none. */
export function expectedKeys(value: unknown, path: CasePath): string[] {
  const implied = isAirfoil(value) && valueAt(value, ['physics', 'kind']) !== 'heat';
  return path.join('.') === 'physics.boundaries' && !implied ? namesFor(value, path) : [];
}

function renamed(value: unknown, path: CasePath, named: Named, from: string, to: string): unknown {
  const rename = (name: unknown): unknown => (name === from && namedAt(path).includes(named) ? to : name);
  const inside = (item: unknown, key: string | number): unknown =>
    renamed(item, [...path, key], named, from, to);
  if (Array.isArray(value)) return value.map(inside);
  if (!isEntries(value)) return rename(value);
  const taken = Object.hasOwn(value, to);
  return Object.fromEntries(
    entriesOf(value).map(([key, item]) => [taken ? key : rename(key), inside(item, key)]),
  );
}

/** If the edit gave a boundary or region a new name, the settings that referred to it follow. */
export function followRenaming(before: unknown, after: unknown): unknown {
  for (const named of ['boundary', 'region'] as const) {
    const [old, current] = [declared(before, named), declared(after, named)];
    const position = old.findIndex((name, at) => name !== current[at]);
    const [from, to] = [old[position], current[position]];
    if (old.length === current.length && from && to && !current.includes(from) && !old.includes(to)) {
      return renamed(after, [], named, from, to);
    }
  }
  return after;
}
