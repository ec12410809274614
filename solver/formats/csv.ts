import type { Mesh, NodalField } from '../mesh/mesh.ts';
import type { Chain } from './chains.ts';

/** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. */
function textCell(text: string): string {
  // Spreadsheets of some languages split rows at semicolons, and then start a new cell in spite of the quotes.
  const inert = text.replace(/(?<=^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/gu, "'");
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Null is an empty cell. */
export const csvOf = (rows: readonly (readonly (string | number | null)[])[]): string =>
  rows
    .map((row) => `${row.map((cell) => (typeof cell === 'string' ? textCell(cell) : cell)).join()}\n`)
    .join('');

/** The fields of a 1D mesh, by ascending x. Each has one component. */
export function writeLineCsv({ nodes }: Mesh, fields: readonly NodalField[]): string {
  const order = [...nodes.keys()].sort((a, b) => nodes[a] - nodes[b]);
  const rows = order.map((node) => [nodes[node], ...fields.map(({ values }) => values[node])]);
  return csvOf([['x', ...fields.map(({ name }) => name)], ...rows]);
}

/** One row for each node, with the digits that give the same number back. */
export function writeCsv(chains: Chain[]): string {
  const rows = chains.flatMap(({ boundary = '', points }, position) =>
    points.map(([x, y]) => [boundary, position + 1, x, y]),
  );
  return csvOf([['boundary', 'curve', 'x', 'y'], ...rows]);
}
