/** Small files in the user's configuration folder. Each is read at every use, since instances share them. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { replaceFile } from '../project/files.ts';
import type { RecentProject, Remembered } from './api.ts';

const mostRecent = 12;

/** Swage works without its settings, so a file that is damaged reads as `initial`, and a failed write is let go. */
export class SettingsFile<Value> {
  readonly #path: string;
  readonly #shape: z.ZodType<Value>;
  readonly #initial: Value;

  constructor(path: string, shape: z.ZodType<Value>, initial: Value) {
    [this.#path, this.#shape, this.#initial] = [path, shape, initial];
  }

  read(): Value {
    try {
      return this.#shape.parse(JSON.parse(readFileSync(this.#path, 'utf8')));
    } catch {
      return this.#initial;
    }
  }

  write(value: Value): void {
    try {
      mkdirSync(dirname(this.#path), { recursive: true, mode: 0o700 });
      replaceFile(this.#path, (draft) => writeFileSync(draft, `${JSON.stringify(value, null, 2)}\n`));
    } catch {
      // See above.
    }
  }
}

export class UserSettings {
  readonly #preferences: SettingsFile<Remembered>;
  readonly #recent: SettingsFile<Omit<RecentProject, 'missing'>[]>;

  constructor(folder: string) {
    const recent = z.array(z.object({ path: z.string(), opened: z.iso.datetime() }));
    this.#preferences = new SettingsFile(
      join(folder, 'preferences.json'),
      z.record(z.string(), z.string()),
      {},
    );
    this.#recent = new SettingsFile(join(folder, 'recent.json'), recent, []);
  }

  preferences(): Remembered {
    return this.#preferences.read();
  }

  setPreferences(values: Remembered): void {
    this.#preferences.write({ ...this.preferences(), ...values });
  }

  recent(): RecentProject[] {
    return this.#recent.read().map((entry) => ({ ...entry, missing: !existsSync(entry.path) }));
  }

  addRecent(path: string): void {
    const others = this.#recent.read().filter((entry) => entry.path !== path);
    this.#recent.write([{ path, opened: new Date().toISOString() }, ...others].slice(0, mostRecent));
  }

  /** With no path, all of them. */
  forgetRecent(path?: string): void {
    this.#recent.write(this.#recent.read().filter((entry) => path !== undefined && entry.path !== path));
  }
}
