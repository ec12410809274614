/** Counts and names in the reports of an import. */

const LISTED = 12;

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;

export function quoted(names: Iterable<string>): string {
  const all = [...new Set(names)].map((name) => `"${name}"`);
  return all.slice(0, LISTED).join(', ') + (all.length > LISTED ? ` and ${all.length - LISTED} more` : '');
}
