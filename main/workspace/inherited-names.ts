/** Someone else's project may name any file. Such a name is never looked for on this computer's disks. */
import { copyOf, namedFiles } from '../../solver/case/named-files.ts';
import type { ProjectState } from './api.ts';

/** The files that its cases name and hold no copy of, and every text in the edits that the window remembers. */
export function inheritedNames({
  cases,
  remembered,
}: Pick<ProjectState, 'cases' | 'remembered'>): Set<string> {
  const names = new Set<string>();
  for (const { case: settings } of cases) {
    for (const { name, binary } of namedFiles(settings)) {
      const copy = copyOf(settings, name);
      if (binary ? copy === undefined : typeof copy !== 'string') names.add(name);
    }
  }
  const pending: unknown[] = Object.values(remembered).map((text): unknown => {
    try {
      return JSON.parse(text);
    } catch {
      // The window cannot read it either.
      return undefined;
    }
  });
  for (const value of pending) {
    if (typeof value === 'string') names.add(value);
    else if (typeof value === 'object' && value) for (const part of Object.values(value)) pending.push(part);
  }
  return names;
}
