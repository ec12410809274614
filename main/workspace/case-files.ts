/** Copies the files that a case names into it, so that a project needs nothing beside itself. */
import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { copyOf, namedFiles } from '../../solver/case/named-files.ts';
import type { Case } from '../../solver/case/schema.ts';
import { type CasePath, InputError } from '../../solver/errors.ts';
import { type DecodedText, decodeText } from '../../solver/formats/text.ts';
import { onFile } from '../project/faults.ts';
import { readStart } from '../project/files.ts';

const largestBytes = 2 * 2 ** 20;

export interface FileSearch {
  /** Where a relative name at this key is looked for, in turn. */
  folders(path: CasePath): readonly string[];
  /** Whether a file on the disk replaces the copy that the case already has. */
  fresh: boolean;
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

function candidates(name: string, folders: readonly string[]): string[] {
  // A case that was written on Windows has backslashes.
  const spellings = [name, name.replaceAll('\\', '/')];
  return isAbsolute(name) ? [name] : folders.flatMap((folder) => spellings.map((own) => join(folder, own)));
}

/** The case with a copy of each file that it names, and of no other. */
export function withFiles(settings: Case, { folders, fresh }: FileSearch): { case: Case; repairs: string[] } {
  const texts = new Map<string, string>();
  const repairs = new Set<string>();
  for (const { name, path } of namedFiles(settings)) {
    const places = candidates(name, folders(path));
    const found = places.find((place) => existsSync(place));
    let text = copyOf(settings, name);
    try {
      if (text === undefined || (fresh && found !== undefined)) {
        const decoded = readTextFile(found ?? places[0]);
        for (const repair of decoded.repairs) repairs.add(`${name}: ${repair}`);
        text = decoded.text;
      }
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, path) : error;
    }
    if ((texts.get(name) ?? text) !== text) {
      throw new InputError(
        `${name} means one file beside the case and another here. Give a full path.`,
        path,
      );
    }
    texts.set(name, text);
  }
  const { files: _, ...rest } = settings;
  return {
    case: texts.size > 0 ? { ...rest, files: Object.fromEntries(texts) } : rest,
    repairs: [...repairs],
  };
}
