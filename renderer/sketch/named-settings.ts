/** The settings of a case that go by the name of a boundary or region, and what becomes of them when that changes. */
import { isEntries } from '../../solver/case/validate.ts';
import type { CasePath } from '../../solver/errors.ts';
import { namedAt, renamed } from '../forms/names.ts';
import { entriesOf, itemsOf, valueAt, withKey } from '../forms/values.ts';

type Table = Record<string, unknown>;

export const withGeometryKey = (value: unknown, key: string, item: unknown): unknown =>
  withKey(value, 'geometry', withKey(valueAt(value, ['geometry']), key, item));

/** Changes each table that has a row for the boundary or region `name`. */
function inTables(
  value: unknown,
  name: string,
  change: (table: Table) => Table,
  path: CasePath = [],
): unknown {
  if (!isEntries(value)) return value;
  const byPlace = namedAt(path).some((named) => named === 'boundary' || named === 'region');
  if (byPlace) return Object.hasOwn(value, name) ? change(value) : value;
  return Object.fromEntries(
    entriesOf(value).map(([key, item]) => [key, inTables(item, name, change, [...path, key])]),
  );
}

export const withoutName = (value: unknown, name: string): unknown =>
  inTables(value, name, (table) => withKey(table, name, undefined));

/**
 * For a geometry in which some or the `whole` of `from` is now called `to`. A new name starts with the condition and
 * size of the old one, and one that it `joins` keeps its own. If nothing is left of the old one, all that refers to it follows.
 */
export function afterNaming(
  value: unknown,
  named: 'boundary' | 'region',
  { from, to, whole, joins }: { from: string | undefined; to: string; whole: boolean; joins: boolean },
): unknown {
  if (from === undefined || from === to) return value;
  if (whole) return withoutName(renamed(value, [], named, from, to), from);
  return joins ? value : inTables(value, from, (table) => withKey(table, to, table[from]));
}

/** A group that this leaves empty is left out. */
function withEntryOf(value: unknown, [key, ...rest]: string[], item: unknown): unknown {
  const own = rest.length > 0 ? withEntryOf(valueAt(value, [key]), rest, item) : item;
  return withKey(value, key, isEntries(own) && entriesOf(own).length === 0 ? undefined : own);
}

export const withSizeOn = (value: unknown, name: string, size: number | undefined): unknown =>
  withEntryOf(value, ['mesh', 'sizeOn', name], size);

/** A lattice that moves other faces too stays, for those. */
export function withoutShapeOn(value: unknown, name: string): unknown {
  const shapes = itemsOf(valueAt(value, ['design', 'shape'])).flatMap((shape) => {
    const on = [valueAt(shape, ['on'])].flat();
    const others = on.filter((each) => each !== name);
    return others.length === on.length ? [shape] : others.length > 0 ? [withKey(shape, 'on', others)] : [];
  });
  return withEntryOf(value, ['design', 'shape'], shapes.length > 0 ? shapes : undefined);
}
