/** Labels. The schema's titles come first; a key with none is spelt out. */
import type { CasePath } from '../../solver/errors.ts';
import { inWords } from '../text/words.ts';
import { leadOf, tagOf, type Field, type Member } from './fields.ts';

const spellings = new Map<string, string>([
  ['at', 'Point'],
  ['bezier', 'Bézier'],
  ['bspline', 'B-spline'],
  ['cst', 'CST'],
  ['ffd', 'FFD lattice'],
  ['naca', 'NACA section'],
  ['auto', 'Automatic'],
  ['farfield', 'Far field'],
  ['spalart-allmaras', 'Spalart-Allmaras'],
  ['st-venant-kirchhoff', 'St Venant-Kirchhoff'],
  ['neo-hookean', 'Neo-Hookean'],
  ['abs', 'ABS'],
  ['pla', 'PLA'],
  ['xyz', 'x, y and z'],
  ...['mm', 'cm', 'm', 'in', 'ft'].map((unit) => [unit, unit] as const),
  ['of', 'Target'],
  ['true', 'Yes'],
  ['false', 'No'],
  ['h', 'Coefficient h'],
  ['max', 'Maximum'],
  ['xy', 'x and y'],
  ['value at', 'Point value'],
  ['value range', 'With range'],
]);

/** What a choice means when it is left out, by its key. */
const defaults = new Map<unknown, unknown>([
  ['axisymmetric', false],
  ['closed', false],
  ['stokes', false],
  ['remesh', true],
  ['direction', 'normal'],
  ['ends', 'stay'],
  ['turbulence', 'none'],
  ['linearSolver', 'auto'],
  ['projection', 'auto'],
  ['model', 'linear'],
  ['take', 'edge'],
]);

/** The same in words, where it is none of the choices. */
const absences = new Map<unknown, string>([
  ['material', 'None'],
  ['plane', 'Automatic'],
  ['smooth', 'Automatic'],
  ['merge', 'Automatic'],
  ['drawnIn', 'As the file states'],
  ['otherwise', 'Each needs its own entry'],
]);

export const defaultAt = (path: CasePath): unknown => defaults.get(path.at(-1));

export const absenceAt = (path: CasePath): string | undefined => absences.get(path.at(-1));

const spell = (key: string): string => spellings.get(key) ?? inWords(key);

export const memberTitle = ({ key, field }: Member): string => field.title ?? spell(key);

export function variantTitle(variant: Field): string {
  if (variant.title) return variant.title;
  switch (variant.kind) {
    case 'constant':
      return spell(String(variant.value));
    case 'scalar':
      return variant.text ? 'Expression' : 'Number';
    case 'group': {
      const tag = tagOf(variant);
      if (tag) return variantTitle(tag.field);
      const keys = variant.members.map(({ key }) => key);
      return spellings.get(keys.join(' ')) ?? spell(leadOf(variant)?.key ?? keys[0]);
    }
    default:
      return inWords(variant.kind);
  }
}

export const componentNames = (path: CasePath): string[] =>
  ['bounds', 'range'].includes(String(path.at(-1))) ? ['min', 'max'] : ['x', 'y', 'z'];
