/** Where the names go on a sketch. */
import { between, dot, minus, plus, scaled, type Point } from '../../solver/geometry/point.ts';
import { boundsOf, extentOf, shapeOf, type Figure } from './figures.ts';

export interface Label {
  readonly text: string;
  /** Of its middle, on the screen. */
  readonly place: Point;
}

export interface CurveLabel extends Label {
  /** The place on the curve that it stands beside. */
  readonly point: Point;
}

const LONGEST = 120;
const GAP = 6;

/** Half its width and height, in pixels. */
export const halfSize = (text: string): Point => [Math.min(LONGEST, 6.2 * text.length + 10) / 2, 9];

const middleOf = (figures: readonly Figure[]): Point => between(...boundsOf(figures.flatMap(extentOf)), 0.5);

/** Beside the middle of each named curve or of its longest straight stretch: outside a bend, or away from the sketch. */
export function curveLabels(figures: readonly Figure[], toScreen: (point: Point) => Point): CurveLabel[] {
  const drawn = figures.filter((figure) => shapeOf(figure).curve);
  const centre = drawn.length > 0 ? middleOf(drawn) : undefined;
  return drawn.flatMap((figure) => {
    const { curve, spans } = shapeOf(figure);
    if (!curve || !centre || !figure.name) return [];
    const longest = spans.reduce((best, span) => (span.length > best.length ? span : best));
    const s = curve.straight ? (longest.from + longest.to) / 2 : curve.periodic ? 0.25 : 0.5;
    const [point, [x, y]] = [curve.point(s), curve.tangent(s)];
    const inner = curve.straight && !figure.closed ? centre : middleOf([figure]);
    const normal = scaled([y, x], dot([y, -x], minus(point, inner)) < 0 ? -1 : 1);
    const offset = GAP + dot(halfSize(figure.name), [Math.abs(y), Math.abs(x)]);
    return [{ text: figure.name, point, place: plus(toScreen(point), normal, offset) }];
  });
}

/** Those that cover none before them. */
export function apart<Own extends Label>(labels: readonly Own[]): Own[] {
  const shown: Own[] = [];
  for (const label of labels) {
    const covers = ({ text, place }: Label): boolean => {
      const room = plus(halfSize(text), halfSize(label.text));
      return minus(place, label.place).every((gap, axis) => Math.abs(gap) < room[axis]);
    };
    if (!shown.some(covers)) shown.push(label);
  }
  return shown;
}
