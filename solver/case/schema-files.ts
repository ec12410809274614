/** The copies that a case keeps of the files that it names. */
import { z } from 'zod';
import { path } from './schema-values.ts';

/** The text of each, by its name. Reading a case fills it in. */
export const files = z.record(path, z.string());
