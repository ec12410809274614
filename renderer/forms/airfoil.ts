import { valueAt, withKey } from './values.ts';

/** An airfoil has digits or a file, so an edit that gives it both takes away the one that it had. */
export function keepOneSection(before: unknown, after: unknown): unknown {
  const has = (value: unknown, key: string): boolean => valueAt(value, ['geometry', key]) !== undefined;
  const keys = ['naca', 'file'];
  const older = keys.every((key) => has(after, key)) && keys.find((key) => has(before, key));
  return older ? withKey(after, 'geometry', withKey(valueAt(after, ['geometry']), older, undefined)) : after;
}
