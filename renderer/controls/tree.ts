/** A tree as the list of its rows that are in sight, and what the keys do in it. */
export interface TreeRow {
  /** Fit for a selector. */
  key: string;
  title: string;
  /** From 1. */
  level: number;
  /** Absent on a leaf. */
  expanded?: boolean;
  selected?: boolean;
  current?: boolean;
}

const parentOf = (rows: TreeRow[], row: TreeRow): TreeRow | undefined =>
  rows.slice(0, rows.indexOf(row)).findLast(({ level }) => level < row.level);

/** Where a row stands among its siblings, which a flat list does not tell assistive software. */
export function placeOf(rows: TreeRow[], row: TreeRow): { 'aria-posinset': number; 'aria-setsize': number } {
  const first = rows.slice(0, rows.indexOf(row)).findLastIndex(({ level }) => level < row.level) + 1;
  const end = rows.findIndex(({ level }, at) => at >= first && level < row.level);
  const siblings = rows.slice(first, end < 0 ? undefined : end).filter(({ level }) => level === row.level);
  return { 'aria-posinset': siblings.indexOf(row) + 1, 'aria-setsize': siblings.length };
}

/** The row that the focus goes to, or what is done to this one. Undefined for a key that the tree leaves alone. */
export function treeMove(
  rows: TreeRow[],
  row: TreeRow,
  key: string,
): TreeRow | 'choose' | 'fold' | undefined {
  const at = rows.indexOf(row);
  switch (key) {
    case 'Enter':
    case ' ':
      return 'choose';
    case 'ArrowDown':
      return rows[at + 1] ?? row;
    case 'ArrowUp':
      return rows[at - 1] ?? row;
    case 'Home':
      return rows[0];
    case 'End':
      return rows.at(-1);
    case 'ArrowLeft':
      return row.expanded ? 'fold' : (parentOf(rows, row) ?? row);
    case 'ArrowRight':
      if (row.expanded === false) return 'fold';
      return rows[at + 1]?.level > row.level ? rows[at + 1] : row;
  }
  const onwards = key.length === 1 ? [...rows.slice(at + 1), ...rows.slice(0, at)] : [];
  return onwards.find(({ title }) => title.toLowerCase().startsWith(key.toLowerCase()));
}
