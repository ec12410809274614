/** Copies the files that a case names into it, so that a project needs nothing beside itself. */
import { existsSync, statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { unitOfDrawing } from '../../solver/case/drawing.ts';
import { copyOf, type NamedFile, namedFiles } from '../../solver/case/named-files.ts';
import type { FileCopy } from '../../solver/case/schema-files.ts';
import type { Case } from '../../solver/case/schema.ts';
import { type CasePath, InputError } from '../../solver/errors.ts';
import { type DecodedText, decodeText } from '../../solver/formats/text.ts';
import { onFile } from '../project/faults.ts';
import { readStart } from '../project/files.ts';

const largestBytes = 2 * 2 ** 20;
/** Just under what one value of the project's database holds. */
const largestBinaryBytes = 500 * 2 ** 20;

export interface FileSearch {
  /** Where a relative name at this key is looked for, in turn. */
  folders(path: CasePath): readonly string[];
  /** Whether a file on the disk replaces the copy that the case already has. */
  fresh?: boolean;
  /** Never read from the disk: someone else's project may name any file. */
  settled?: ReadonlySet<string>;
}

/** Its errors name the file. It is read from the disk unless its bytes are given. */
export function readTextFile(
  path: string,
  bytes: Uint8Array = onFile(path, 'read', () => readStart(path, largestBytes + 1)),
): DecodedText {
  try {
    if (bytes.length <= largestBytes) return decodeText(bytes);
    throw new InputError(`A table of points holds at most ${largestBytes / 2 ** 20} MiB. Use fewer points.`);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

export function checkBinarySize(name: string, size: number): void {
  if (size <= largestBinaryBytes) return;
  throw new InputError(
    `${name} is larger than ${largestBinaryBytes / 2 ** 20} MiB, the most that a project takes. Save it in binary form, or make it coarser.`,
  );
}

export function readBinaryFile(path: string): Uint8Array {
  return onFile(path, 'read', () => {
    const status = statSync(path);
    if (!status.isFile()) throw new InputError(`${path} is a folder or a device. Name a file.`);
    checkBinarySize(path, status.size);
    return readStart(path, status.size);
  });
}

function candidates(name: string, folders: readonly string[]): string[] {
  // A case that was written on Windows has backslashes, and a file that was named on macOS has decomposed accents.
  const spellings = [name, name.replaceAll('\\', '/')].flatMap((own) => [
    own,
    own.normalize('NFC'),
    own.normalize('NFD'),
  ]);
  return isAbsolute(name)
    ? spellings
    : folders.flatMap((folder) => spellings.map((own) => join(folder, own)));
}

function readCopy(place: string, { name, binary }: NamedFile, repairs: Set<string>): FileCopy {
  if (binary) return readBinaryFile(place);
  const decoded = readTextFile(place);
  for (const repair of decoded.repairs) repairs.add(`${name}: ${repair}`);
  return decoded.text;
}

/** A case with no unit takes that of a drawing that has just been read, so that points and sizes are as drawn. */
function withDrawnUnit(settings: Case, repairs: Set<string>): Case {
  const { geometry } = settings;
  if (settings.unit !== undefined || geometry.kind !== 'drawing') return settings;
  const unit = copyOf(settings, geometry.file) instanceof Uint8Array && unitOfDrawing(settings, geometry);
  if (!unit) return settings;
  if (unit !== 'm') repairs.add(`The case states no unit, so it takes that of ${geometry.file}: ${unit}.`);
  return { ...settings, unit };
}

/** The case with a copy of each file that it names, and of no other. */
export function withFiles(
  settings: Case,
  { folders, fresh, settled }: FileSearch,
): { case: Case; repairs: string[] } {
  const copies = new Map<string, FileCopy>();
  const repairs = new Set<string>();
  for (const file of namedFiles(settings)) {
    const { name, path, binary } = file;
    let copy = copyOf(settings, name);
    if (!binary && typeof copy !== 'string') copy = undefined;
    if (copy === undefined && settled?.has(name)) continue;
    try {
      if (copy === undefined || fresh) {
        const places = candidates(name, folders(path));
        const found = places.find((place) => existsSync(place));
        if (copy === undefined || found !== undefined) copy = readCopy(found ?? places[0], file, repairs);
      }
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, path) : error;
    }
    if (binary && typeof copy === 'string') copy = new TextEncoder().encode(copy);
    if ((copies.get(name) ?? copy) !== copy) {
      throw new InputError(
        `${name} means one file beside the case and another here. Give a full path.`,
        path,
      );
    }
    copies.set(name, copy);
  }
  const { files: _, ...rest } = settings;
  const whole = copies.size > 0 ? { ...rest, files: Object.fromEntries(copies) } : rest;
  return { case: withDrawnUnit(whole, repairs), repairs: [...repairs] };
}
