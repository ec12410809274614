/** The names that a case gives to a mesh file's faces, and its use of groups, which decides between those that overlap. */
import { InputError, type CasePath } from '../errors.ts';
import type { Converted } from '../mesh/imported/convert.ts';
import { facesOf, nearestFacet } from '../mesh/imported/faces.ts';
import type { Claim } from '../mesh/imported/groups.ts';
import { quoted } from '../mesh/imported/wording.ts';
import type { Case, GeometrySettings } from './schema.ts';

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

/** Each entry acts on the boundaries as those before it left them. A boundary that gives away all its facets is gone. */
export function withNamedFaces(
  converted: Converted,
  { names, scale = 1 }: GeometrySettings<'mesh'>,
): Converted {
  if (!names?.length) return converted;
  const { volume, allRegions, marks, sharp } = converted;
  const facets = converted.facets.map((facet) => ({ ...facet }));
  const all = [...new Set([...converted.boundaries, ...names.map(({ name }) => name)])];
  const givers = new Set<number>();
  names.forEach(({ name, at, take }, entry) => {
    const path = ['geometry', 'names', entry];
    if (at.length !== volume.dimension)
      throw new InputError(`The mesh is ${volume.dimension}D. Give ${volume.dimension} coordinates.`, [
        ...path,
        'at',
      ]);
    if (allRegions.includes(name) || marks.some((mark) => mark.name === name))
      throw new InputError(`"${name}" already names a region or a mark of the mesh. Choose another name.`, [
        ...path,
        'name',
      ]);
    const first = nearestFacet(
      volume,
      facets,
      at.map((value) => value * scale),
    );
    const { boundary } = facets[first];
    const faces = facesOf(volume, facets, boundary, sharp);
    givers.add(boundary);
    for (const facet of faces.filter((face) => take === 'boundary' || face.includes(first)).flat())
      facets[facet].boundary = all.indexOf(name);
  });
  const present = new Set(facets.map(({ boundary }) => boundary));
  const boundaries = all.filter((_, position) => present.has(position) || !givers.has(position));
  for (const facet of facets) facet.boundary = boundaries.indexOf(all[facet.boundary]);
  return { ...converted, facets, boundaries };
}
