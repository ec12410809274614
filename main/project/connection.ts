/**
 * An open project file: its transactions, and the right to write to it. SQLite's rollback journal is used, not
 * its write-ahead log, so all that is committed lies in the one file, even after a kill.
 */
import { copyFileSync, existsSync, rmSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import Database from 'better-sqlite3';
import { z } from 'zod';
import { InputError } from '../../solver/errors.ts';
import { Damage, onFile } from './faults.ts';
import { checkWritable, readStart, realPath, replaceFile } from './files.ts';
import { applicationId, checkFormat, createTables } from './format.ts';
import { isLocked, WriterLock } from './lock.ts';
import { backupPath, formatOf, formatVersion, presentAsCurrent, upgrade } from './migrations.ts';

/** Readers and the writer take turns, and one iterate on a slow disk can take a while. */
const patienceMilliseconds = 20_000;

/** Looks at the header only, so that SQLite never touches the file of another program. */
export function isProjectFile(path: string): boolean {
  if (!statSync(path).isFile()) return false;
  const header = readStart(path, 72);
  return (
    header.length === 72 &&
    header.toString('latin1', 0, 16) === 'SQLite format 3\0' &&
    header.readInt32BE(68) === applicationId
  );
}

const notAProject = (name: string): InputError =>
  new InputError(
    `${name} is not a Swage project, or its beginning is damaged. Name a .swage file made by Swage.`,
  );

function connect(file: string): Database.Database {
  // Opened for writing where that is allowed, since rolling back after a kill is a write.
  const database = new Database(file, { timeout: patienceMilliseconds });
  database.pragma('trusted_schema = OFF');
  return database;
}

function upgradeFile(file: string): void {
  const database = connect(file);
  try {
    upgrade(database);
  } finally {
    database.close();
  }
}

const unsavedName = 'The unsaved project';

/** The user did not name a `hidden` file, so to them the project is unsaved. */
const fileAt = (name: string, hidden: boolean): { name: string; path?: string; real: string } => ({
  ...(hidden ? { name: unsavedName } : { name, path: resolve(name) }),
  real: realPath(name),
});

export class Connection {
  /** Absent for a temporary project. `name` is the path as the user gave it. */
  #file?: ReturnType<typeof fileAt>;
  #database: Database.Database;
  #lock?: WriterLock;
  /** The file's format when it was last looked at. */
  #format?: number;

  private constructor(name?: string, hidden = false) {
    if (name !== undefined) this.#file = fileAt(name, hidden);
    this.#database = connect(this.#file?.real ?? '');
  }

  /** SQLite keeps a nameless database in a temporary file, which the system removes even after a kill. */
  static temporary(): Connection {
    const connection = new Connection();
    createTables(connection.#database);
    return connection;
  }

  /** With `create`, a file that is missing or empty becomes a project. */
  static open(name: string, { create = false, hidden = false } = {}): Connection {
    return onFile(name, create ? 'write' : 'read', () => {
      const blank = create && (!existsSync(name) || statSync(name).size === 0);
      if (blank) checkWritable(realPath(name), name);
      else if (!isProjectFile(name)) throw notAProject(name);
      const connection = new Connection(name, hidden);
      const database = connection.#database;
      try {
        if (create || hidden) connection.#claim();
        if (database.pragma('page_count', { simple: true }) === 0) {
          if (!create) throw notAProject(name);
          createTables(database);
        }
        connection.#followFormat();
        return connection;
      } catch (error) {
        connection.close();
        throw error;
      }
    });
  }

  get path(): string | undefined {
    return this.#file?.path;
  }

  get name(): string {
    return this.#file?.name ?? unsavedName;
  }

  get hasOtherWriter(): boolean {
    return this.#file !== undefined && !this.#lock && isLocked(this.#file.real);
  }

  /** `work` sees one state of the file, whatever another instance writes meanwhile. */
  read<Value>(work: () => Value): Value {
    return onFile(this.name, 'read', () => {
      this.#followFormat();
      return this.#database.transaction(work)();
    });
  }

  /** All of `work` or none of it. The first write makes this the project's only writer until it is closed. */
  write<Value>(work: () => Value): Value {
    return onFile(this.name, 'write', () => {
      this.#claim();
      if (this.#followFormat() < formatVersion) this.#migrate();
      return this.#database.transaction(work).immediate();
    });
  }

  /**
   * A write to one table that may be left undone; returns whether it was done. It does not make this the project's
   * writer, and leaves a file of an older format alone.
   */
  writeInPassing(table: string, work: () => void): boolean {
    let lock: WriterLock | undefined;
    try {
      if (this.hasOtherWriter || this.#followFormat() < formatVersion) return false;
      if (this.#file && !this.#lock) lock = this.#checkedLock(this.#file.real, table);
      this.#database.transaction(work).immediate();
      return true;
    } catch {
      return false;
    } finally {
      lock?.release();
    }
  }

  /** Returns the id of the row inserted, if any. */
  change(sql: string, ...values: unknown[]): number {
    return Number(this.#database.prepare(sql).run(...values).lastInsertRowid);
  }

  /** Nothing leaves the file unchecked: it may come from anyone. */
  rows<Row>(shape: z.ZodType<Row>, sql: string, ...values: unknown[]): Row[] {
    const rows = this.#database.prepare(sql).all(...values);
    try {
      return rows.map((row) => shape.parse(row));
    } catch (error) {
      if (error instanceof SyntaxError) throw new Damage('a stored value is not JSON');
      if (!(error instanceof z.ZodError)) throw error;
      throw new Damage(`a stored value (${error.issues[0].path.join('.')}) is not valid`);
    }
  }

  /** Gives the pages that hold nothing back to the disk. */
  shrink(): void {
    this.#database.exec('PRAGMA incremental_vacuum');
  }

  /** Writes the file afresh, with no gaps. It follows a write, and is outside any transaction. */
  rebuild(): void {
    onFile(this.name, 'write', () => this.#database.exec('PRAGMA auto_vacuum = INCREMENTAL; VACUUM'));
  }

  get bytes(): number {
    const pragma = (name: string): number => this.#database.pragma(name, { simple: true }) as number;
    return pragma('page_count') * pragma('page_size');
  }

  /** Copies the project and goes on in the copy. */
  moveTo(name: string, overwrite: boolean, hidden = false): void {
    onFile(name, 'write', () => {
      const real = realPath(name);
      if (real === this.#file?.real && existsSync(real)) return;
      checkWritable(real, name);
      const lock = (real === this.#file?.real && this.#lock) || new WriterLock(real);
      try {
        if (!overwrite && existsSync(real))
          throw new InputError(`${name} exists already. Replace it, or choose another name.`);
        replaceFile(real, (draft) => {
          this.change('VACUUM INTO ?', draft);
          upgradeFile(draft);
          // A journal that the replaced file left behind would be played back into this one.
          rmSync(`${real}-journal`, { force: true });
        });
        const copy = connect(real);
        if (lock === this.#lock) this.#lock = undefined;
        this.close();
        this.#format = undefined;
        [this.#database, this.#lock, this.#file] = [copy, lock, fileAt(name, hidden)];
      } finally {
        if (lock !== this.#lock) lock.release();
      }
    });
  }

  close(): void {
    this.#database.close();
    this.#lock?.release();
    this.#lock = undefined;
  }

  /** Another instance may migrate the file while this one reads it. */
  #followFormat(): number {
    const format = formatOf(this.#database);
    if (format !== this.#format) {
      checkFormat(this.#database, this.name);
      presentAsCurrent(this.#database);
    }
    return (this.#format = format);
  }

  /** The writer's lock is held, so the file does not change while it is copied. */
  #migrate(): void {
    const real = this.#file?.real;
    // If the file is gone, SQLite says so below.
    const backup = real !== undefined && existsSync(real) && backupPath(real, formatOf(this.#database));
    if (backup) replaceFile(backup, (draft) => copyFileSync(real, draft));
    try {
      upgrade(this.#database);
    } catch (error) {
      if (backup) rmSync(backup, { force: true });
      throw error;
    }
  }

  #claim(): void {
    if (this.#file) this.#lock ??= this.#checkedLock(this.#file.real);
  }

  /** Checks the one table, or else the whole file. */
  #checkedLock(real: string, table?: string): WriterLock {
    checkWritable(real, this.name);
    const lock = new WriterLock(real);
    try {
      // Writing to a damaged file could ruin what is left of it.
      if (this.#database.pragma(`quick_check(${table ?? 1})`, { simple: true }) !== 'ok') {
        throw new Damage("it fails SQLite's check");
      }
    } catch (error) {
      lock.release();
      throw error;
    }
    return lock;
  }
}
