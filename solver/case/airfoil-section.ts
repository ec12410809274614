/** The section that a case names, by its digits or its file. */
import { InputError, type CasePath } from '../errors.ts';
import { nacaSection } from '../geometry/naca.ts';
import type { Section } from '../geometry/section.ts';
import type { Case } from './schema.ts';

/** `path` leads to the object that holds `naca` or `file`. */
export function namedSection(
  _settings: Case,
  { naca }: { readonly naca?: string; readonly file?: string },
  path: CasePath,
  _notice: (message: string) => void,
): Section {
  if (naca === undefined) throw new InputError('Give "naca".', path);
  return nacaSection(naca, [...path, 'naca']);
}
