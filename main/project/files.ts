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

/** `write` makes a file beside the target, which takes the target's place only once it is whole and on the disk. */
export function replaceFile(path: string, write: (draft: string) => void): void {
  const target = realPath(path);
  checkWritable(target, path);
  const draft = join(dirname(target), `.swage-${randomUUID()}.tmp`);
  try {
    write(draft);
    withDescriptor(draft, 'r+', (descriptor) => {
      if (existsSync(target)) fchmodSync(descriptor, statSync(target).mode);
      fsyncSync(descriptor);
    });
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}
