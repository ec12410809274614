/** Names that a format can hold. Those that then clash, ignoring case, are numbered. */
export function distinctNames(
  names: readonly string[],
  forbidden: RegExp,
  reserved: readonly string[] = [],
): string[] {
  const taken = new Set(reserved);
  return names.map((name) => {
    const base = name.replace(forbidden, '_').trim() || '_';
    let free = base;
    for (let copy = 2; taken.has(free.toLowerCase()); copy++) free = `${base}_${copy}`;
    taken.add(free.toLowerCase());
    return free;
  });
}
