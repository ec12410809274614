/** Telling the variants of a choice apart, and going from one to another. */
import { isEntries } from '../../solver/case/validate.ts';
import { leadOf, tagOf, type ChoiceField, type Field } from './fields.ts';
import { entriesOf, valueAt } from './values.ts';

function matches(variant: Field, value: unknown): boolean {
  switch (variant.kind) {
    case 'constant':
      return value === variant.value;
    case 'scalar':
      return typeof value === 'number' || typeof value === 'string';
    case 'vector':
    case 'points':
    case 'names':
    case 'numbers':
    case 'list':
      return Array.isArray(value) || (variant.bare === true && matches(variant.item, value));
    case 'record':
      return isEntries(value);
    case 'choice':
      return variantOf(variant, value) !== undefined;
    case 'group': {
      const [tag, lead] = [tagOf(variant), leadOf(variant)];
      if (tag) return matches(tag.field, valueAt(value, [tag.key]));
      return isEntries(value) && (!lead || Object.hasOwn(value, lead.key));
    }
  }
}

export const variantOf = ({ variants }: ChoiceField, value: unknown): Field | undefined =>
  variants.find((variant) => variant.kind === 'constant' && matches(variant, value)) ??
  variants.find((variant) => matches(variant, value));

/** The field that edits this value: for a choice, the variant that the value has. */
export const resolved = (field: Field, value: unknown): Field | undefined =>
  field.kind === 'choice' ? variantOf(field, value) : field;

/** A value for `field` that keeps as much of `source` as fits. With no source, it is a blank one. */
export function adapt(field: Field, source?: unknown): unknown {
  switch (field.kind) {
    case 'constant':
      return field.value;
    case 'scalar':
      if (typeof source === 'number') return field.number ? source : String(source);
      return typeof source === 'string' && field.text ? source : field.nullable ? null : '';
    case 'vector':
    case 'points':
    case 'names':
    case 'numbers':
    case 'list': {
      if (field.bare && !Array.isArray(source)) return adapt(field.item, source);
      const items = Array.isArray(source) ? source.slice(0, field.most) : [];
      return Array.from({ length: Math.max(field.least, items.length) }, (_, at) =>
        adapt(field.item, items[at]),
      );
    }
    case 'record':
      return Object.fromEntries(entriesOf(source).filter(([, item]) => matches(field.item, item)));
    case 'choice':
      return adapt(variantOf(field, source) ?? field.variants[0], source);
    case 'group':
      return Object.fromEntries(
        field.members.flatMap(({ key, required, field: member }) => {
          const item = valueAt(source, [key]);
          return required || item !== undefined ? [[key, adapt(member, item)]] : [];
        }),
      );
  }
}

/** The main value goes along, so a line becomes a spline through the same points. */
export function changeVariant(from: Field | undefined, to: Field, value: unknown): unknown {
  const leadKey = (field?: Field): string | undefined =>
    field?.kind === 'group' && !tagOf(field) ? leadOf(field)?.key : undefined;
  const [fromKey, toKey] = [leadKey(from), leadKey(to)];
  const main = fromKey ? valueAt(value, [fromKey]) : from?.kind === 'scalar' ? value : undefined;
  if (to.kind !== 'group') return adapt(to, main);
  return adapt(to, toKey ? Object.fromEntries([...entriesOf(value), [toKey, main]]) : value);
}
