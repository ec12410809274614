/** Which areas of a sketch are filled, and how that outlasts an edit. */
import type { Point } from '../../solver/geometry/point.ts';
import { itemsOf, valueAt } from '../forms/values.ts';
import type { Area, Survey } from './areas.ts';
import { isPoint } from './figures.ts';

export interface Region {
  readonly name: string;
  readonly at: Point;
}

/** As the case has them, so one may still be incomplete. */
export const readRegions = (value: unknown): Region[] =>
  itemsOf(valueAt(value, ['geometry', 'regions'])) as Region[];

export const areaOf = (survey: Survey, { at }: Region): number => (isPoint(at) ? survey.areaAt(at) : -1);

/** The region that fills each area; none in a hole. */
export function fillings(survey: Survey, regions: readonly Region[]): (Region | undefined)[] {
  const byArea = Map.groupBy(regions, (region) => areaOf(survey, region));
  return survey.areas.map((_, area) => byArea.get(area)?.[0]);
}

function likeness(a: Area, b: Area): number {
  const shared = [...a.rim].filter((side) => b.rim.has(side)).length;
  return shared / (a.rim.size + b.rim.size - shared);
}

/**
 * The regions after an edit of the curves. Until the user chooses otherwise, areas are filled and empty in turn from
 * the outside in. After that each area takes after the old one whose rim is most like its own.
 */
export function followRegions(
  regions: readonly Region[],
  before: Survey,
  after: Survey,
  usual: string,
): Region[] {
  if (after.areas.length === 0) return [...regions];
  const [old, found] = [fillings(before, regions), fillings(after, regions)];
  const names = new Set(regions.map(({ name }) => name));
  const plain = names.size <= 1 && before.areas.every(({ odd }, area) => odd === (old[area] !== undefined));
  const first = regions[0]?.name || usual;

  const nameOf = (position: number, depth = 0): string | undefined => {
    const area = after.areas[position];
    if (plain) return area.odd ? first : undefined;
    const scores = before.areas.map((other) => likeness(area, other));
    const best = Math.max(0, ...scores);
    const matches = scores.flatMap((score, other) => (score === best ? [other] : []));
    if (best === 1 && matches.length === 1) return old[matches[0]]?.name;
    if (found[position]) return found[position].name;
    if (best > 0)
      return old[matches.find((other) => other === before.areaAt(area.inside)) ?? matches[0]]?.name;
    const enclosed = area.around >= 0 && depth < after.areas.length && nameOf(area.around, depth + 1);
    return enclosed ? undefined : first;
  };

  const placed = after.areas.flatMap(({ inside }, area) => {
    const name = nameOf(area);
    const staying = regions.find((region) => region.name === name && areaOf(after, region) === area);
    return name === undefined ? [] : [staying ?? { name, at: inside }];
  });
  // An area that has been opened may be closed again.
  const open = !plain && after.faults.some(({ kind }) => kind === 'open end');
  const waiting = regions.filter(({ name }) => open && !placed.some((region) => region.name === name));
  const rank = ({ name }: Region): number => [...names, name].indexOf(name);
  return [...placed, ...waiting].sort((a, b) => rank(a) - rank(b));
}
