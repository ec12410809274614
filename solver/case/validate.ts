/**
 * Checks a value against the case schema and says in plain words what is wrong. The renderer imports this, so
 * it uses nothing of Node.
 */
import { z } from 'zod';
import { type CasePath, InputError } from '../errors.ts';
import { nearest, unknownName } from '../suggest.ts';
import { type Case, caseSchema } from './schema.ts';

export interface CaseProblem {
  path: CasePath;
  message: string;
}

type Schema = z.core.$ZodType;
type Entries = Record<string, unknown>;
/** Found one at a time, so that the first of very many comes at once. */
type Problems = Iterable<CaseProblem>;

const typeNames: Partial<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
};

export const isEntries = (value: unknown): value is Entries =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const typeOf = (value: unknown): string => (Array.isArray(value) ? 'array' : typeof value);
const accepts = (schema: Schema, value: unknown): boolean => z.validate(schema, value);
const clipped = (text: string): string => (text.length > 60 ? `${text.slice(0, 60)}…` : text);
const quoted = (word: unknown): string => `"${clipped(String(word))}"`;
const either = (choices: string[]): string =>
  new Intl.ListFormat('en', { type: 'disjunction' }).format(new Set(choices));
const requiredKeys = ({ shape }: z.ZodObject): string[] =>
  Object.keys(shape).filter((key) => !accepts(shape[key], undefined));

function mismatch(expected: string, value: unknown): string {
  if (value === undefined) return `This is missing. Give ${expected}.`;
  if (typeof value === 'string') return `Expected ${expected}, not the text ${quoted(value)}.`;
  const found = typeof value === 'object' && value !== null ? typeNames[typeOf(value)] : String(value);
  return `Expected ${expected}, not ${found}.`;
}

/** The ways in which a value may be written. */
function forms(schema: Schema): string[] {
  if (schema instanceof z.ZodUnion) return schema.options.flatMap(forms);
  if (schema instanceof z.ZodEnum) return schema.options.map(quoted);
  if (schema instanceof z.ZodObject && requiredKeys(schema).length > 0) {
    return [
      `{ ${requiredKeys(schema)
        .map((key) => `"${key}": …`)
        .join(', ')} }`,
    ];
  }
  // Wherever a union offers text, that text is an expression.
  return [schema instanceof z.ZodString ? 'an expression' : (typeNames[schema._zod.def.type] ?? 'a value')];
}

function limitMessage(
  { origin, inclusive }: { origin: string; inclusive?: boolean },
  limit: number,
  side: 'least' | 'most',
): string {
  if (origin === 'string') {
    return side === 'least' ? 'This cannot be empty.' : `Use at most ${limit} characters.`;
  }
  if (origin === 'array') return `Give at ${side} ${limit} ${limit === 1 ? 'entry' : 'entries'}.`;
  const strictly = side === 'least' ? 'greater than' : 'less than';
  return `Give a number ${inclusive ? `of at ${side}` : strictly} ${limit}.`;
}

function issueMessage(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      return mismatch(typeNames[issue.expected] ?? issue.expected, issue.input);
    case 'invalid_value':
      return typeof issue.input === 'string'
        ? unknownName('choice', clipped(issue.input), issue.values.map(String))
        : mismatch(either(issue.values.map(quoted)), issue.input);
    case 'too_small':
      return limitMessage(issue, Number(issue.minimum), 'least');
    case 'too_big':
      return limitMessage(issue, Number(issue.maximum), 'most');
    case 'invalid_key':
      return `This name cannot be used. ${issueMessage(issue.issues[0])}`;
    default:
      return issue.message.replace(/\.?$/, '.');
  }
}

function* objectProblems(schema: z.ZodObject, value: Entries, path: CasePath): Problems {
  const known = Object.keys(schema.shape);
  const unknown = Object.keys(value).filter((key) => !known.includes(key));
  for (const key of unknown) yield { path: [...path, key], message: unknownName('key', clipped(key), known) };
  // A misspelt key is one fault, not an unknown key and a missing one.
  const meant = new Set(unknown.map((key) => nearest(clipped(key), known)));
  for (const key of known) {
    if (value[key] !== undefined || !meant.has(key))
      yield* problems(schema.shape[key], value[key], [...path, key]);
  }
}

function kindProblems(schema: z.ZodDiscriminatedUnion, value: Entries, path: CasePath): Problems {
  const key = schema.def.discriminator;
  const options = schema.options as z.ZodObject[];
  const kinds = options.map(({ shape }) => String((shape[key] as z.ZodLiteral).value));
  const kind = value[key];
  if (typeof kind === 'string' && kinds.includes(kind)) {
    return problems(options[kinds.indexOf(kind)], value, path);
  }
  const misspelt = Object.keys(value).find((given) => nearest(clipped(given), [key]));
  if (kind === undefined && misspelt !== undefined) {
    return [
      { path: [...path, misspelt], message: `There is no key ${quoted(misspelt)}. Did you mean "${key}"?` },
    ];
  }
  const choices = either(kinds.map(quoted));
  const message = typeof kind === 'string' ? unknownName(key, clipped(kind), kinds) : mismatch(choices, kind);
  return [{ path: [...path, key], message }];
}

