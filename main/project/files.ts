/** Careful reading and replacing of plain files. */
import { randomUUID } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fsyncSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../solver/errors.ts';
import { readOnlyFault } from './faults.ts';

function withDescriptor<Value>(path: string, flags: string, work: (descriptor: number) => Value): Value {
  const descriptor = openSync(path, flags);
  try {
    return work(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** At most `limit` bytes, also from a pipe or a file with no end. */
export function readStart(path: string, limit: number): Buffer {
  return withDescriptor(path, 'r', (descriptor) => {
    const bytes = Buffer.allocUnsafe(limit);
    let length = 0;
    for (let more = 1; more > 0 && length < limit; length += more) {
      more = readSync(descriptor, bytes, length, limit - length, null);
    }
    return bytes.subarray(0, length);
  });
}

/** Zeros for a file that is shorter, is no plain file, or has gone meanwhile. */
export function readEnd(path: string, length: number): Buffer {
  const [bytes, status] = [Buffer.alloc(length), statSync(path, { throwIfNoEntry: false })];
  if (!status?.isFile() || status.size < length) return bytes;
  try {
    withDescriptor(path, 'r', (descriptor) => readSync(descriptor, bytes, 0, length, status.size - length));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
  return bytes;
}

/** The one name of a file, whatever links lead to it. Only its folder has to exist. */
export const realPath = (path: string): string =>
  existsSync(path) ? realpathSync(path) : join(realpathSync(dirname(resolve(path))), basename(path));

/** Also holds an administrator, whom the system would let through, to a file's read-only mark. */
export function checkWritable(path: string, name: string): void {
  const status = statSync(path, { throwIfNoEntry: false });
  if (status && !status.isFile()) throw new InputError(`${name} is a folder or a device. Name a file.`);
  for (const place of status ? [path, dirname(path)] : [dirname(path)]) accessSync(place, constants.W_OK);
  if (status && (status.mode & 0o222) === 0) throw readOnlyFault(name);
}

/** A file beside its target, which takes the target's place only once it is whole and on the disk. */
export class Draft implements Disposable {
  readonly path: string;
  readonly #target: string;

  constructor(target: string, path = join(dirname(target), `.swage-${randomUUID()}.tmp`)) {
    [this.#target, this.path] = [target, path];
    this[Symbol.dispose]();
  }

  commit(): void {
    const target = this.#target;
    withDescriptor(this.path, 'r+', (descriptor) => {
      if (existsSync(target)) fchmodSync(descriptor, statSync(target).mode);
      fsyncSync(descriptor);
    });
    renameSync(this.path, target);
    try {
      withDescriptor(dirname(target), 'r', fsyncSync);
    } catch {
      // Not every system can be made to write a folder's new entry at once.
    }
  }

  [Symbol.dispose](): void {
    for (const part of [this.path, `${this.path}-journal`]) rmSync(part, { force: true });
  }
}

export function replaceFile(path: string, write: (draft: string) => void, draftPath?: string): void {
  const target = realPath(path);
  checkWritable(target, path);
  using draft = new Draft(target, draftPath);
  write(draft.path);
  draft.commit();
}
