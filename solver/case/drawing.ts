/** A `drawing` geometry as the curves and regions of an outline. */
import { InputError } from '../errors.ts';
import type { OutlineSettings } from '../geometry/outline.ts';
import type { Case, GeometrySettings } from './schema.ts';

export function drawnOutline(
  _: Case,
  { file }: GeometrySettings<'drawing'>,
  _notice: (message: string) => void,
): OutlineSettings {
  throw new InputError(`${file} cannot be read by this version.`, ['geometry', 'file']);
}
