import { extname } from 'node:path';
import { InputError } from '../../solver/errors.ts';
import { writeWhole } from './exports.ts';

const signature = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

export function writePicture(path: string, bytes: Uint8Array): void {
  if (extname(path).toLowerCase() !== '.png')
    throw new InputError(`${path}: the view is written as PNG. End the name with .png.`);
  if (signature.some((byte, at) => bytes[at] !== byte))
    throw new InputError(`${path}: what the window sent is not a PNG picture. Export it again.`);
  writeWhole(path, bytes);
}
