/** Puts together a file that a window sends in several calls. */
import { InputError } from '../../solver/errors.ts';
import type { FileContents } from './api.ts';
import { checkBinarySize } from './case-files.ts';

export class FileParts {
  #name?: string;
  #parts: Uint8Array[] = [];

  /** A first part drops what was sent of any file before, and so does a fault. */
  add({ name, bytes, offset = 0 }: FileContents): void {
    const before = offset > 0 && name === this.#name ? this.#parts : [];
    this.#parts = [];
    if (before.reduce((sum, { length }) => sum + length, 0) !== offset)
      throw new InputError(`A part of ${name} went missing on its way. Drop it again.`);
    checkBinarySize(name, offset + bytes.length);
    [this.#name, this.#parts] = [name, [...before, bytes]];
  }

  /** The whole file, given its last part. */
  finish(last: FileContents): Uint8Array {
    this.add(last);
    return Buffer.concat(this.#parts.splice(0));
  }
}
