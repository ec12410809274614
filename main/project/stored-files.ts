/** Drawings and meshes lie in a project once each, under their hash. The caller holds the transaction. */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { FileCopy } from '../../solver/case/schema-files.ts';
import type { Case } from '../../solver/case/schema.ts';
import { InputError } from '../../solver/errors.ts';
import type { Connection } from './connection.ts';
import { Damage } from './faults.ts';

const hashes = new WeakMap<Uint8Array, string>();

function hashOf(bytes: Uint8Array): string {
  const hash = hashes.get(bytes) ?? createHash('sha256').update(bytes).digest('hex');
  hashes.set(bytes, hash);
  return hash;
}

function mapFiles(settings: Case, change: (copy: Exclude<FileCopy, string>, name: string) => FileCopy): Case {
  if (!settings.files) return settings;
  const entries = Object.entries(settings.files).map(([name, copy]): [string, FileCopy] => [
    name,
    typeof copy === 'string' ? copy : change(copy, name),
  ]);
  return { ...settings, files: Object.fromEntries(entries) };
}

export const withReferences = (settings: Case): Case =>
  mapFiles(settings, (copy) => (copy instanceof Uint8Array ? { sha256: hashOf(copy) } : copy));

function loadFile(connection: Connection, hash: string, name: string): Uint8Array {
  const row = z.object({ bytes: z.instanceof(Uint8Array) });
  const [found] = connection.rows(row, 'SELECT bytes FROM files WHERE sha256 = ?', hash);
  if (found && hashOf(found.bytes) === hash) return found.bytes;
  throw new Damage(`its copy of ${name} is missing or has changed`);
}

export const withBytes = (connection: Connection, settings: Case): Case =>
  mapFiles(settings, (copy, name) =>
    copy instanceof Uint8Array ? copy : loadFile(connection, copy.sha256, name),
  );

export function checkFiles(connection: Connection): void {
  for (const { sha256 } of connection.rows(z.object({ sha256: z.string() }), 'SELECT sha256 FROM files'))
    loadFile(connection, sha256, 'a drawing or mesh');
}

export function storeFiles(connection: Connection, { files = {} }: Case): void {
  for (const [name, copy] of Object.entries(files)) {
    if (typeof copy === 'string') continue;
    const hash = copy instanceof Uint8Array ? hashOf(copy) : copy.sha256;
    if (connection.rows(z.unknown(), 'SELECT 1 FROM files WHERE sha256 = ?', hash).length > 0) continue;
    if (copy instanceof Uint8Array) connection.change('INSERT INTO files VALUES (?, ?)', hash, copy);
    else
      throw new InputError(`The project holds no copy of ${name}. Choose the file again.`, [
        'geometry',
        'file',
      ]);
  }
}

export const hashesIn = ({ files = {} }: Case): string[] =>
  Object.values(files).flatMap((copy) =>
    typeof copy === 'string' ? [] : copy instanceof Uint8Array ? hashOf(copy) : copy.sha256,
  );

/** Those to which no case and no run refers, but for the `spared` hashes. */
export function dropUnusedFiles(connection: Connection, spared: Iterable<string>): void {
  const remove = `
    DELETE FROM files WHERE sha256 NOT IN (SELECT value FROM json_each(?)) AND sha256 NOT IN (
      SELECT copy.value ->> 'sha256'
      FROM (SELECT definition FROM cases UNION ALL SELECT definition FROM runs), json_each(definition, '$.files') AS copy
      WHERE copy.type = 'object')`;
  connection.change(remove, JSON.stringify([...spared]));
  connection.shrink();
}
