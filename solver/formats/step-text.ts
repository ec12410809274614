/** Values in the syntax of a STEP file (ISO 10303-21). */

/** What is not plain ASCII, or means something inside a string, goes as its UTF-16 code. */
export function stepString(text: string): string {
  const code = (character: string): string =>
    character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  const safe = text
    .slice(0, 200)
    .toWellFormed()
    .replace(/\p{Cc}/gu, ' ');
  return `'${safe.replace(/[^\w .+-]+/g, (run) => `\\X2\\${run.split('').map(code).join('')}\\X0\\`)}'`;
}

/** A real number must have its point. */
export const stepReal = (value: number): string =>
  String(Number(value.toPrecision(13)))
    .toUpperCase()
    .replace(/^-?\d+(?=E|$)/, '$&.');

export const stepFlag = (value: boolean): string => (value ? '.T.' : '.F.');

/** Readers have a limit on the length of a line. */
export const stepList = (items: readonly string[]): string =>
  `(${items.map((item, i) => (i % 10 === 9 ? `\n${item}` : item)).join(',')})`;
