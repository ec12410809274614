/**
 * An open project file: its transactions, and the right to write to it. SQLite's rollback journal is used, not
 * its write-ahead log, so all that is committed lies in the one file, even after a kill.
 */
import { constants, copyFileSync, existsSync, rmSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Database } from 'better-sqlite3';
import { z } from 'zod';
import { InputError } from '../../solver/errors.ts';
import { Copy, pagesInStep } from './copy.ts';
import { Damage, fileFault, isDamage, onFile } from './faults.ts';
import { checkWritable, readStart, realPath, replaceFile } from './files.ts';
import { applicationId, checkFormat, connect, createTables } from './format.ts';
import { checkJournal, draftOf, removeLeftovers } from './leftovers.ts';
import { isLocked, WriterLock } from './lock.ts';
import { backupPath, formatOf, formatVersion, presentAsCurrent, upgrade } from './migrations.ts';

/** To read or write more than this in one go would pause the window. */
const largeBytes = 32 * 2 ** 20;
/** All but those that hold the bulk, whose values have checksums. The first brings the free pages with it. */
const lightTables =
  "SELECT 'sqlite_schema' UNION ALL SELECT name FROM main.sqlite_schema WHERE type = 'table' AND name NOT IN ('arrays', 'array_parts', 'files')";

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

const unsavedName = 'The unsaved project';

/** The user did not name a `hidden` file, so to them the project is unsaved. */
const fileAt = (name: string, hidden: boolean): { name: string; path?: string; real: string } => ({
  ...(hidden ? { name: unsavedName } : { name, path: resolve(name) }),
  real: realPath(name),
});

export class Connection {
  /** Absent for a temporary project. `name` is the path as the user gave it. */
  #file?: ReturnType<typeof fileAt>;
  #database: Database;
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
      checkJournal(realPath(name), name);
      const connection = new Connection(name, hidden);
      const database = connection.#database;
      try {
        if (connection.bytes === 0) {
          if (!create) throw notAProject(name);
          connection.#claim();
          if (connection.bytes === 0) createTables(database);
        }
        // SQLite would fill a last page that is cut short with zeros.
        if (connection.read(() => statSync(name).size % connection.#pragma('page_size')) !== 0)
          throw new Damage('it has been cut short or added to');
        removeLeftovers(database, realPath(name));
        if (create || hidden) connection.#claim();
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
    return this.#whileOpen('read', () => {
      this.#followFormat();
      return this.#database.transaction(work)();
    });
  }

