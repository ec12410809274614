/** Help with misspelt names. */

const LISTED_NAMES = 12;

/** Edit distance in which swapping two neighbouring letters counts as one edit (Damerau, 1964). */
function editDistance(from: string, to: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, j) => j);
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      row[j] = Math.min(
        previous[j] + 1,
        row[j - 1] + 1,
        previous[j - 1] + (from[i - 1] === to[j - 1] ? 0 : 1),
      );
      if (i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1]) {
        row[j] = Math.min(row[j], older[j - 2] + 1);
      }
    }
    [older, previous] = [previous, row];
  }
  return previous[to.length];
}

/** The known word that `word` most likely stands for, if any is close enough to be worth suggesting. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let bestDistance = Infinity;
  for (const candidate of known) {
    const meant = candidate.toLowerCase();
    const shorter = Math.min(typed.length, meant.length);
    const allowed = Math.ceil(Math.max(typed.length, meant.length) / 2.5);
    const overlaps = shorter >= 3 && (meant.includes(typed) || typed.includes(meant));
    if (!overlaps && Math.abs(typed.length - meant.length) > allowed) continue;
    const distance = editDistance(typed, meant);
    const close = overlaps || (distance <= allowed && distance < Math.max(typed.length, meant.length));
    if (close && distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** Sentences saying that there is no `what` called `word`, with the likely name and the choices. */
export function unknownName(what: string, word: string, known: Iterable<string>): string {
  const names = [...new Set(known)];
  const guess = nearest(word, names);
  const listed = names.slice(0, LISTED_NAMES).map((name) => `"${name}"`);
  const unlisted = names.length > listed.length ? ` and ${names.length - listed.length} more` : '';
  return [
    `There is no ${what} "${word}".`,
    ...(guess === undefined ? [] : [`Did you mean "${guess}"?`]),
    names.length > 0 ? `Choose from ${listed.join(', ')}${unlisted}.` : 'The case defines none.',
  ].join(' ');
}
