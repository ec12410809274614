/** How a case uses the names of a mesh file's groups, which decides between groups that overlap. */
import { InputError, type CasePath } from '../errors.ts';
import type { Claim } from '../mesh/imported/groups.ts';
import { quoted } from '../mesh/imported/wording.ts';
import type { Case } from './schema.ts';

/** Conditions that add nothing to the equations, so that a facet loses nothing by taking another. */
const passive: unknown[] = ['insulated', 'free'];
const placeKeys: unknown[] = ['on', 'over', 'except', 'force', 'reaction', 'enclosed'];

interface Leaf {
  readonly value: unknown;
  readonly path: CasePath;
}

const leaves = (value: unknown, path: CasePath): Leaf[] =>
  typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([key, own]) =>
        leaves(own, [...path, Array.isArray(value) ? Number(key) : key]),
      )
    : [{ value, path }];

/** The names at which outputs, shapes, supports and loads are placed. */
const places = ({ physics, outputs, design }: Case): Leaf[] =>
  leaves({ physics, outputs, design }, []).filter(({ path }) =>
    placeKeys.includes(path.findLast((key) => typeof key === 'string')),
  );

/** A group claims most with a condition or material that acts, then with any, and then as a place. */
export function claimsOf(settings: Case): Claim {
  const claims = new Map<unknown, number>();
  for (const { value, path } of leaves(settings.physics, [])) {
    const table = path.findIndex((key) => key === 'boundaries' || key === 'regions');
    const name = path[table + 1];
    if (table >= 0) claims.set(name, Math.max(claims.get(name) ?? 0, passive.includes(value) ? 2 : 4));
  }
  for (const name of new Set(places(settings).map(({ value }) => value)))
    claims.set(name, (claims.get(name) ?? 0) + 1);
  return (name) => claims.get(name) ?? 0;
}

/** Refuses to measure or move a group that is not whole. */
export function checkWhole(settings: Case, losses: ReadonlyMap<unknown, ReadonlySet<string>>): void {
  for (const { value, path } of places(settings)) {
    const winners = losses.get(value);
    if (!winners) continue;
    throw new InputError(
      `In the mesh file "${value}" overlaps ${quoted(winners)}, and what they share can have only one name. Use the name that has the condition or material, or give each part a group of its own.`,
      path,
    );
  }
}
