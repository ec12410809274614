/** Where the cursor is drawn to. */
import { between, clamp, distance, plus, type Point } from '../../solver/geometry/point.ts';
import { bisect } from '../../solver/geometry/search.ts';
import {
  centreOf,
  isCorner,
  nearestFoot,
  radiusOf,
  shapeOf,
  shifted,
  tidy,
  tidyPoint,
  type Figure,
  type Foot,
} from './figures.ts';

export interface Snap {
  readonly point: Point;
  readonly kind?:
    'End' | 'Point' | 'Crossing' | 'Centre' | 'Midpoint' | 'Quadrant' | 'On curve' | 'Aligned' | 'Grid';
  /** The points with which it is in line, horizontally or vertically. */
  readonly guides?: readonly Point[];
}

export interface Magnets {
  readonly figures: readonly Figure[];
  /** Further points to snap to and to line up with, the most telling first. */
  readonly points: readonly Snap[];
  /** The length of a pixel. */
  readonly pixel: number;
  /** The step of the grid, if that attracts. */
  readonly grid?: number;
}

const REACH_PIXELS = 8;
const GUIDE_PIXELS = 5;

function landmarks(figure: Figure): Snap[] {
  const { curve, spans } = shapeOf(figure);
  const [centre, radius = 0] = [centreOf(figure), radiusOf(figure)];
  const marked = (kind: Snap['kind'], points: readonly Point[]): Snap[] =>
    points.map((point) => ({ kind, point }));
  if (!curve) return [];
  if (centre && figure.kind === 'circle') {
    const offsets: Point[] = [
      [radius, 0],
      [0, radius],
      [-radius, 0],
      [0, -radius],
    ];
    return [
      ...marked('Centre', [centre]),
      ...marked(
        'Quadrant',
        offsets.map((by) => shifted(centre, by)),
      ),
    ];
  }
  const middles = curve.straight
    ? spans.map(({ start, end }) => between(start, end, 0.5))
    : [curve.point(0.5)];
  return [
    ...marked(
      'End',
      figure.points.filter((_, k) => isCorner(figure, k)),
    ),
    ...marked('Point', figure.kind === 'spline' ? figure.points : []),
    ...marked('Centre', centre ? [centre] : []),
    ...marked(
      'Midpoint',
      middles.map((point) => tidyPoint(point, curve.length)),
    ),
  ];
}

/** To the place nearby at which the curve has that coordinate, if there is one. */
function slide({ span, s }: Foot, axis: number, value: number, reach: number): Point | undefined {
  const { piece } = span;
  const [low, high] = piece.straight ? [span.from, span.to] : [0, 1];
  const [from, to] = [-1, 1].map((way) => clamp(s + (way * reach) / piece.length, low, high));
  const below = (t: number): boolean => piece.point(t)[axis] < value;
  if (below(from) === below(to)) return undefined;
  const [x, y] = tidyPoint(piece.point(bisect(from, to, (t) => below(t) === below(from))), piece.length);
  return axis === 0 ? [value, y] : [x, value];
}

/** To as many digits as a pixel tells. */
export const toPixel = ([x, y]: Point, pixel: number): Point => [tidy(x, pixel, 0), tidy(y, pixel, 0)];

export function snap(cursor: Point, { figures, points, pixel, grid }: Magnets): Snap {
  const reach = REACH_PIXELS * pixel;
  const marks = [...points, ...figures.flatMap(landmarks)];
  const nearest = (all: Snap[], gap: (point: Point) => number, limit: number): Snap | undefined =>
    all.filter(({ point }) => gap(point) <= limit).sort((a, b) => gap(a.point) - gap(b.point))[0];
  const mark = nearest(
    marks.filter(({ kind }) => kind),
    (point) => distance(point, cursor),
    reach,
  );
  if (mark) return mark;

  const [leading, rest] = [points.slice(0, 1), marks.filter(({ kind }) => kind !== 'Midpoint')];
  const guides = [0, 1].map((axis) => {
    const gap = (point: Point): number => Math.abs(point[axis] - cursor[axis]);
    return (nearest(leading, gap, reach) ?? nearest(rest, gap, GUIDE_PIXELS * pixel))?.point;
  });
  const plain = toPixel(cursor, pixel);
  const onGrid = (axis: number): number =>
    grid ? tidy(Math.round(cursor[axis] / grid) * grid) : plain[axis];
  const wanted = plus([0, 0], [guides[0]?.[0] ?? onGrid(0), guides[1]?.[1] ?? onGrid(1)]);

  const foot = nearestFoot(figures, cursor, reach);
  if (!foot) {
    const lines = guides.filter((guide) => guide !== undefined);
    return { point: wanted, kind: lines.length > 0 ? 'Aligned' : grid ? 'Grid' : undefined, guides: lines };
  }
  for (const axis of guides[1] && !guides[0] ? [1, 0] : [0, 1]) {
    const point = slide(foot, axis, wanted[axis], Math.max(reach, 0.6 * (grid ?? 0)));
    if (point) return { point, kind: 'On curve', guides: guides[axis] && [guides[axis]] };
  }
  return { point: tidyPoint(foot.point), kind: 'On curve' };
}
