/** SQLite does not notice a changed digit, so a stored JSON object ends with the CRC-32 of its text. */
import { crc32 } from 'node:zlib';
import { Damage } from './faults.ts';

const ending = /,"crc":(\d+)\}$/;
const longestEnding = ',"crc":4294967295}'.length;

/** Text that is no object, or an empty one, stays as it is. */
export const seal = (text: string): string =>
  text.length > 2 && text.endsWith('}') ? `${text.slice(0, -1)},"crc":${crc32(text)}}` : text;

export const sealedJson = (value: object): string => seal(JSON.stringify(value));

/** What format 1 stored has no checksum. */
export function unseal(stored: string): string {
  const found = ending.exec(stored.slice(-longestEnding));
  if (!found) return stored;
  const text = `${stored.slice(0, -found[0].length)}}`;
  if (crc32(text) !== Number(found[1])) throw new Damage('a stored value has changed');
  return text;
}
