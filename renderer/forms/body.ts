import { switchedKeys, valueAt, withKey } from './values.ts';

/** An outline makes its body in one way, so an edit that chooses a way takes away the others. */
export function keepOneBody(before: unknown, after: unknown): unknown {
  const ways = ['axisymmetric', ...switchedKeys];
  const chosen = ways.find((way) => valueAt(after, ['geometry', way]) && !valueAt(before, ['geometry', way]));
  if (!chosen) return after;
  const geometry = ways.reduce(
    (rest, way) => (way === chosen ? rest : withKey(rest, way, undefined)),
    valueAt(after, ['geometry']),
  );
  return withKey(after, 'geometry', geometry);
}
