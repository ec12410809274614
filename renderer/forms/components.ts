/** The boxes of a vector, which has as many as its case has dimensions. A lone moment turns about z. */
import type { VectorField } from './fields.ts';
import { itemsOf } from './values.ts';

const countOf = ({ least, most }: VectorField, dimension: number): number =>
  Math.min(Math.max(dimension, least), most);

/** An empty string for each that is not given, or is free. */
export function componentsOf(field: VectorField, value: unknown, dimension: number): unknown[] {
  const lone = field.bare && !Array.isArray(value);
  if (lone && dimension === 2) return [value ?? ''];
  const given = lone && value !== undefined && value !== '' ? [0, 0, value] : itemsOf(value);
  return Array.from(
    { length: Math.max(given.length, countOf(field, dimension)) },
    (_, at) => given[at] ?? '',
  );
}

/** Once one component in space is given, the empty ones are free where they may be, and otherwise zero. */
export function withComponent(
  field: VectorField,
  components: unknown[],
  position: number,
  component: unknown,
  dimension: number,
  optional = false,
): unknown {
  const next = components.with(position, component);
  if (next.length === 1 && field.bare) return component;
  while (next.length > countOf(field, dimension) && next.at(-1) === '') next.pop();
  const filler = field.item.nullable ? null : field.most === 3 ? 0 : '';
  const emptied = component === '' && next.every((item) => item === '' || item === filler);
  return optional && emptied ? undefined : next.map((item) => (item === '' ? filler : item));
}
