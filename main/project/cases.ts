/** The cases of a project. The caller holds the transaction. */
import { z } from 'zod';
import { type Case, caseSchema } from '../../solver/case/schema.ts';
import { InputError } from '../../solver/errors.ts';
import type { CaseEntry } from '../workspace/api.ts';
import type { Connection } from './connection.ts';
import { json, maybe } from './format.ts';
import { seal, sealedJson } from './seal.ts';
import { dropUnusedFiles, hashesIn, storeFiles, withReferences } from './stored-files.ts';

/** What is absent stays as it is, and what is empty is removed. */
export interface Label {
  name?: string;
  note?: string;
}

const row = z.object({ id: z.int(), case: json(caseSchema), note: maybe(z.string()) });
const select = 'SELECT id, definition AS "case", note FROM cases LEFT JOIN case_notes ON case_id = id';

export class Cases {
  readonly #connection: Connection;
  /** The hashes of files that an undo may bring back. */
  readonly #spared = new Set<string>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  get sparesFiles(): boolean {
    return this.#spared.size > 0;
  }

  all(): CaseEntry[] {
    return this.#connection.rows(row, `${select} ORDER BY id`);
  }

  one(caseId: number): Case {
    const [entry] = this.#connection.rows(row, `${select} WHERE id = ?`, caseId);
    if (!entry) throw new InputError(`${this.#connection.name} has no case ${caseId}.`);
    return entry.case;
  }

  add(added: Case, note?: string): number {
    const text = JSON.stringify(withReferences(added));
    storeFiles(this.#connection, added);
    const caseId =
      this.all().find((entry) => JSON.stringify(entry.case) === text)?.id ??
      this.#connection.change('INSERT INTO cases (definition) VALUES (?)', seal(text));
    this.label(caseId, { note });
    return caseId;
  }

  update(caseId: number, updated: Case, undoable: boolean): void {
    if (undoable) for (const hash of hashesIn(this.one(caseId))) this.#spared.add(hash);
    storeFiles(this.#connection, updated);
    const text = sealedJson(withReferences(updated));
    this.#connection.change('UPDATE cases SET definition = ? WHERE id = ?', text, caseId);
    this.dropUnusedFiles();
  }

  label(caseId: number, { name, note }: Label): void {
    const { name: _, ...settings } = this.one(caseId);
    if (name !== undefined) this.update(caseId, { ...(name && { name }), ...settings }, false);
    if (note !== undefined)
      this.#connection.change('REPLACE INTO case_notes VALUES (?, ?)', caseId, note || null);
  }

  remove(caseId: number): void {
    this.#connection.change('DELETE FROM runs WHERE case_id = ?', caseId);
    this.#connection.change('DELETE FROM cases WHERE id = ?', caseId);
    this.dropUnusedFiles();
  }

  dropUnusedFiles(): void {
    dropUnusedFiles(this.#connection, this.#spared);
  }

  dropAllUnusedFiles(): void {
    this.#spared.clear();
    this.dropUnusedFiles();
  }
}
