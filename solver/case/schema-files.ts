/** The copies that a case keeps of the files that it names. */
import { z } from 'zod';
import { path } from './schema-values.ts';

/** Stands for bytes that lie in the project. */
const reference = z.strictObject({ sha256: z.string().regex(/^[0-9a-f]{64}$/) });
const content = z.custom<string | Uint8Array>(
  (value) => typeof value === 'string' || value instanceof Uint8Array,
  'Give the text of the file',
);

/**
 * By name: the text of a table, and the bytes of a drawing or mesh. Reading a case fills them in, and a project
 * puts a reference in place of bytes.
 */
export const files = z.record(path, z.union([content, reference]));

export type FileCopy = z.infer<typeof files>[string];
