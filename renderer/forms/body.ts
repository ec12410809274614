import { fluxFields } from './equations.ts';
import { itemsOf, sweepKeys, valueAt, withKey, withValueAt } from './values.ts';

/** An outline makes its body in one way, so an edit that chooses a way takes away the others. */
export function keepOneBody(before: unknown, after: unknown): unknown {
  const ways = ['axisymmetric', ...sweepKeys];
  const chosen = ways.find((way) => valueAt(after, ['geometry', way]) && !valueAt(before, ['geometry', way]));
  if (!chosen) return after;
  const geometry = ways.reduce(
    (rest, way) => (way === chosen ? rest : withKey(rest, way, undefined)),
    valueAt(after, ['geometry']),
  );
  return withKey(after, 'geometry', geometry);
}

/** A flux has an entry for each axis, so an edit that turns the geometry into an interval keeps only the first. */
export function keepOneAxis(before: unknown, after: unknown): unknown {
  const [was, is] = [before, after].map((value) => valueAt(value, ['geometry', 'kind']) === 'interval');
  return (is && !was ? fluxFields(after) : []).reduce((value, name) => {
    const path = ['physics', 'fields', name, 'flux'];
    return withValueAt(value, path, itemsOf(valueAt(value, path)).slice(0, 1));
  }, after);
}
