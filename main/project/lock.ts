/**
 * One writer for each project. The writer holds SQLite's lock on an empty file beside the project. The system
 * lifts that lock when its holder dies, and readers of the project itself are not kept out.
 */
import { lstatSync, rmSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { InputError } from '../../solver/errors.ts';

export const lockFile = (project: string): string => `${project}-lock`;
/** Such as a link that came in an archive with the project, and leads to any other file. */
const isForeign = (file: string): boolean => lstatSync(file, { throwIfNoEntry: false })?.isFile() === false;
/** Long enough for `isLocked` in another process to let go. */
const patienceMilliseconds = 200;

export class WriterLock {
  readonly #file: string;
  readonly #holder: Database.Database;

  /** Throws SQLITE_BUSY if there is a writer already. */
  constructor(project: string) {
    this.#file = lockFile(project);
    if (isForeign(this.#file))
      throw new InputError(`${this.#file} is in the way of the project's lock. Move it away.`);
    const identity = (): bigint | undefined =>
      statSync(this.#file, { bigint: true, throwIfNoEntry: false })?.ino;
    for (;;) {
      this.#holder = new Database(this.#file, { timeout: patienceMilliseconds });
      const opened = identity();
      try {
        this.#holder.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
      } catch (error) {
        this.#holder.close();
        throw error;
      }
      if (opened !== undefined && identity() === opened) return;
      // The writer before removed the file while we waited for it.
      this.#holder.close();
    }
  }

  release(): void {
    // Removing the file first keeps others from locking one that is about to go. Windows allows only the reverse.
    const steps = [(): void => rmSync(this.#file, { force: true }), (): void => void this.#holder.close()];
    for (const step of process.platform === 'win32' ? steps.reverse() : steps) {
      try {
        step();
      } catch {
        // A lock file that nobody holds does no harm.
      }
    }
  }
}

export function isLocked(project: string): boolean {
  let probe: Database.Database | undefined;
  try {
    if (isForeign(lockFile(project))) return false;
    probe = new Database(lockFile(project), { readonly: true, timeout: 0 });
    probe.pragma('user_version');
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'SQLITE_BUSY';
  } finally {
    probe?.close();
  }
}
