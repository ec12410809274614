/**
 * What the window remembers of a project. It is no work of the user's, so it never keeps another instance from
 * writing, migrates no file, and stays in memory where it cannot be written.
 */
import { z } from 'zod';
import type { Remembered } from '../workspace/api.ts';
import type { Connection } from './connection.ts';

/** A camera that is dragged changes with every frame. */
const delayMilliseconds = 1000;

export class WindowState {
  readonly #connection: Connection;
  #unwritten: Remembered = {};
  #timer?: NodeJS.Timeout;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** The caller holds the transaction. */
  read(): Remembered {
    const row = z.object({ key: z.string(), value: z.string() });
    const stored = this.#connection.rows(row, 'SELECT key, value FROM window_state');
    return { ...Object.fromEntries(stored.map(({ key, value }) => [key, value])), ...this.#unwritten };
  }

  add(values: Remembered): void {
    this.#unwritten = { ...this.#unwritten, ...values };
    this.#timer ??= setTimeout(() => this.flush(), delayMilliseconds).unref();
  }

  /** The keys that belong to a case start with its id and a dot. The caller holds the transaction. */
  forgetCase(caseId: number): void {
    const others = Object.entries(this.#unwritten).filter(([key]) => !key.startsWith(`${caseId}.`));
    this.#unwritten = Object.fromEntries(others);
    this.#connection.change('DELETE FROM window_state WHERE key LIKE ?', `${caseId}.%`);
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const entries = Object.entries(this.#unwritten);
    if (entries.length === 0) return;
    const written = this.#connection.writeInPassing('window_state', () => {
      for (const entry of entries)
        this.#connection.change('REPLACE INTO window_state VALUES (?, ?)', ...entry);
    });
    if (written) this.#unwritten = {};
  }
}
