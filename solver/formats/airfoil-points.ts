/** From the text of a coordinate file to the points of its first airfoil, as they are written. */
import { InputError } from '../errors.ts';
import { distance } from '../geometry/point.ts';
import {
  firstAirfoil,
  LEAST_REACH,
  rangeOf,
  withoutStrays,
  type FilePoint,
  type Points,
} from './airfoil-order.ts';
import {
  quotedLine,
  readTable,
  reportLines,
  type NumberTable,
  type TableRow,
  type TextLine,
} from './number-table.ts';

export const FEWEST_POINTS = 7;

/** More faults than this, and the file is not what it seems to be. */
export const mostFaults = (points: number): number => 3 + Math.floor(points / 50);

const pairs = (rows: readonly TableRow[], x: number, y: number): Points =>
  rows.map(({ line, values }) => ({ line, at: [values[x], values[y]] }));

/** Columns that are constant, as z is, or that count the rows are passed over. */
function pointsOf({ rows, headings = [] }: NumberTable, repairs: string[]): Points {
  const all = [...rows[0].values.keys()];
  const steps = (column: number): number[] =>
    rows.slice(1).map(({ values }, i) => values[column] - rows[i].values[column]);
  const mostly = (column: number, step: number): boolean =>
    steps(column).filter((own) => own !== step).length < 3;
  const columns = all.length > 2 ? all.filter((column) => !mostly(column, 0) && !mostly(column, 1)) : all;
  const [xs, ys] = [/^x(\/c)?$/, /^[yz](\/c)?$/].map((name) =>
    columns.filter((column) => name.test(headings[column] ?? '')),
  );
  const named = xs.length === 1 && ys.length === 1;
  if (named || columns.length === 2) {
    const [x, y] = named ? [xs[0], ys[0]] : columns;
    if (all.length > 2)
      repairs.push(`Of ${all.length} columns of numbers, ${x + 1} and ${y + 1} were read as x and y.`);
    return pairs(rows, x, y);
  }
  const ordered = (column: number): boolean =>
    new Set(steps(column).filter(Boolean).map(Math.sign)).size === 1;
  const [x, y] = columns;
  const [otherX, otherY] = columns.length === 3 ? [x, columns[2]] : columns.slice(2);
  if ((columns.length === 3 || columns.length === 4) && ordered(x) && ordered(otherX)) {
    repairs.push('The two surfaces stand side by side in columns. They were joined.');
    return [...pairs(rows, x, y), ...pairs(rows, otherX, otherY)];
  }
  throw new InputError(
    `Line ${rows[0].line}: it is not clear which of the ${all.length} columns are x and y. Keep those two, or head them "x" and "y".`,
  );
}

/** Lednicer's format starts with the number of points on each surface. */
function isCountLine([first, ...rest]: Points): boolean {
  const [upper, lower] = first.at;
  if (rest.length < 2 || !first.at.every(Number.isInteger) || upper < 2 || lower < 0) return false;
  const apart = rest[0].line - first.line > rest[1].line - rest[0].line;
  const { extent } = rangeOf(withoutStrays(rest));
  const counted = upper + lower === rest.length && lower > 1;
  return counted || (lower > 1 && apart) || distance(first.at, rest[0].at) > 0.9 * extent;
}

function checkCounts({ line, at: counts }: FilePoint, points: Points, repairs: string[]): void {
  const { extent } = rangeOf(points);
  const second = points.findIndex(({ at }, i) => i > 0 && points[i - 1].at[0] - at[0] > LEAST_REACH * extent);
  const found = second < 0 ? [points.length] : [second, points.length - second];
  if (second < 0 ? counts[0] + counts[1] === points.length : found.join() === counts.join()) return;
  repairs.push(
    `Line ${line}: it counts ${counts.join(' and ')} points, but ${found.join(' and ')} follow. The points were trusted.`,
  );
}

function checkParentheses({ parenthesized, rows }: NumberTable, repairs: string[]): void {
  if (parenthesized.length > 2 && rows.every(({ values }) => values.every((value) => value >= 0))) {
    throw new InputError(
      `Line ${parenthesized[0].line}: parentheses may mean a negative number here. Write minus signs, or remove the parentheses.`,
    );
  }
  reportLines(parenthesized, 'the parentheses around a number were ignored.', repairs);
}

