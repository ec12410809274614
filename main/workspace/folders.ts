import { readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { onFile } from '../project/faults.ts';
import type { FolderListing } from './api.ts';

function leadsToFolder(link: string): boolean {
  try {
    return statSync(link).isDirectory();
  } catch {
    return false;
  }
}

/** Folders first, and no hidden entries. */
export function listFolder(folder = '.'): FolderListing {
  const path = resolve(folder);
  const order = new Intl.Collator(undefined, { numeric: true });
  const entries = onFile(`The folder ${path}`, 'read', () => readdirSync(path, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith('.'))
    .map((entry) => ({
      name: entry.name,
      folder: entry.isSymbolicLink() ? leadsToFolder(join(path, entry.name)) : entry.isDirectory(),
    }))
    .sort(
      (first, second) =>
        Number(second.folder) - Number(first.folder) || order.compare(first.name, second.name),
    );
  return { path, ...(dirname(path) !== path && { parent: dirname(path) }), separator: sep, entries };
}
