/** The named groups of a file's cells. They may overlap, while a mesh gives each element and facet one name. */
import type { CellBlock } from './cells.ts';
import { ABSENT } from './indexes.ts';
import { quoted } from './wording.ts';

/** Where groups overlap, the one with the greater claim keeps the shared cells. */
export type Claim = (name: string) => number;

export class Groups {
  /** In the order of the file. */
  readonly names: readonly string[];
  /** For each group that has lost cells, the groups that have them. */
  readonly losses = new Map<string, Set<string>>();
  readonly #positions: ReadonlyMap<string, number>;
  readonly #sizes = new Map<string, number>();
  readonly #claim: Claim;

  constructor(blocks: readonly CellBlock[], claim: Claim) {
    for (const { names, places } of blocks)
      for (const name of names) this.#sizes.set(name, (this.#sizes.get(name) ?? 0) + places.length);
    this.names = [...this.#sizes.keys()];
    this.#positions = new Map(this.names.map((name, position) => [name, position]));
    this.#claim = claim;
  }

  /** Of two groups that hold one cell, by position or `ABSENT`. With equal claims the smaller group wins. */
  winner(a: number, b: number): number {
    if (a === b || a === ABSENT || b === ABSENT) return Math.max(a, b);
    const [first, second] = [this.names[a], this.names[b]];
    const size = (name: string): number => this.#sizes.get(name) ?? 0;
    const lead = this.#claim(first) - this.#claim(second) || size(second) - size(first) || b - a;
    const [won, lost] = lead > 0 ? [first, second] : [second, first];
    this.losses.set(lost, (this.losses.get(lost) ?? new Set<string>()).add(won));
    return lead > 0 ? a : b;
  }

  ownerOf({ names }: CellBlock): number {
    return names.reduce((owner, name) => this.winner(owner, this.#positions.get(name) ?? ABSENT), ABSENT);
  }

  report(noun: string): string[] {
    return [...this.losses].map(
      ([name, winners]) =>
        `The ${noun} "${name}" overlaps ${quoted(winners)}. What they share does not count as "${name}".`,
    );
  }
}

export function freeName(wanted: string, taken: ReadonlySet<string>): string {
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted}_${number}`;
  return name;
}

/** Gives a name to the elements that have none, and parts names that serve for things of different kinds. */
export function namedBlocks(blocks: readonly CellBlock[], dimension: number, repairs: string[]): CellBlock[] {
  const kinds = ['boundary', 'region', 'mark'];
  const kindOf = ({ shape }: CellBlock): string => kinds[shape.dimension - dimension + 1] ?? 'mark';
  const all = new Set(blocks.flatMap(({ names }) => names));
  const holders = new Map<string, string>();
  for (const kind of kinds.toReversed())
    for (const block of blocks)
      if (kindOf(block) === kind) for (const name of block.names) holders.set(name, kind);
  const renamed = new Set<string>();
  const named = blocks.map((block) => {
    const kind = kindOf(block);
    const names = [...new Set(block.names)].map((name) => {
      if (holders.get(name) === kind) return name;
      const other = freeName(`${name}_${kind}`, all);
      renamed.add(
        `"${name}" names a ${holders.get(name)}, so the ${kind} of that name is called "${other}".`,
      );
      return other;
    });
    return { ...block, names: kind === 'region' && names.length === 0 ? [freeName('domain', all)] : names };
  });
  repairs.push(...renamed);
  return named;
}