function checkProportions(points: Points): void {
  const [along, across] = [0, 1].map((axis) => Number(rangeOf(points, axis).extent.toPrecision(5)));
  if (along > 1e-100 && along < 1e100 && across <= 1.5 * along) return;
  throw new InputError(
    `Lines ${points[0].line} to ${points[points.length - 1].line}: the points spread over ${along} in x and ${across} in y. Give x first, along the chord, and y in the same unit.`,
  );
}

/** A name may start with digits, but not as a coordinate does. */
const isTitle = ({ line, text }: TextLine): boolean => line === 1 && !/^\s*[-+]?(\d*\.\d|nan\b)/i.test(text);

/** Reports what stands before, among and after the points. */
function reportOthers(table: NumberTable, points: Points, unused: Points, repairs: string[]): void {
  const [first, last] = [Math.min, Math.max].map((pick) =>
    pick(points[0].line, points[points.length - 1].line),
  );
  const unread = table.others.filter((other) => other.numeric && !isTitle(other) && other.line <= last + 1);
  const damaged = unread.filter(({ line }) => line > first);
  if (damaged.length > mostFaults(points.length)) {
    throw new InputError(
      `Line ${damaged[0].line}: ${quotedLine(damaged[0])} is not a point like the others, nor are ${damaged.length - 1} more lines among them. Give x and y on every line.`,
    );
  }
  for (const other of unread.slice(-10)) {
    repairs.push(`Line ${other.line}: ${quotedLine(other)} is not a point, and was skipped.`);
  }
  const words = table.others.filter((other) => other.line > first && !damaged.includes(other));
  reportLines(
    words.filter(({ line }) => line < last),
    'text among the points was skipped.',
    repairs,
  );
  const after = [...words.filter(({ line }) => line > last), ...unused];
  if (unused.length >= FEWEST_POINTS) {
    repairs.push(`Line ${unused[0].line}: a second airfoil starts here. Only the first was read.`);
  } else reportLines(after, 'text after the points was ignored.', repairs);
}

export function readPoints(text: string, repairs: string[]): { name?: string; points: Points } {
  const table = readTable(text);
  checkParentheses(table, repairs);
  // MSES parts the elements of a section by a line of 999.
  let listed: Points = pointsOf(table, repairs).filter(({ at }) => at.some((value) => value !== 999));
  const heading = table.others.findLast(({ line, numeric }) => !numeric && line < (listed[2]?.line ?? 0));
  const early = listed.filter(({ line }) => line < (heading?.line ?? 0));
  const counts = isCountLine(listed) ? listed[0] : undefined;
  listed = listed.filter((point) => point !== counts && !early.includes(point));
  reportLines(
    early.filter((point) => point !== counts),
    'numbers in the heading were ignored.',
    repairs,
  );
  if (listed.length < FEWEST_POINTS) {
    throw new InputError(
      `Only ${listed.length} of the lines hold a point. Give at least ${FEWEST_POINTS}, with x and y on each line.`,
    );
  }

  const own = listed.slice(0, firstAirfoil(listed));
  reportOthers(table, own, listed.slice(own.length), repairs);
  if (table.decimalCommas.some((line) => line <= own[own.length - 1].line)) {
    repairs.push('Commas were read as decimal marks.');
  }
  if (counts) checkCounts(counts, own, repairs);

  const points = withoutStrays(own);
  checkProportions(points);
  const kept = new Set(points);
  const strays = own.filter((point) => !kept.has(point));
  const dense = own.length > 200;
  if (strays.length > (dense ? own.length / 10 : mostFaults(own.length))) {
    throw new InputError(
      `Line ${strays[0].line}: this point and ${strays.length - 1} more are out of order. List the points in order, once round the airfoil.`,
    );
  }
  const subject = strays.length === 1 ? `the point (${strays[0].at.join(', ')}) is` : 'these points are';
  reportLines(strays, `${subject} out of place, and left out as mistyped.`, repairs);
  const [title] = table.others;
  const name = title && title.line < own[0].line ? title.text.replace(/[\s\p{Cc}]+/gu, ' ') : '';
  const isHeading = table.headings !== undefined && /^\W*[xy](\/c)?\b/i.test(name);
  return { name: (!isHeading && name.replace(/^[\s#"]+|[\s,;"]+$/g, '').slice(0, 200)) || undefined, points };
}
