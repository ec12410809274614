/** Pressure coefficients along an airfoil: columns of x and cp, or XFOIL's x, y and cp. */
import { InputError } from '../errors.ts';
import type { Point } from '../geometry/point.ts';
import { quotedLine, readTable } from './number-table.ts';

export function readPressures(text: string): { rows: Point[]; lines: number[] } {
  const { rows, headings = [], others } = readTable(text);
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const damaged = others.find(({ line, numeric }) => numeric && line > first.line && line <= last.line + 1);
  if (damaged) {
    throw new InputError(
      `Line ${damaged.line}: ${quotedLine(damaged)} is not a row like the others. Correct it.`,
    );
  }
  const width = first.values.length;
  const [x, cp] = [/^x(\/c)?$/, /^(c_?p|pressure_coefficient)$/].map((name) =>
    headings.findIndex((heading) => name.test(heading)),
  );
  const named = x >= 0 && cp >= 0;
  if (!named && headings.includes('-cp')) {
    throw new InputError(`Line ${first.line - 1}: the column is headed -cp. Give cp itself.`);
  }
  if (!named && width > 3) {
    throw new InputError(
      `Line ${first.line}: it is not clear which of the ${width} columns are x and cp. Keep those two, or head them "x" and "cp".`,
    );
  }
  return {
    rows: rows.map(({ values }) => (named ? [values[x], values[cp]] : [values[0], values[width - 1]])),
    lines: rows.map(({ line }) => line),
  };
}
