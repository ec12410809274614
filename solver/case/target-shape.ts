/** The targets of inverse design: a shape as design variables, and a table of pressures as a function. */
import { InputError, type CasePath } from '../errors.ts';
import { readPressures } from '../formats/pressure-table.ts';
import { formatLength, type Point } from '../geometry/point.ts';
import type { Side } from '../geometry/section.ts';
import { monotoneCubic } from '../geometry/monotone-cubic.ts';
import { BoundaryShape } from '../shape/boundary-shape.ts';
import { fitShape } from '../shape/fit.ts';
import { unknownName } from '../suggest.ts';
import { readNamedFile } from './named-files.ts';
import { namedSection } from './airfoil-section.ts';
import type { CaseGeometry } from './geometry.ts';
import type { Case } from './schema.ts';

export type TargetShape =
  { naca: string } | { file: string } | { variables: number[] } | { parameters: Record<string, number> };
export type PressureTable = (side: Side, x: number) => number;

/** The parameters that a target sets: by name, or as the variables that follow the shape's. */
export function targetParameters({ design }: Case, of: object, shapeCount: number): Map<string, number> {
  const { parameters = {}, variables = [] }: { parameters?: Record<string, number>; variables?: number[] } =
    of;
  const varied = variables.slice(shapeCount).map((value, i) => [design?.vary?.[i] ?? '', value] as const);
  return new Map([...Object.entries(parameters), ...varied]);
}

/** The shape variables that best fit a target. `path` leads to `of`. */
export function targetVariables(
  { airfoil, shape }: CaseGeometry,
  settings: Case,
  of: TargetShape,
  path: CasePath,
  notice: (message: string) => void,
): Float64Array {
  const [count, varied] = [shape?.count ?? 0, settings.design?.vary?.length ?? 0];
  if ('parameters' in of) {
    const names = Object.keys(settings.parameters ?? {});
    const stray = Object.keys(of.parameters).find((name) => !names.includes(name));
    if (stray === undefined) return new Float64Array(count);
    throw new InputError(unknownName('parameter', stray, names), [...path, 'parameters', stray]);
  }
  if ('variables' in of && varied > 0 && of.variables.length !== count) {
    if (of.variables.length === count + varied) return Float64Array.from(of.variables.slice(0, count));
    const message = `The design has ${count + varied} variables of shape and parameters. Give as many, not ${of.variables.length}.`;
    throw new InputError(message, [...path, 'variables']);
  }
  if (!shape) {
    throw new InputError(
      'A target shape is reached through the shape variables. Give "design" a "shape".',
      path,
    );
  }
  if ('variables' in of) {
    if (of.variables.length !== shape.count) {
      throw new InputError(
        `The shape has ${shape.count} variables. Give as many, not ${of.variables.length}.`,
        [...path, 'variables'],
      );
    }
    if (of.variables.some((value, i) => value < shape.lower[i] || value > shape.upper[i])) {
      notice('The target lies outside the bounds of the shape, so no design can match it.');
    }
    return Float64Array.from(of.variables);
  }
  if (!airfoil || !(shape instanceof BoundaryShape))
    throw new InputError('Only an airfoil can have a section as its target. Give "variables".', path);
  const named = namedSection(settings, of, path, notice);
  const { variables, typical, greatest } = fitShape(
    airfoil,
    shape,
    airfoil.section.gap === 0 ? named.closed() : named,
  );
  const bounded = variables.some((value, i) => value === shape.lower[i] || value === shape.upper[i]);
  notice(
    `The target is the best fit of the ${shape.count} shape variables${bounded ? ', some at their bounds,' : ''} to ${'file' in of ? of.file : `NACA ${of.naca}`}. It misses that by ${formatLength(typical)} of the chord in the root mean square, and by at most ${formatLength(greatest)}.`,
  );
  return variables;
}

/** Smooth round the nose in the signed root of x, and constant beyond the table. `place` names a row. */
function interpolate(rows: readonly Point[], place: (row: number) => string, path: CasePath): PressureTable {
  const refuse = (row: number, problem: string): never => {
    throw new InputError(`${place(row)}: ${problem}`, path);
  };
  const order =
    'List the rows from the trailing edge over the upper side to the nose, and back along the lower side.';
  const xs = rows.map(([x]) => x);
  const outside = xs.findIndex((x) => x < -0.05 || x > 1.05);
  if (outside >= 0) refuse(outside, `x = ${xs[outside]} is not on the chord. Give x from 0 to 1.`);
  const wild = rows.findIndex(([, cp]) => Math.abs(cp) > 1e9);
  if (wild >= 0) refuse(wild, `${rows[wild][1]} is no pressure coefficient. Correct it.`);
  const nose = xs.reduce((least, x, i) => (x < xs[least] ? i : least), 0);
  if (nose === 0 || nose === xs.length - 1)
    refuse(nose, `the table ${nose ? 'ends' : 'starts'} at the nose. ${order}`);
  const back = xs.findIndex((x, i) => i > 0 && (i <= nose ? x > xs[i - 1] : x < xs[i - 1]));
  if (back >= 0) refuse(back, `x = ${xs[back]} is out of order. ${order}`);

  // Of two evenly spaced neighbours, the farther is on the same side as the foremost row.
  const lastUpper = xs[nose - 1] >= xs[nose + 1] ? nose : nose - 1;
  const start = Math.min(0, xs[nose]);
  const curve = monotoneCubic(
    rows.map(([x, cp], i) => [(i <= lastUpper ? -1 : 1) * Math.sqrt((x - start) / (1 - start)), cp]),
  );
  return (side, x) => curve((side === 'upper' ? -1 : 1) * Math.sqrt(Math.max(0, x)));
}

/** From rows of x and cp in Selig order, or from the file that holds them. `path` leads to `table`. */
export function pressureTable(
  settings: Case,
  table: readonly Point[] | string,
  path: CasePath,
): PressureTable {
  if (typeof table !== 'string') return interpolate(table, (row) => `Row ${row + 1}`, path);
  return readNamedFile(settings, table, path, (text) => {
    const { rows, lines } = readPressures(text);
    return interpolate(rows, (row) => `Line ${lines[row]}`, path);
  });
}
