/** The files that a case names. The solver reads only the case's own copies of them. */
import { InputError, type CasePath } from '../errors.ts';
import type { Case } from './schema.ts';

export interface NamedFile {
  /** As it is written. */
  readonly name: string;
  readonly path: CasePath;
}

export function namedFiles({ geometry, outputs = {} }: Case): NamedFile[] {
  const ofOutputs = Object.entries(outputs).flatMap(([output, settings]) => {
    if (typeof settings === 'string' || !('of' in settings)) return [];
    return Object.entries(settings.of).flatMap(([key, name]) =>
      key !== 'naca' && typeof name === 'string' ? [{ name, path: ['outputs', output, 'of', key] }] : [],
    );
  });
  const name = 'file' in geometry ? geometry.file : undefined;
  return name === undefined ? ofOutputs : [{ name, path: ['geometry', 'file'] }, ...ofOutputs];
}

export const copyOf = ({ files = {} }: Pick<Case, 'files'>, name: string): string | undefined =>
  Object.hasOwn(files, name) ? files[name] : undefined;

/** A fault in the file is placed at the key that names it. */
export function readNamedFile<Value>(
  settings: Case,
  name: string,
  path: CasePath,
  read: (text: string) => Value,
): Value {
  const text = copyOf(settings, name);
  if (text === undefined)
    throw new InputError(`The case holds no copy of ${name}. Open the case again.`, path);
  try {
    return read(text);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`, path) : error;
  }
}

/** The same for a file whose reader takes bytes. */
export const readNamedBytes = <Value>(
  settings: Case,
  name: string,
  path: CasePath,
  read: (bytes: Uint8Array) => Value,
): Value => readNamedFile(settings, name, path, (text) => read(new TextEncoder().encode(text)));
