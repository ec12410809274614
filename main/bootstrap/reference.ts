/** The files that are generated from the case schema. Running this script writes them. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { z } from 'zod';
import { caseJsonSchema } from '../../solver/case/schema-json.ts';
import type { JsonSchema } from '../../solver/case/schema-values.ts';
import { caseSchema, unitOf } from '../../solver/case/schema.ts';

const introduction = `# Case reference

Every key of a [case file](cases.md). \`*\` stands for a name of your own, \`[]\` for each entry of a list, and a word in brackets for a \`kind\`. A
quantity is a number or an [expression](cases.md#expressions). Units are given for lengths in m, and follow the
[length unit](forms.md#units).

An editor can check and complete a case with its JSON Schema. Run \`swage schema > case.schema.json\`, or copy
\`resources/case.schema.json\`, and give the case the key \`"$schema": "./case.schema.json"\`.

This page is written by \`npm run reference\`, from \`solver/case/schema.ts\`.`;

const code = (value: unknown): string => `\`${JSON.stringify(value)}\``;
const row = (cells: string[]): string =>
  `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
const table = (head: string[], rows: string[][]): string =>
  [head, head.map(() => '-'), ...rows].map(row).join('\n');
const optionsOf = (schema: JsonSchema): JsonSchema[] =>
  ((schema.anyOf ?? schema.oneOf) as JsonSchema[] | undefined)?.flatMap(optionsOf) ?? [schema];
const itemOf = ({ prefixItems, items, additionalProperties }: JsonSchema): JsonSchema | undefined =>
  ((prefixItems?.[0] ?? items ?? additionalProperties) as JsonSchema) || undefined;
const membersOf = ({ properties = {} }: JsonSchema): [string, JsonSchema][] =>
  Object.entries(properties as Record<string, JsonSchema>);

function numberType({ type, minimum, exclusiveMinimum, maximum }: JsonSchema): string {
  const limits = Object.entries({ '≥': minimum, '>': exclusiveMinimum, '≤': maximum });
  const stated = limits.flatMap(([sign, limit]) =>
    limit === undefined || Number(limit) > 1e15 ? [] : `${sign} ${limit}`,
  );
  return [type, stated.join(', ')].join(' ').trim();
}

function typeOf(schema: JsonSchema): string {
  const [options, item] = [optionsOf(schema), itemOf(schema)];
  if (options.length > 1)
    return [...new Set(options.map(typeOf))].join(' or ').replace('number or text', 'quantity');
  if (schema.enum) return schema.enum.map(code).join(', ');
  if (schema.type === 'number' || schema.type === 'integer') return numberType(schema);
  if (!item) return schema.type === 'string' ? 'text' : String(schema.type ?? 'text');
  if (schema.type === 'object') return `{ name: ${typeOf(item)} }`;
  const [least, most] = [
    schema.prefixItems?.length ?? schema.minItems,
    schema.prefixItems?.length ?? schema.maxItems,
  ];
  const count = least === most ? least : `${least ?? 0}${most ? ` to ${most}` : '+'}`;
  return `[${typeOf(item)}]${count === undefined ? '' : ` × ${count}`}`;
}

/** By their text, the places at which tables were first given. */
type Seen = Map<string, string>;

function objectTables(schema: JsonSchema, path: string, isVariant: boolean, seen: Seen): string[] {
  const members = membersOf(schema);
  const tag = members.find(([, { const: word }]) => word !== undefined)?.[1];
  const own = members.filter(([, member]) => member !== tag);
  const place = tag ? `${path}(${tag.const})` : path;
  const rows = own.map(([key, member]) => [
    `\`${key}\``,
    typeOf(member),
    schema.required?.includes(key)
      ? 'required'
      : member.default === undefined
        ? (member.absent ?? '')
        : code(member.default),
    (member.dimension && unitOf(member.dimension)) ?? '',
    member.description ?? '',
  ]);
  const lead = schema.required?.find((key) => key !== 'name');
  const heading = tag
    ? `\`${path}\`, kind ${code(tag.const)}`
    : `\`${path}\`${isVariant ? `, with \`${lead}\`` : ''}`;
  return [
    ...(path ? [`${/[.[]/.test(path) ? '###' : '##'} ${heading}`] : []),
    ...(tag?.description ? [tag.description] : []),
    table(['Key', 'Type', 'If absent', 'Unit', 'Meaning'], rows),
    ...own.flatMap(([key, member]) =>
      key === 'files' ? [] : tablesOf(member, place ? `${place}.${key}` : key, seen),
    ),
  ];
}

function tablesOf(schema: JsonSchema, path: string, seen: Seen): string[] {
  const options = optionsOf(schema);
  const text = JSON.stringify(options.map((option) => ({ ...option, title: '', description: '' })));
  const earlier = seen.get(text);
  if (earlier !== undefined) return [`\`${path}\` is like \`${earlier}\`.`];
  const parts = options.flatMap((option) => {
    const { enum: words = [], enumDescriptions, properties, type } = option;
    if (enumDescriptions)
      return [
        `### \`${path}\``,
        table(
          ['Word', 'Meaning'],
          words.map((word, at) => [code(word), enumDescriptions[at]]),
        ),
      ];
    if (properties) return objectTables(option, path, options.length > 1, seen);
    const item = itemOf(option);
    return item ? tablesOf(item, type === 'array' ? `${path}[]` : `${path}.*`, seen) : [];
  });
  if (parts.length > 0) seen.set(text, path);
  return parts;
}

/** By path, the text that each file should have. */
export async function generatedFiles(): Promise<[string, string][]> {
  const schema = z.toJSONSchema(caseSchema, { io: 'input', unrepresentable: 'any' }) as JsonSchema;
  const texts = {
    'docs/case-reference.md': [introduction, ...tablesOf(schema, '', new Map())].join('\n\n'),
    'resources/case.schema.json': JSON.stringify(caseJsonSchema()),
  };
  return Promise.all(
    Object.entries(texts).map(async ([name, text]): Promise<[string, string]> => {
      const filepath = join(import.meta.dirname, '../..', name);
      return [filepath, await format(text, { ...(await resolveConfig(filepath)), filepath })];
    }),
  );
}

if (import.meta.main) for (const [path, text] of await generatedFiles()) writeFileSync(path, text);
