/** Arrays of numbers in a project. A stored JSON value has an array's id where the array belongs. */
import { endianness } from 'node:os';
import { crc32 } from 'node:zlib';
import { z } from 'zod';
import type { Connection } from './connection.ts';
import { Damage } from './faults.ts';
import { seal } from './seal.ts';

const constructors = { f64: Float64Array, i32: Int32Array };
type ArrayType = keyof typeof constructors;
type NumberArray = Float64Array | Int32Array;

/** SQLite refuses a value of some hundred MiB, so the rest of a longer array lies in further rows. */
const partBytes = 64 * 2 ** 20;

const partRow = z.object({ bytes: z.instanceof(Uint8Array) });
const arrayRow = partRow.extend({ type: z.enum(['f64', 'i32']), checksum: z.int() });

/** Converts between this machine's byte order and the file's, which is little-endian. */
function reordered(bytes: Uint8Array, width: number): Uint8Array {
  if (endianness() === 'LE') return bytes;
  return width === 8 ? Buffer.from(bytes).swap64() : Buffer.from(bytes).swap32();
}

export function storeArray(connection: Connection, runId: number, array: NumberArray): number {
  const type: ArrayType = array instanceof Float64Array ? 'f64' : 'i32';
  const bytes = reordered(
    Buffer.from(array.buffer, array.byteOffset, array.byteLength),
    array.BYTES_PER_ELEMENT,
  );
  const insert = 'INSERT INTO arrays (run_id, type, checksum, bytes) VALUES (?, ?, ?, ?)';
  const part = (position: number): Uint8Array =>
    bytes.subarray(position * partBytes, (position + 1) * partBytes);
  const id = connection.change(insert, runId, type, crc32(bytes), part(0));
  for (let position = 1; position * partBytes < bytes.length; position++)
    connection.change('INSERT INTO array_parts VALUES (?, ?, ?)', id, position, part(position));
  return id;
}

export function dropArrays(connection: Connection, runId: number, ids: readonly number[]): void {
  const remove = 'DELETE FROM arrays WHERE id IN (SELECT value FROM json_each(?)) AND run_id = ?';
  if (ids.length > 0) connection.change(remove, JSON.stringify(ids), runId);
}

/** Stores the arrays within a value, and returns the JSON of the rest. */
export function storeContent(connection: Connection, runId: number, content: object): string {
  const text = JSON.stringify(content, (_key, value: unknown) =>
    value instanceof Float64Array || value instanceof Int32Array
      ? storeArray(connection, runId, value)
      : value,
  );
  return seal(text);
}

/** Of either type, unless one is `wanted`. */
function loadArray(connection: Connection, id: number, wanted?: ArrayType): NumberArray {
  const damage = (): Damage => new Damage(`array ${id} is missing or has changed`);
  const [row] = connection.rows(arrayRow, 'SELECT type, checksum, bytes FROM arrays WHERE id = ?', id);
  if (!row || row.type !== (wanted ?? row.type)) throw damage();
  const rest = 'SELECT bytes FROM array_parts WHERE array_id = ? ORDER BY part';
  const parts = row.bytes.length === partBytes ? connection.rows(partRow, rest, id) : [];
  const bytes = parts.length > 0 ? Buffer.concat([row, ...parts].map((part) => part.bytes)) : row.bytes;
  const width = constructors[row.type].BYTES_PER_ELEMENT;
  if (bytes.length % width !== 0 || crc32(bytes) !== row.checksum) throw damage();
  return new constructors[row.type](new Uint8Array(reordered(bytes, width)).buffer);
}

export function checkArrays(connection: Connection): void {
  for (const { id } of connection.rows(z.object({ id: z.int() }), 'SELECT id FROM arrays'))
    loadArray(connection, id);
}

/** The shape of an id that is read as its array. */
export const storedArray = (connection: Connection): z.ZodType<NumberArray> =>
  z.int().transform((id) => loadArray(connection, id));

export const storedF64 = (connection: Connection): z.ZodType<Float64Array> =>
  z.int().transform((id) => loadArray(connection, id, 'f64') as Float64Array);

export const storedI32 = (connection: Connection): z.ZodType<Int32Array> =>
  z.int().transform((id) => loadArray(connection, id, 'i32') as Int32Array);
