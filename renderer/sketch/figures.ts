/** The curves of a case, in one form for editing. */
import type { GeometrySettings } from '../../solver/case/schema.ts';
import { InputError } from '../../solver/errors.ts';
import { buildCurve, type Curve } from '../../solver/geometry/curve.ts';
import { tracePiece, type Span } from '../../solver/geometry/piece.ts';
import {
  between,
  cross,
  distance,
  dot,
  footFraction,
  minus,
  plus,
  segmentDistance,
  type Point,
} from '../../solver/geometry/point.ts';
import { itemsOf, valueAt } from '../forms/values.ts';

export type CurveEntry = GeometrySettings<'outline'>['curves'][number];

const kinds = ['line', 'arc', 'circle', 'bezier', 'spline'] as const;

export interface Figure {
  readonly kind: (typeof kinds)[number];
  readonly name?: string;
  /** Of a circle, its centre and a point of its rim. None if the case's entry is still incomplete. */
  readonly points: readonly Point[];
  readonly closed?: boolean;
  /** The position of the curve that it stems from, in the case before the edit. */
  readonly origin?: number;
}

/** A place on a figure. */
export interface Foot {
  readonly figure: number;
  readonly span: Span;
  /** The arc-length fraction. */
  readonly s: number;
  readonly point: Point;
  readonly gap: number;
}

/** What an edit has not touched is written back as it was read. */
const entries = new WeakMap<Figure, unknown>();
const shapes = new WeakMap<Figure['points'], { curve?: Curve; spans: Span[] }>();

/** Without the noise of arithmetic on numbers as large as `size`. */
export function tidy(value: number, size = value, digits = 12): number {
  const exponent = Math.floor(Math.log10(Math.abs(size))) - digits;
  return Number.isFinite(exponent) ? Number(`${Math.round(value / 10 ** exponent)}e${exponent}`) + 0 : value;
}

export function tidyPoint([x, y]: Point, size = 0): Point {
  const largest = Math.max(size, Math.abs(x), Math.abs(y));
  return [tidy(x, largest), tidy(y, largest)];
}

export const shifted = (point: Point, by: Point): Point => tidyPoint(plus(point, by), Math.hypot(...by));

export const isPoint = (value: unknown): value is Point =>
  Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);

function readFigure(entry: unknown, origin: number): Figure {
  const kind = kinds.find((key) => valueAt(entry, [key]) !== undefined) ?? 'line';
  const [center, radius] = ['center', 'radius'].map((key) => valueAt(entry, [kind, key]));
  const round = isPoint(center) && typeof radius === 'number' && radius > 0;
  const points = round ? [center, plus(center, [radius, 0])] : itemsOf(valueAt(entry, [kind]));
  const whole = points.every(isPoint) && (kind === 'arc' ? points.length === 3 : points.length >= 2);
  const name = String(valueAt(entry, ['name']) ?? '') || undefined;
  const figure = { kind, name, points: whole ? points : [], closed: !!valueAt(entry, ['closed']), origin };
  entries.set(figure, entry);
  return figure;
}

export const readFigures = (value: unknown): Figure[] =>
  itemsOf(valueAt(value, ['geometry', 'curves'])).map(readFigure);

export function entryOf(figure: Figure): CurveEntry {
  const { kind, name, points, closed } = figure;
  const shape = kind === 'circle' ? { center: points[0], radius: radiusOf(figure) } : points;
  const entry = { ...(name && { name }), [kind]: shape, ...(closed && { closed }) };
  return (entries.get(figure) ?? entry) as CurveEntry;
}

/** The solver's curve and the spans that cover it; neither if it refuses the points. */
export function shapeOf(figure: Figure): { curve?: Curve; spans: Span[] } {
  let shape = shapes.get(figure.points);
  if (shape) return shape;
  shape = { spans: [] };
  try {
    const curve = figure.points.length > 0 ? buildCurve(entryOf(figure), 0) : undefined;
    const ends = curve && [curve.point(0), curve.point(1)];
    if (ends)
      shape = { curve, spans: tracePiece({ ...curve, curve: 0, from: 0, to: 1, start: 0, end: 1 }, ends) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  shapes.set(figure.points, shape);
  return shape;
}

/** Of a circle or a valid arc. */
export function centreOf(figure: Figure): Point | undefined {
  const [first, second, third] = figure.points;
  if (figure.kind === 'circle') return first;
  if (figure.kind !== 'arc' || !shapeOf(figure).curve) return undefined;
  const [a, b] = [minus(second, first), minus(third, first)];
  const [aa, bb, area] = [dot(a, a), dot(b, b), 2 * cross(a, b)];
  return shifted(first, [(b[1] * aa - a[1] * bb) / area, (a[0] * bb - b[0] * aa) / area]);
}

export function radiusOf(figure: Figure): number | undefined {
  const centre = centreOf(figure);
  const radius = centre && distance(centre, figure.points[1]);
  return radius && tidy(radius, Math.max(radius, ...figure.points[1].map(Math.abs)), 11);
}

export const isEnd = ({ kind, closed, points }: Figure, index: number): boolean =>
  kind !== 'circle' && !closed && (index === 0 || index === points.length - 1);

/** Whether other curves can join at that point of the figure. */
export const isCorner = (figure: Figure, index: number): boolean =>
  figure.kind === 'line' || isEnd(figure, index);

function footOn(span: Span, target: Point): { s: number; point: Point } {
  if (!span.piece.straight) return span.project(target);
  const fraction = footFraction(target, span.start, span.end);
  return { s: span.from + fraction * (span.to - span.from), point: between(span.start, span.end, fraction) };
}

/** The place on any of the figures that is nearest to `target`, if that is within `reach`. */
export function nearestFoot(figures: readonly Figure[], target: Point, reach = Infinity): Foot | undefined {
  let best: Foot | undefined;
  figures.forEach((each, figure) => {
    for (const span of shapeOf(each).spans) {
      if (segmentDistance(target, span.start, span.end) - 2 * span.sag > (best?.gap ?? reach)) continue;
      const { s, point } = footOn(span, target);
      const gap = distance(point, target);
      if (gap < (best?.gap ?? reach)) best = { figure, span, s, point, gap };
    }
  });
  return best;
}

/** Points that mark out all that is drawn of a figure. */
export const extentOf = (figure: Figure): Point[] => [
  ...figure.points,
  ...shapeOf(figure).spans.flatMap(({ start, middle }) => [start, middle]),
];

export function boundsOf(points: readonly Point[]): [low: Point, high: Point] {
  const corner = (pick: typeof Math.min): Point =>
    points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]);
  return [corner(Math.min), corner(Math.max)];
}