  /** All of `work` or none of it. The first write makes this the project's only writer until it is closed. */
  write<Value>(work: () => Value): Value {
    return this.#whileOpen('write', () => {
      this.#claim();
      if (this.#followFormat() < formatVersion) return this.#migrate(work);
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

  /**
   * Gives all its unused room back. It follows a write, and is outside any transaction. A large file is not written
   * afresh, unless it began in format 1 and has no other way to shrink.
   */
  async rebuild(): Promise<void> {
    if (!this.isLarge || this.#pragma('auto_vacuum') === 0)
      return onFile(
        this.name,
        'write',
        () => void this.#database.exec('PRAGMA auto_vacuum = INCREMENTAL; VACUUM'),
      );
    for (let steps = Math.ceil(this.#pragma('freelist_count') / pagesInStep); steps > 0; steps--) {
      this.write(() => this.#database.exec(`PRAGMA incremental_vacuum(${pagesInStep})`));
      await nextTurn();
    }
  }

  get bytes(): number {
    return this.#pragma('page_count') * this.#pragma('page_size');
  }

  get isLarge(): boolean {
    return this.read(() => this.bytes > largeBytes);
  }

  /** SQLite's own check, of these tables or else of the whole file. */
  checkPages(tables?: readonly string[]): void {
    if (
      (tables ?? [1]).some(
        (part) => this.#database.pragma(`main.integrity_check(${part})`, { simple: true }) !== 'ok',
      )
    )
      throw new Damage("it fails SQLite's check");
  }

  /** Copies the project and goes on in the copy. */
  moveTo(name: string, overwrite: boolean, hidden = false): void {
    try {
      using copy = this.#beginCopy(name, overwrite);
      copy?.write(this.#database);
      if (copy) this.#goOnIn(copy, hidden);
    } catch (error) {
      throw this.#copyFault(error, name);
    }
  }

  /** The same, while the project can be read and written. */
  async moveInSteps(name: string, overwrite: boolean): Promise<void> {
    const source = this.#database;
    try {
      using copy = this.#beginCopy(name, overwrite);
      await copy?.writeInSteps(source);
      if (copy) this.#goOnIn(copy, false);
    } catch (error) {
      throw error instanceof TypeError && !source.open
        ? new InputError(
            `${name} was not written, since the project was closed or moved meanwhile. Save it again.`,
          )
        : this.#copyFault(error, name);
    }
  }

  close(): void {
    this.#database.close();
    this.#unlock();
  }

  #unlock(): void {
    this.#lock?.release();
    this.#lock = undefined;
  }

  #pragma(name: string): number {
    return this.#database.pragma(name, { simple: true }) as number;
  }

  /** Work that goes in steps may outlast the project. */
  #whileOpen<Value>(action: 'read' | 'write', work: () => Value): Value {
    if (!this.#database.open)
      throw new InputError(`${this.name} was closed meanwhile. Open it and try again.`);
    return onFile(this.name, action, work);
  }

  /** Undefined if the project has this name already. */
  #beginCopy(name: string, overwrite: boolean): Copy | undefined {
    const real = realPath(name);
    const isOwn = real === this.#file?.real;
    if (isOwn && existsSync(real)) return undefined;
    checkWritable(real, name);
    // The file has gone, and the copy takes the lock of its name anew.
    if (isOwn) this.#unlock();
    return new Copy(name, real, overwrite);
  }

  #goOnIn(copy: Copy, hidden: boolean): void {
    const { database, lock } = copy.finish();
    this.close();
    this.#format = undefined;
    [this.#database, this.#lock, this.#file] = [database, lock, fileAt(copy.name, hidden)];
  }

  #copyFault(error: unknown, name: string): unknown {
    return fileFault(error, isDamage(error) ? this.name : name, 'write');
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

  /** If `work` fails, the file stays in its format. The writer's lock is held, so it does not change while it is copied. */
  #migrate<Value>(work: () => Value): Value {
    const real = this.#file?.real;
    // If the file is gone, SQLite says so below.
    const backup = real !== undefined && existsSync(real) && backupPath(real, formatOf(this.#database));
    if (backup)
      onFile(`The backup of ${this.name}`, 'write', () =>
        replaceFile(backup, (draft) => copyFileSync(real, draft, constants.COPYFILE_FICLONE), draftOf(real)),
      );
    try {
      return this.#database
        .transaction(() => {
          upgrade(this.#database);
          return work();
        })
        .immediate();
    } catch (error) {
      if (backup) rmSync(backup, { force: true });
      throw error;
    }
  }

  #claim(): void {
    if (this.#file) this.#lock ??= this.#checkedLock(this.#file.real);
  }

  /** Checks the one table, or else as much as can be checked without a pause. */
  #checkedLock(real: string, table?: string): WriterLock {
    checkWritable(real, this.name);
    const lock = new WriterLock(real);
    try {
      // Writing to a damaged file could ruin what is left of it.
      if (table) this.checkPages([table]);
      else if (this.bytes <= largeBytes) this.checkPages();
      else this.checkPages(this.#database.prepare(lightTables).pluck().all() as string[]);
      // Another program may have left it with a write-ahead log, which is a second file.
      this.#database.pragma('journal_mode = DELETE');
    } catch (error) {
      lock.release();
      throw error;
    }
    return lock;
  }
}
