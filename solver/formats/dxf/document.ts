/** The sections of a DXF file that bear on its outline. */
import { InputError } from '../../errors.ts';
import type { Vector } from './placement.ts';
import { readTags, shown, type Tag, type Tags, unescaped } from './tags.ts';

/** No length, angle or count in a drawing comes near this. */
export const LARGEST_NUMBER = 1e20;

/** The tags from one of code 0 up to the next: an entity, or an entry of a table. */
export class Entry {
  readonly type: string;
  readonly tags: Tag[] = [];
  /** The vertices of a POLYLINE, or the entities of a BLOCK. */
  readonly members: Entry[] = [];
  readonly #at: number;
  readonly #counts: string;

  constructor({ value, at }: Tag, counts: string) {
    [this.type, this.#at, this.#counts] = [value.toUpperCase(), at, counts];
  }

  get label(): string {
    return `the ${this.type.slice(0, 40)} at ${this.#counts} ${this.#at}`;
  }

  /** `predicate` goes on from the entry's label. */
  fault(predicate: string): InputError {
    return new InputError(`T${this.label.slice(1)} ${predicate}`);
  }

  parsed({ value, at }: Tag): number {
    // Some programs write numbers as their user's country does.
    const number = /^[+-]?[\d.,]+(e[+-]?\d+)?$/i.test(value) ? Number(value.replace(',', '.')) : NaN;
    if (Math.abs(number) <= LARGEST_NUMBER) return number;
    throw this.fault(
      `has ${shown(value)} at ${this.#counts} ${at}, where a number of ordinary size belongs. Export the drawing again.`,
    );
  }

  text(code: number): string | undefined {
    const tag = this.tags.find((each) => each.code === code);
    return tag && unescaped(tag.value);
  }

  /** With no `fallback`, it has to be there. */
  number(code: number, fallback?: number): number {
    const tag = this.tags.find((each) => each.code === code);
    if (tag) return this.parsed(tag);
    if (fallback === undefined) throw this.fault(`lacks its group ${code}. Export the drawing again.`);
    return fallback;
  }

  numbers(code: number): number[] {
    return this.tags.filter((tag) => tag.code === code).map((tag) => this.parsed(tag));
  }

  has(flag: number): boolean {
    return (this.number(70, 0) & flag) !== 0;
  }

  /** Its y and z have the codes 10 and 20 above that of x. */
  vector(code: number, fallback?: Vector): Vector {
    return [
      this.number(code, fallback?.[0]),
      this.number(code + 10, fallback?.[1]),
      this.number(code + 20, fallback?.[2] ?? 0),
    ];
  }

  /** A list within the entry, as one entry for each tag of this code, with the tags that follow it. */
  items(code: number): Entry[] {
    const items: Entry[] = [];
    for (const tag of this.tags) {
      if (tag.code === code) items.push(new Entry({ ...tag, value: this.type, at: this.#at }, this.#counts));
      items.at(-1)?.tags.push(tag);
    }
    return items;
  }
}

export interface DxfDocument {
  /** The first value of each variable. */
  readonly header: Map<string, string>;
  /** By name in capitals, since DXF ignores case. */
  readonly layers: Map<string, Entry>;
  readonly blocks: Map<string, Entry>;
  readonly entities: Entry[];
  readonly repairs: string[];
}

function readSections({ tags, counts, repairs }: Tags): Map<string, Entry[]> {
  const sections = new Map<string, Entry[]>();
  let open: Entry[] | undefined;
  let last: Tag | undefined;
  for (const tag of tags) {
    last = tag;
    if (tag.code !== 0) {
      open?.at(-1)?.tags.push(tag);
      continue;
    }
    const entry = new Entry(tag, counts);
    if (open && ['SECTION', 'EOF'].includes(entry.type))
      throw open[0].fault(`has no end before ${counts} ${tag.at}. Export the drawing again.`);
    if (entry.type === 'EOF') return sections;
    if (entry.type === 'SECTION') open = [];
    if (!open) throw entry.fault('is in no section. Export the drawing again.');
    if (entry.type === 'ENDSEC') {
      const name = open[0].text(2)?.toUpperCase() ?? '';
      sections.set(name, sections.get(name)?.concat(open.slice(1)) ?? open);
      open = undefined;
    } else open.push(entry);
  }
  if (!last) throw new InputError('The file is empty. Export the drawing again.');
  if (open || !sections.has('ENTITIES')) {
    const within = open ? `, inside ${open[open.length - 1].label}` : ', before its entities';
    throw new InputError(`The file is cut short at ${counts} ${last.at}${within}. Copy or export it again.`);
  }
  repairs.push(
    `The file ends at ${counts} ${last.at} with no EOF. Its entities are complete, and were read.`,
  );
  return sections;
}

/** Puts each vertex into its polyline, and each entity of a block into that. */
function nested(entries: readonly Entry[]): Entry[] {
  const top: Entry[] = [];
  let list = top;
  for (const entry of entries) {
    const before = list.at(-1);
    if (entry.type === 'BLOCK') {
      top.push(entry);
      list = entry.members;
    } else if (entry.type === 'ENDBLK') list = top;
    else if (entry.type === 'VERTEX' && before?.type === 'POLYLINE') before.members.push(entry);
    else if (entry.type === 'VERTEX') throw entry.fault('is in no polyline. Export the drawing again.');
    else if (entry.type !== 'SEQEND') list.push(entry);
  }
  return top;
}

const byName = (entries: readonly Entry[], type: string): Map<string, Entry> =>
  new Map(
    entries
      .filter((entry) => entry.type === type)
      .map((entry) => [entry.text(2)?.toUpperCase() ?? '', entry]),
  );

export function readDocument(bytes: Uint8Array): DxfDocument {
  const tags = readTags(bytes);
  const sections = readSections(tags);
  const entriesOf = (name: string): Entry[] => sections.get(name)?.slice(1) ?? [];
  const variables = sections.get('HEADER')?.[0].items(9) ?? [];
  return {
    header: new Map(
      variables.map(({ tags: [name, first] }) => [name.value.toUpperCase(), first?.value ?? '']),
    ),
    layers: byName(entriesOf('TABLES'), 'LAYER'),
    blocks: byName(nested(entriesOf('BLOCKS')), 'BLOCK'),
    entities: nested(entriesOf('ENTITIES')),
    repairs: tags.repairs,
  };
}
