/** A copy of a project under another name, which appears there only once it is whole. */
import { closeSync, existsSync, fdatasyncSync, openSync, rmSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { InputError } from '../../solver/errors.ts';
import { busyFault } from './faults.ts';
import { Draft } from './files.ts';
import { connect } from './format.ts';
import { draftOf, journalOf } from './leftovers.ts';
import { WriterLock } from './lock.ts';
import { upgrade } from './migrations.ts';

/** 4 MiB, which a disk moves within a few frames of the window. */
export const pagesInStep = 256;

export class Copy implements Disposable {
  readonly name: string;
  readonly #real: string;
  readonly #draft: Draft;
  /** Unless it has been handed on. */
  #lock?: WriterLock;

  constructor(name: string, real: string, overwrite: boolean) {
    [this.name, this.#real] = [name, real];
    this.#lock = new WriterLock(real);
    try {
      if (!overwrite && existsSync(real))
        throw new InputError(`${name} exists already. Replace it, or choose another name.`);
      this.#draft = new Draft(real, draftOf(real));
    } catch (error) {
      this.#lock.release();
      throw error;
    }
  }

  write(source: Database): void {
    source.prepare('VACUUM INTO ?').run(this.#draft.path);
  }

  /** What is written through `source` between the steps reaches the copy too. */
  async writeInSteps(source: Database): Promise<void> {
    const descriptor = openSync(this.#draft.path, 'w');
    let left = Infinity;
    try {
      const { totalPages } = await source.backup(this.#draft.path, {
        progress({ remainingPages }) {
          // Or else the last step would wait for all of it to reach the disk.
          fdatasyncSync(descriptor);
          // Each write of another instance makes SQLite start again, so then the steps might never end.
          const restarted = remainingPages >= left;
          left = remainingPages;
          return restarted ? Infinity : pagesInStep;
        },
      });
      if (totalPages === 0) throw busyFault(source.name);
    } finally {
      closeSync(descriptor);
    }
  }

  /** Puts it in its place, in the present format, and hands on its lock. */
  finish(): { database: Database; lock?: WriterLock } {
    const draft = connect(this.#draft.path);
    try {
      upgrade(draft);
    } finally {
      draft.close();
    }
    // A journal that the replaced file left behind would be played back into this one.
    rmSync(journalOf(this.#real), { force: true });
    this.#draft.commit();
    const opened = { database: connect(this.#real), lock: this.#lock };
    this.#lock = undefined;
    return opened;
  }

  [Symbol.dispose](): void {
    this.#draft[Symbol.dispose]();
    this.#lock?.release();
  }
}
