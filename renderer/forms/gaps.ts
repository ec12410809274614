/** What a case still lacks, as opposed to what is wrong in it. */
import type { CaseProblem } from '../../solver/case/validate.ts';
import { boundariesWith, type Scene } from './scene.ts';
import { entriesOf, valueAt } from './values.ts';

/** Each load case may give a boundary a condition of its own. */
export function bareBoundaries(scene: Scene): string[] {
  const loadCases = entriesOf(valueAt(scene.value, ['physics', 'loadCases']));
  return boundariesWith(scene, undefined)
    .map(({ name }) => name)
    .filter(
      (name) => loadCases.length === 0 || loadCases.some(([, own]) => !valueAt(own, ['boundaries', name])),
    );
}

/** A case with no design at all lacks none: it can be solved. */
export function gapsOf(scene: Scene): CaseProblem[] {
  const design = valueAt(scene.value, ['design']);
  const lacks = (...keys: string[]): boolean =>
    design !== undefined && keys.every((key) => [valueAt(design, [key]) ?? []].flat().length === 0);
  return [
    ...bareBoundaries(scene).map((name) => ({
      path: ['physics', 'boundaries', name],
      message: `${name} needs a condition.`,
    })),
    ...(lacks('shape', 'vary')
      ? [{ path: ['design', 'shape'], message: 'Add a shape, or a parameter to vary.' }]
      : []),
    ...(lacks('minimize', 'maximize')
      ? [{ path: ['design', 'minimize'], message: 'Choose an objective.' }]
      : []),
  ];
}