/** How much a value looks like an attempt at one option of a union; 0 if not at all. */
function likeness(option: Schema, value: unknown): number {
  if (option instanceof z.ZodEnum) return Number(typeof value === 'string');
  if (!(option instanceof z.ZodObject)) {
    return Number(typeNames[option._zod.def.type] === typeNames[typeOf(value)] && value !== null);
  }
  if (!isEntries(value)) return 0;
  const required = requiredKeys(option);
  const given = Object.keys(value);
  const exact = given.filter((key) => required.includes(key));
  return 2 * exact.length + Number(given.some((key) => nearest(clipped(key), required)));
}

function unionProblems(schema: z.ZodUnion, value: unknown, path: CasePath): Problems {
  const expected = either(forms(schema));
  const keys = isEntries(value) ? Object.keys(value) : [];
  const scores = schema.options.map((option) => likeness(option, value));
  const best = Math.max(...scores);
  if (best === 0) {
    const found = keys.length > 0 && `Expected ${expected}, not an object with ${quoted(keys[0])}.`;
    return [{ path, message: found || mismatch(expected, value) }];
  }
  const option = schema.options[scores.indexOf(best)];
  if (!(option instanceof z.ZodEnum)) return problems(option, value, path);
  const guess = nearest(clipped(String(value)), option.options.map(String));
  const hint = guess === undefined ? '' : ` Did you mean "${guess}"?`;
  return [{ path, message: `There is no choice ${quoted(value)}.${hint} Give ${expected}.` }];
}

function* entryProblems(
  schema: Schema,
  entries: Iterable<[string | number, unknown]>,
  path: CasePath,
): Problems {
  for (const [key, entry] of entries) yield* problems(schema, entry, [...path, key]);
}

function innerProblems(schema: Schema, value: unknown, path: CasePath): Problems {
  if (schema instanceof z.ZodOptional) return problems(schema.unwrap(), value, path);
  if (schema instanceof z.ZodDiscriminatedUnion) {
    return isEntries(value)
      ? kindProblems(schema, value, path)
      : [{ path, message: mismatch('an object', value) }];
  }
  if (schema instanceof z.ZodUnion) return unionProblems(schema, value, path);
  if (schema instanceof z.ZodObject && isEntries(value)) return objectProblems(schema, value, path);
  if (schema instanceof z.ZodRecord && isEntries(value)) {
    return entryProblems(schema.valueType, Object.entries(value), path);
  }
  if (!Array.isArray(value)) return [];
  if (schema instanceof z.ZodArray) {
    return entryProblems(schema.element, value.entries(), path);
  }
  if (schema instanceof z.ZodTuple && value.length !== schema.def.items.length) {
    return [{ path, message: `Give ${schema.def.items.length} entries, not ${value.length}.` }];
  }
  return [];
}

/** Zod's report on a union lists the faults of every option, so this finds the one option that was meant. */
function* problems(schema: Schema, value: unknown, path: CasePath): Problems {
  if (accepts(schema, value)) return;
  let explained = false;
  for (const problem of innerProblems(schema, value, path)) {
    explained = true;
    yield problem;
  }
  if (explained) return;
  for (const issue of z.safeParse(schema, value, { reportInput: true }).error?.issues ?? []) {
    yield { path: [...path, ...(issue.path as CasePath)], message: issueMessage(issue) };
  }
}

/** Zod drops this one name without a word. The maps that users name lie within four levels of the root. */
function reservedNames(value: unknown, path: CasePath): CaseProblem[] {
  if (!isEntries(value) || value instanceof Uint8Array || path.length > 3) return [];
  return Object.entries(value).flatMap(([key, entry]) =>
    key === '__proto__'
      ? [{ path: [...path, key], message: 'The name "__proto__" is reserved. Choose another.' }]
      : reservedNames(entry, [...path, key]),
  );
}

/** All that keeps a value from being a case. */
export function caseProblems(value: unknown): CaseProblem[] {
  return [...reservedNames(value, []), ...problems(caseSchema, value, [])];
}

/** A copy of the value as a case. Throws the first of its problems. */
export function validateCase(value: unknown): Case {
  const [reserved] = reservedNames(value, []);
  const [first] = reserved ? [reserved] : problems(caseSchema, value, []);
  if (first) throw new InputError(first.message, first.path);
  return caseSchema.parse(value);
}
