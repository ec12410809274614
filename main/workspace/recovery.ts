/** Projects that were never saved. Each is an ordinary project file, whose lock tells whether it is open anywhere. */
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../../solver/errors.ts';
import { Connection } from '../project/connection.ts';
import { onFile } from '../project/faults.ts';
import { isLocked, WriterLock } from '../project/lock.ts';
import { Project } from '../project/project.ts';
import type { UnsavedProject } from './api.ts';

export const unsavedId = /^[\da-f-]{36}$/;

export class Recovery {
  readonly #folder: string;

  constructor(dataFolder: string) {
    this.#folder = join(dataFolder, 'unsaved');
  }

  /** Moves a temporary project to a file of its own, and returns that file's id. */
  keep(project: Project): string {
    const id = randomUUID();
    onFile(this.#folder, 'write', () => mkdirSync(this.#folder, { recursive: true, mode: 0o700 }));
    project.saveAs(this.#file(id), false, true);
    return id;
  }

  list(): UnsavedProject[] {
    return (existsSync(this.#folder) ? onFile(this.#folder, 'read', () => readdirSync(this.#folder)) : [])
      .filter((name) => name.endsWith('.swage'))
      .map((name) => basename(name, '.swage'))
      .filter((id) => unsavedId.test(id) && !isLocked(this.#file(id)))
      .flatMap((id) => this.#describe(id) ?? [])
      .sort((first, second) => second.changed.localeCompare(first.changed));
  }

  open(id: string): Connection {
    if (!existsSync(this.#file(id)))
      throw new InputError('That project has been saved or discarded meanwhile. Look among the recent ones.');
    return Connection.open(this.#file(id), { hidden: true });
  }

  /** One that is open is refused. */
  discard(id: string): void {
    const file = this.#file(id);
    if (!existsSync(file)) return;
    onFile('The unsaved project', 'write', () => {
      const lock = new WriterLock(file);
      try {
        for (const part of [file, `${file}-journal`]) rmSync(part, { force: true });
      } finally {
        lock.release();
      }
    });
  }

  #file(id: string): string {
    return join(this.#folder, `${id}.swage`);
  }

  /** Undefined for a file that cannot be read, such as one of a newer version. It is left where it is. */
  #describe(id: string): UnsavedProject | undefined {
    let project: Project | undefined;
    try {
      project = new Project(Connection.open(this.#file(id)));
      const { cases, runs } = project.state();
      const changed = statSync(this.#file(id)).mtime.toISOString();
      return { id, name: cases[0].case.name ?? 'Untitled', cases: cases.length, runs: runs.length, changed };
    } catch {
      return undefined;
    } finally {
      project?.close();
    }
  }
}
