/** The names that each expression of a case may use. */
import type { CasePath } from '../../solver/errors.ts';
import type { ScalarField } from './fields.ts';
import { declared, outputNames } from './names.ts';
import { dimensionOf, physicsOf, type Scene } from './scene.ts';
import { entriesOf, valueAt } from './values.ts';

/** Empty where there is no expression. */
export function expressionNames(scene: Scene, path: CasePath, field: ScalarField): string[] {
  const { value, fields = [] } = scene;
  const [part, key] = [path[0], String(path.at(-1))];
  if (!field.text) return [];
  const parameters = declared(value, 'parameter') as string[];
  const place = [...'xyz'.slice(0, dimensionOf(scene))];
  const isUniform = path.length === 2 && physicsOf(scene) === 'compressible';
  if (key === 'where' || (part === 'physics' && field.number))
    return [...parameters, ...(isUniform ? [] : place)];
  if (part === 'outputs' && path.length === 3)
    return ['integral', 'value', 'max'].includes(key) ? [...fields, ...place, ...parameters] : [];
  const outputs = outputNames(value).filter((name) => part !== 'outputs' || name !== key);
  if (part === 'outputs' && path.length === 2) return [...outputs, ...parameters];
  if (!['minimize', 'maximize'].includes(key) && path.at(-2) !== 'subjectTo') return [];
  const points =
    part === 'design'
      ? [['points'], ['physics', 'loadCases']].flatMap((own) => entriesOf(valueAt(value, own)))
      : [];
  return [
    ...outputs,
    ...parameters,
    ...points.flatMap(([point]) => outputs.map((name) => `${point}.${name}`)),
    ...outputs.map((name) => `initial(${name})`),
  ];
}

/** The text with its last, unfinished name completed in each way. After a number or a bracket no name can follow. */
export function completions(text: string, names: string[]): string[] {
  const [last] = /[\p{L}\p{N}_.)]*$/u.exec(text.slice(-200)) ?? [''];
  const stem = text.slice(0, text.length - last.length);
  if (last === '' && /[\p{L}\p{N}_)]$/u.test(stem.trimEnd())) return [];
  return names.filter((name) => name !== last && name.startsWith(last)).map((name) => stem + name);
}
