/** What kind of control each part of a schema needs. Nothing here knows a geometry or a physics. */
import { z } from 'zod';
import type { Hints, JsonSchema as Schema } from '../../solver/case/schema-values.ts';

interface Wording extends Hints {
  title?: string;
  description?: string;
}

interface Sequence<Kind, Item> extends Wording {
  kind: Kind;
  item: Item;
  least: number;
  most: number;
  /** Whether one item may also stand alone, outside a list. */
  bare?: boolean;
}

export interface Member {
  key: string;
  required: boolean;
  field: Field;
}

/** With both `number` and `text`, it takes a number or an expression. If `nullable`, empty is null. */
export type ScalarField = Wording & { kind: 'scalar'; number: boolean; text: boolean; nullable?: boolean };
export type VectorField = Sequence<'vector', ScalarField>;
export type PointsField = Sequence<'points', VectorField>;
export type NamesField = Sequence<'names', ScalarField>;
export type NumbersField = Sequence<'numbers', ScalarField>;
export type ListField = Sequence<'list', Field>;
export type RecordField = Wording & { kind: 'record'; item: Field };
export type GroupField = Wording & { kind: 'group'; members: Member[] };
export type ChoiceField = Wording & { kind: 'choice'; variants: Field[] };
export type Field =
  | ScalarField
  | VectorField
  | PointsField
  | NamesField
  | NumbersField
  | ListField
  | RecordField
  | GroupField
  | ChoiceField
  | (Wording & { kind: 'constant'; value: unknown });

function choice(alternatives: Field[]): Field {
  const variants = alternatives.flatMap((field) => (field.kind === 'choice' ? field.variants : [field]));
  const [one, many, ...others] = variants;
  const isCount = one.kind === 'scalar' && !one.text && (many?.kind === 'vector' || many?.kind === 'numbers');
  if (isCount && others.length === 0) return { ...many, kind: 'numbers', bare: true };
  if (one.kind === 'scalar' && (many?.kind === 'names' || many?.kind === 'vector') && others.length === 0)
    return { ...many, bare: true };
  if (!variants.every((field) => field.kind === 'scalar')) return { kind: 'choice', variants };
  return {
    kind: 'scalar',
    number: variants.some(({ number }) => number),
    text: variants.some(({ text }) => text),
    nullable: variants.some(({ nullable }) => nullable),
  };
}

/** Expressions and paths may be longer. */
const longestName = 200;

function sequence({ prefixItems, items, minItems, maxItems, absent }: Schema): Field {
  const itemSchema = (prefixItems?.[0] ?? items) as Schema;
  const item = fromJsonSchema(itemSchema);
  const size = {
    least: prefixItems?.length ?? minItems ?? 0,
    most: prefixItems?.length ?? maxItems ?? Infinity,
  };
  if (item.kind === 'scalar' && item.number && size.most <= 3) return { kind: 'vector', item, ...size };
  if (item.kind === 'scalar' && !item.text) return { kind: 'numbers', item, ...size };
  // A table could not say what it stands for while it is empty.
  if (item.kind === 'scalar' && (itemSchema.maxLength === longestName || absent))
    return { kind: 'names', item, ...size };
  return item.kind === 'vector' ? { kind: 'points', item, ...size } : { kind: 'list', item, ...size };
}

function structure(schema: Schema): Field {
  const alternatives = schema.anyOf ?? schema.oneOf;
  if (alternatives) return choice((alternatives as Schema[]).map(fromJsonSchema));
  if (schema.enum)
    return choice(
      schema.enum.map((value, at) => ({
        kind: 'constant',
        value,
        description: schema.enumDescriptions?.[at],
      })),
    );
  if (schema.const !== undefined) return { kind: 'constant', value: schema.const };
  switch (schema.type) {
    case 'boolean':
      // No tick box, which could not tell a value that is left out from one that is false.
      return structure({ enum: [true, false] });
    case 'array':
      return sequence(schema);
    case 'object': {
      if (!schema.properties) {
        return { kind: 'record', item: fromJsonSchema(schema.additionalProperties as Schema) };
      }
      const members = Object.entries(schema.properties).map(([key, property]) => ({
        key,
        required: schema.required?.includes(key) ?? false,
        field: fromJsonSchema(property as Schema),
      }));
      return { kind: 'group', members };
    }
    default: {
      const types = [schema.type].flat();
      const number = types.includes('number') || types.includes('integer');
      const nullable = types.includes('null');
      return { kind: 'scalar', number, text: !(number || nullable) || types.includes('string'), nullable };
    }
  }
}

function fromJsonSchema(schema: Schema): Field {
  const { title, description, dimension, absent, examples, rare } = schema;
  return {
    ...structure(schema),
    title,
    description,
    dimension,
    default: schema.default,
    absent,
    examples,
    rare,
  };
}

export const fieldOf = (schema: z.ZodType): Field =>
  fromJsonSchema(z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }) as Schema);

/** A `kind` that tells the variants of a choice apart. */
export const tagOf = ({ members }: GroupField): Member | undefined =>
  members.find(({ required, field }) => required && field.kind === 'constant');

/** The members that have a control. */
export const editableMembers = (group: GroupField): Member[] =>
  group.members.filter((member) => member !== tagOf(group));

/** With no tag, a variant is known by its first required key: `line`, `velocity`, `integral`. */
export const leadOf = (group: GroupField): Member | undefined =>
  editableMembers(group).find(({ key, required }) => required && key !== 'name');
