/** Fetches designs. An array that the page still has, such as the elements of the iterate before, is not sent again. */
import type { ArrayEntry, DesignPlace, DesignView } from '../../main/workspace/api.ts';
import { ask } from './workspace.ts';

type NumberArray = Float64Array | Int32Array;

const constructors = { f64: Float64Array, i32: Int32Array };
const held = new Map<string, WeakRef<NumberArray>>();
const isEntry = (value: unknown): value is ArrayEntry => value instanceof Object && 'digest' in value;

async function fill(array: NumberArray, digest: string, place: DesignPlace): Promise<void> {
  const bytes = new Uint8Array(array.buffer);
  for (let offset = 0; offset < bytes.length;) {
    const piece = await ask('designPiece', { ...place, digest, offset });
    bytes.set(piece, offset);
    offset += piece.length;
  }
  held.set(digest, new WeakRef(array));
}

export async function fetchDesign(place: DesignPlace): Promise<DesignView> {
  const index = await ask('designIndex', place);
  for (const [digest, array] of held) if (!array.deref()) held.delete(digest);
  const lacking = new Map<string, NumberArray>();
  const design = JSON.parse(index, (_, value: unknown) => {
    if (!isEntry(value)) return value;
    const known = held.get(value.digest)?.deref() ?? lacking.get(value.digest);
    const array = known ?? new constructors[value.type](value.length);
    if (!known) lacking.set(value.digest, array);
    return array;
  });
  for (const [digest, array] of lacking) await fill(array, digest, place);
  return design;
}
