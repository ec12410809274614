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

const arrayRow = z.object({ type: z.string(), checksum: z.int(), bytes: z.instanceof(Uint8Array) });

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
  return connection.change(insert, runId, type, crc32(bytes), bytes);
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

function loadBytes(connection: Connection, id: number, type: ArrayType): ArrayBuffer {
  const [row] = connection.rows(arrayRow, 'SELECT type, checksum, bytes FROM arrays WHERE id = ?', id);
  const width = constructors[type].BYTES_PER_ELEMENT;
  if (row?.type !== type || row.bytes.length % width !== 0 || crc32(row.bytes) !== row.checksum) {
    throw new Damage(`array ${id} is missing or has changed`);
  }
  return new Uint8Array(reordered(row.bytes, width)).buffer;
}

export function checkArrays(connection: Connection): void {
  const row = z.object({ id: z.int(), type: z.enum(['f64', 'i32']) });
  for (const { id, type } of connection.rows(row, 'SELECT id, type FROM arrays'))
    loadBytes(connection, id, type);
}

/** The shape of an id that is read as its array. */
export const storedF64 = (connection: Connection): z.ZodType<Float64Array> =>
  z.int().transform((id) => new Float64Array(loadBytes(connection, id, 'f64')));

export const storedI32 = (connection: Connection): z.ZodType<Int32Array> =>
  z.int().transform((id) => new Int32Array(loadBytes(connection, id, 'i32')));
