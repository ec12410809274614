/** The case format as a JSON Schema, for editors. */
import { z } from 'zod';
import { unitOf } from './schema-units.ts';
import type { JsonSchema } from './schema-values.ts';
import { caseSchema } from './schema.ts';

/** With the hints put in words, since a strict validator refuses keywords that it does not know. */
function plain(value: unknown, isMap = false): unknown {
  if (Array.isArray(value)) return value.map((item) => plain(item));
  if (typeof value !== 'object' || value === null) return value;
  const inside = (entries: object): Record<string, unknown> =>
    Object.fromEntries(
      Object.entries(entries).map(([key, item]) => [key, plain(item, !isMap && key === 'properties')]),
    );
  if (isMap) return inside(value);
  const { dimension, absent, rare: _, enumDescriptions, pattern, ...rest } = value as JsonSchema;
  const sentences = [
    rest.description,
    ...(enumDescriptions ?? []).map((meaning, at) => `${rest.enum?.[at]}: ${meaning}`),
    dimension && `Unit, for lengths in m: ${unitOf(dimension)}.`,
    absent && `If left out: ${absent}.`,
  ].filter(Boolean);
  // Many validators know no Unicode classes, so any character beyond ASCII passes for a letter.
  const portable = pattern
    ?.replaceAll('\\p{M}', '')
    .replaceAll('\\p{L}', 'A-Za-z\\u0080-\\uffff')
    .replaceAll('\\p{N}', '0-9');
  return inside({
    ...rest,
    ...(portable && { pattern: portable }),
    ...(sentences.length > 0 && { description: sentences.join(' ') }),
  });
}

/** Draft 7 is the newest that editors support in full. */
export function caseJsonSchema(): object {
  const { $schema, ...rest } = z.toJSONSchema(caseSchema, {
    io: 'input',
    unrepresentable: 'any',
    target: 'draft-7',
  });
  return plain({ $schema, title: 'Swage case', ...rest }) as object;
}
