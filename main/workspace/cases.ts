/** Cases from files and from the bundled examples. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { type CaseSource, largestCaseBytes, readCase } from '../../solver/case/read.ts';
import { InputError } from '../../solver/errors.ts';
import { unknownName } from '../../solver/suggest.ts';
import { isProjectFile } from '../project/connection.ts';
import { onFile } from '../project/faults.ts';
import { readStart } from '../project/files.ts';
import type { Example } from './api.ts';
import { examplesFolder } from './locations.ts';

const exampleIds = (): string[] =>
  readdirSync(examplesFolder)
    .filter((file) => extname(file) === '.json')
    .map((file) => basename(file, '.json'))
    .sort();

/** By its name or its header, so that a damaged project is not taken for a case. */
export const meansProject = (path: string): boolean =>
  extname(path).toLowerCase() === '.swage' ||
  (existsSync(path) && onFile(path, 'read', () => isProjectFile(path)));

export function readCaseFile(path: string, settings: readonly string[] = [], name = path): CaseSource {
  return readCase(
    onFile(name, 'read', () => readStart(path, largestCaseBytes + 1)),
    name,
    settings,
  );
}

export function readExample(id: string, settings: readonly string[] = []): CaseSource {
  const ids = exampleIds();
  if (!ids.includes(id)) throw new InputError(unknownName('file or example', id, ids));
  return readCaseFile(join(examplesFolder, `${id}.json`), settings, id);
}

/** The CASE of the command line. A file comes before an example of the same name. */
export function readNamedCase(name: string, settings: readonly string[]): CaseSource {
  if (meansProject(name)) {
    throw new InputError(
      `${name} names a project. Give a case file or an example here; "swage resume" takes a project.`,
    );
  }
  const isFile = existsSync(name) && !statSync(name).isDirectory();
  return isFile || name !== basename(name) ? readCaseFile(name, settings) : readExample(name, settings);
}

export function listExamples(): Example[] {
  return exampleIds().map((id) => {
    const { name, physics, design } = readExample(id).case;
    return { id, title: name ?? id, physics: physics.kind, hasDesign: design !== undefined };
  });
}
