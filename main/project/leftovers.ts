/** The files that lie beside a project while it is written, and that a kill leaves there. */
import { existsSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { InputError } from '../../solver/errors.ts';
import { checkWritable, readEnd } from './files.ts';
import { isLocked, lockFile, WriterLock } from './lock.ts';

export const journalOf = (project: string): string => `${project}-journal`;

/** Where the holder of a project's lock writes a file that is not whole yet. */
export const draftOf = (project: string): string => join(dirname(project), `.${basename(project)}.tmp`);

const journalMagic = 'd9d505f920a163d7';

/** A journal that ends with its magic number names a further file, which SQLite would read and then delete. */
export function checkJournal(project: string, name: string): void {
  const journal = journalOf(project);
  if (existsSync(journal) && readEnd(journal, 8).toString('hex') === journalMagic)
    throw new InputError(`${journalOf(name)} was not written by Swage. Move it away to open ${name}.`);
}

/** Does nothing while the project has a writer, or where it may not be written. */
export function removeLeftovers(database: Database, project: string): void {
  const parts = [project, draftOf(project)].map(journalOf).concat(draftOf(project));
  if (![lockFile(project), ...parts].some(existsSync) || isLocked(project)) return;
  let lock: WriterLock | undefined;
  try {
    checkWritable(project, project);
    lock = new WriterLock(project);
    // This plays a journal back if it has anything to undo, and lets nobody begin another.
    database.transaction(() => parts.forEach((part) => rmSync(part, { force: true }))).immediate();
  } catch {
    // They do no harm where they are.
  } finally {
    lock?.release();
  }
}
