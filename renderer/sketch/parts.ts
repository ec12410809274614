/** What a place on an outline may stand for when it is given a name. */
import type { Span } from '../../solver/geometry/piece.ts';
import type { Point } from '../../solver/geometry/point.ts';
import { sweepKeys, valueAt, withKey } from '../forms/values.ts';
import { nameStretch } from './edits.ts';
import { entryOf, nearestFoot, readFigures, shapeOf, type Figure } from './figures.ts';
import { withGeometryKey } from './named-settings.ts';

export interface Part {
  readonly title: string;
  /** The name that it has now. */
  readonly name: string | undefined;
  /** Whether it is all that has this name. */
  readonly whole: boolean;
  /** Other boundaries that lie wholly within it. */
  readonly absorbs?: readonly string[];
  /** For marking it in the sketch, and in the view. */
  readonly spans?: readonly Span[];
  readonly facets?: readonly number[];
  /** The case with this name in its geometry. Absent if the name is fixed. */
  named?(value: unknown, name: string): unknown;
}

export const WHOLE = 'Whole boundary';

const sweepKey = (value: unknown): string | undefined =>
  sweepKeys.find((key) => valueAt(value, ['geometry', key]));

/** The names of the two end faces of a swept body. A full turn has none. */
export function endNames(value: unknown): string[] {
  const key = sweepKey(value);
  const sweep = key && valueAt(value, ['geometry', key]);
  if (!sweep || (key === 'revolve' && (valueAt(sweep, ['angle']) ?? 360) === 360)) return [];
  return ['front', 'back'].map((usual, end) => String(valueAt(sweep, ['ends', end]) || usual));
}

export function withEnds(value: unknown, ends: readonly string[]): unknown {
  const key = sweepKey(value) as string;
  return withGeometryKey(value, key, withKey(valueAt(value, ['geometry', key]), 'ends', ends));
}

/** A curve may share the name of an end face only if the case spells that out. */
export const keepingEnds = (value: unknown, name: string): unknown =>
  endNames(value).includes(name) ? withEnds(value, endNames(value)) : value;

const withFigures = (value: unknown, figures: readonly Figure[], name: string): unknown =>
  keepingEnds(withGeometryKey(value, 'curves', figures.map(entryOf)), name);

/** All curves and end faces of an outline that have the name. */
export function outlineBoundary(figures: readonly Figure[], from: string): Part {
  return {
    title: WHOLE,
    name: from,
    whole: true,
    spans: figures.flatMap((figure) => (figure.name === from ? shapeOf(figure).spans : [])),
    named(value, name) {
      const curves = readFigures(value).map((figure) =>
        figure.name === from ? { ...figure, name } : figure,
      );
      const ends = endNames(value);
      const body = ends.includes(from)
        ? withEnds(
            value,
            ends.map((end) => (end === from ? name : end)),
          )
        : value;
      return withFigures(body, curves, name);
    },
  };
}

/** From the least to the most: the stretch of a polyline, the curve, and the boundary. */
export function curveParts(value: unknown, figures: readonly Figure[], point: Point): Part[] {
  const foot = nearestFoot(figures, point);
  if (!foot) return [];
  const figure = figures[foot.figure];
  const [from, { spans }] = [figure.name, shapeOf(figure)];
  const shared =
    from !== undefined &&
    [...figures.map(({ name }) => name), ...endNames(value)].filter((name) => name === from).length > 1;
  const stretch: Part = {
    title: 'This stretch',
    name: from,
    whole: false,
    spans: [foot.span],
    named: (now, name) => withFigures(now, nameStretch(figures, foot, name), name),
  };
  const curve: Part = {
    title: 'This curve',
    name: from,
    whole: !shared,
    spans,
    named: (now, name) => withFigures(now, figures.with(foot.figure, { ...figure, name }), name),
  };
  return [
    ...(figure.kind === 'line' && spans.length > 1 ? [stretch] : []),
    curve,
    ...(shared ? [outlineBoundary(figures, from)] : []),
  ];
}
