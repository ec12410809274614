/** Where the wake of an airfoil is expected, and the stations at which it is divided. */
import { between, clamp, distance, dot, intervalOf, minus, plus, type Point } from '../geometry/point.ts';
import { DEGREE, FLUID, SIZES, type Section } from './airfoil-sizes.ts';
import { heading } from './columns.ts';
import type { LayerHeights, Stack } from './layer-heights.ts';
import type { Sizes } from './size-field.ts';
import { march, PARTS, placeSteps, stepsIn } from './spacing.ts';
import type { Wall } from './wall.ts';

export interface WakeStation {
  /** On the lines that leave the two corners of the trailing edge. Where those have met, the very same point. */
  readonly upper: Point;
  readonly lower: Point;
  /** Of the elements, along the wake. */
  readonly length: number;
  readonly stack: Stack;
}

/** Beyond this incidence the flow has separated, and no line describes its wake. */
const STEEPEST_INCIDENCE = 25 * DEGREE;
/** The share of the way to the far field that the block may take. */
const ROOM = 0.45;
/** The lines from the corners of a base meet no sooner than this many of its heights behind it. */
const SHORTEST_CORE = 4;
const PATH_POINTS = 100;

/**
 * The point and angle at a distance t along the streamline that leaves a thin airfoil with a parabolic camber line.
 * Its slope is alpha q + departure (1 - q) / (1 + q), with q = sqrt(t / (1 + t)).
 */
function streamline(
  start: Point,
  departure: number,
  alpha: number,
  length: number,
): (t: number) => { point: Point; angle: number } {
  const angleAt = (t: number): number => {
    const q = Math.sqrt(t / (1 + t));
    return alpha * q + (departure * (1 - q)) / (1 + q);
  };
  const reached = Array.from({ length: PATH_POINTS + 1 }, (_, i) => length * (i / PATH_POINTS) ** 3);
  const points = [start];
  const advance = (row: number, t: number): Point =>
    plus(points[row], heading(angleAt((reached[row] + t) / 2)), t - reached[row]);
  for (let row = 0; row < PATH_POINTS; row++) points.push(advance(row, reached[row + 1]));
  return (t) => ({ point: advance(intervalOf(reached, t), t), angle: angleAt(t) });
}

/** The first station is the trailing edge. At the last, the elements are no longer stretched. */
export function wakeStations(
  { centre, radius }: Section,
  { points, departure }: Wall,
  alpha: number,
  sizes: Sizes,
  heights: LayerHeights,
): WakeStation[] {
  const [upper, lower] = [points[0], points[points.length - 1]];
  const start = between(upper, lower, 0.5);
  const end = Math.min(SIZES.wake.length, ROOM * (radius - distance(start, centre)));
  const path = streamline(
    start,
    departure,
    clamp(alpha * DEGREE, -STEEPEST_INCIDENCE, STEEPEST_INCIDENCE),
    end,
  );
  const gap = distance(upper, lower);
  const [along, across] = [0, Math.PI / 2].map((angle) =>
    dot(minus(upper, lower), heading(departure + angle)),
  );
  /** The two lines, with a `share` of the base between them. They soon stand square, though the base may not. */
  const cornersAt = (t: number, share: number): Point[] => {
    const { point, angle } = path(t);
    const lean = gap > 0 ? along * Math.max(0, 1 - t / (SHORTEST_CORE * gap)) : 0;
    return [share / 2, -share / 2].map((side) =>
      plus(plus(point, heading(departure), side * lean), heading(angle + Math.PI / 2), side * across),
    );
  };
  const lengthAt = (t: number): number => Math.min(...cornersAt(t, 1).map(([x, y]) => sizes.at(x, y, FLUID)));

  const tally = march(0, end, lengthAt, PARTS);
  const places = placeSteps(tally, Math.ceil(stepsIn(tally)));
  const stacks = places.map((t) => heights.inWake(t, t / end, lengthAt(t)));
  const closing = places.find((t, i) => t >= SHORTEST_CORE * gap && stacks[i].first >= gap) ?? end;
  return places.map((t, i) => {
    const { point } = path(t);
    const corners = i === 0 ? [upper, lower] : t < closing ? cornersAt(t, 1 - t / closing) : [point, point];
    return { upper: corners[0], lower: corners[1], length: lengthAt(t), stack: stacks[i] };
  });
}
