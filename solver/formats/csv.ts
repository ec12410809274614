import type { Chain } from './chains.ts';

/** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. */
function textCell(text: string): string {
  // Spreadsheets of some languages split rows at semicolons, and then start a new cell in spite of the quotes.
  const inert = text.replace(/(?<=^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/gu, "'");
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One row for each node, with the digits that give the same number back. */
export function writeCsv(chains: Chain[]): string {
  const rows = chains.flatMap(({ boundary = '', points }, position) =>
    points.map(([x, y]) => `${textCell(boundary)},${position + 1},${x},${y}\n`),
  );
  return `boundary,curve,x,y\n${rows.join('')}`;
}
