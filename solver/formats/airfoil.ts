/** Airfoil coordinate files, as people have them. */
import { InputError } from '../errors.ts';
import { between, distance, formatLength, intervalOf, type Point } from '../geometry/point.ts';
import { fitSection } from '../geometry/section-fit.ts';
import type { Section } from '../geometry/section.ts';
import { onUnitChord } from './airfoil-frame.ts';
import { LEAST_REACH, rangeOf, type FilePoint, type Points } from './airfoil-order.ts';
import { FEWEST_POINTS, mostFaults, readPoints } from './airfoil-points.ts';
import { reportLines } from './number-table.ts';

export interface AirfoilFile {
  /** Its first line, if that is text. */
  readonly name?: string;
  readonly section: Section;
  /** How many points the curve was laid through. */
  readonly points: number;
  readonly repairs: readonly string[];
}

/** Lengths are fractions of the chord. A narrower gap is rounding, not a base. */
const LEAST_GAP = 1e-4;
/** Surfaces that cross ahead of the tail, or deeper than this, are not repaired. */
const TAIL = 0.75;
const DEEPEST_CROSSING = 0.005;
/** A point that does not advance along its surface is dropped if it is this near the last. */
const JITTER = 0.003;
/** A point this far off the curve through its neighbours, where these are much smoother, is mistyped. */
const LEAST_SPIKE = 0.002;
const SPIKE_RATIO = 4;

/** Each from the nose. They share their first point, unless several points are foremost. */
function splitAtNose(ring: Points): Points[] {
  const { low } = rangeOf(ring);
  const isForemost = ({ at }: FilePoint): boolean => at[0] === low;
  return [
    ring.slice(0, ring.findIndex(isForemost) + 1).reverse(),
    ring.slice(ring.findLastIndex(isForemost)),
  ];
}

function advancing(side: Points): Points {
  const kept = [side[0]];
  for (const point of side.slice(1)) {
    const last = kept[kept.length - 1];
    const [x, back] = [point.at[0], last.at[0] - point.at[0]];
    if (back < -1e-9) kept.push(point);
    else if (back > JITTER || (x > 0.02 && distance(point.at, last.at) > JITTER)) {
      throw new InputError(
        `Line ${point.line}: the surface turns back or steps here, at ${formatLength(x)} of the chord. Correct the point: each surface must run from nose to tail without a cove or a step.`,
      );
    }
  }
  return kept;
}

/** How far point i is from the cubic in the root of x through its four nearest neighbours. */
function offCurve(side: Points, i: number): number {
  const first = Math.max(0, Math.min(i - 2, side.length - 5));
  const around = side.slice(first, first + 5).filter((point) => point !== side[i]);
  const root = ({ at }: FilePoint): number => Math.sqrt(at[0] - side[0].at[0]);
  const term = (point: FilePoint): number =>
    around.reduce(
      (product, other) =>
        other === point ? product : (product * (root(side[i]) - root(other))) / (root(point) - root(other)),
      point.at[1],
    );
  return Math.abs(side[i].at[1] - around.reduce((sum, point) => sum + term(point), 0));
}

function withoutSpikes(side: Points): Points {
  return side.filter(({ at }, i) => {
    if (i < 3 || i > side.length - 3 || side.length < 8 || at[0] < 0.03) return true;
    const height = offCurve(side, i);
    if (height < LEAST_SPIKE) return true;
    const rest = side.toSpliced(i, 1);
    const neighbours = [i - 2, i - 1, i, i + 1].filter((j) => j < rest.length - 1);
    return neighbours.some((j) => SPIKE_RATIO * offCurve(rest, j) > height);
  });
}

/** The two sides, each with x rising strictly from the nose to its corner of the trailing edge. */
function cleanSides(ring: Points, repairs: string[]): Points[] {
  let before = ring;
  let sides = splitAtNose(before);
  const apply = (clean: (side: Points) => Points, what: string): Points => {
    sides = sides.map(clean);
    const kept = new Set(sides.flat().map(({ at }) => at.join()));
    const dropped = before.filter(({ at }) => !kept.has(at.join()));
    reportLines(dropped, what, repairs);
    before = sides.flat();
    return dropped;
  };
  apply(advancing, 'points with the same x as their neighbour, or less, were left out.');
  const spikes = apply(
    withoutSpikes,
    'a point far off the curve through its neighbours was left out as mistyped.',
  );
  if (spikes.length > mostFaults(ring.length)) {
    throw new InputError(
      `Line ${spikes[0].line}: this point and ${spikes.length - 1} more lie far off the surface. Check their y.`,
    );
  }
  sides.forEach((side, lower) => {
    const [name, { line, at }] = [lower ? 'lower' : 'upper', side[side.length - 1]];
    if (at[0] < LEAST_REACH) {
      throw new InputError(
        `Line ${line}: one surface stops at ${formatLength(at[0])} of the chord. Check that the file is complete.`,
      );
    }
    if (2 * side.length - 1 < FEWEST_POINTS) {
      throw new InputError(`Line ${line}: the ${name} surface has only ${side.length} points. Give it more.`);
    }
  });
  return sides;
}

/** The step to which the numbers are rounded. Some files were written from single precision. */
function roundingOf(points: Points): number {
  const values = points.flatMap(({ at }) => at);
  const largest = Math.floor(Math.log10(rangeOf(points).extent));
  for (let digits = 1; digits < 8; digits++) {
    const step = 10 ** (largest - digits);
    const isRound = (value: number): boolean => Math.abs(value / step - Math.round(value / step)) < 0.02;
    if (values.filter(isRound).length >= 0.95 * values.length) return step;
  }
  return 0;
}

/** The point where the polygon of the lower side stands highest above that of the upper. */
function deepestCrossing(sides: readonly Points[]): { point: FilePoint; depth: number } {
  const crossings = sides.flatMap((side, lower) => {
    const other = sides[1 - lower];
    const xs = other.map(({ at }) => at[0]);
    const within = side.slice(1).filter(({ at }) => at[0] <= xs[xs.length - 1]);
    return within.map((point) => {
      const [[x, y], i] = [point.at, intervalOf(xs, point.at[0])];
      const [, height] = between(other[i].at, other[i + 1].at, (x - xs[i]) / (xs[i + 1] - xs[i]));
      return { point, depth: lower ? y - height : height - y };
    });
  });
  return crossings.reduce((a, b) => (b.depth > a.depth ? b : a), { point: sides[0][0], depth: -Infinity });
}

/** Whether the straight base of an uneven trailing edge would cut the longer surface. */
function baseCuts(section: Section): boolean {
  const { upper, lower } = section.corners;
  const [side, sign] = upper[0] > lower[0] ? (['upper', 1] as const) : (['lower', -1] as const);
  return [0, 0.02, 0.25, 0.5, 0.75, 0.98].some((part) => {
    const [x, y]: Point = side === 'upper' ? between(lower, upper, part) : between(upper, lower, part);
    return sign * (section.heightAt(side, x) - y) <= 0;
  });
}

function withSoundTail(fitted: Section, sides: readonly Points[], repairs: string[]): Section {
  const refuse = ({ line, at }: FilePoint): never => {
    throw new InputError(
      `Line ${line}: the surfaces touch or cross at ${formatLength(at[0])} of the chord. Check the signs of y, and that the section has thickness there.`,
    );
  };
  const pinch = fitted.span(100).find((x, i) => i > 0 && x < TAIL && fitted.thicknessAt(x) < 1e-5);
  if (pinch !== undefined) {
    refuse(sides.flat().reduce((a, b) => (Math.abs(b.at[0] - pinch) < Math.abs(a.at[0] - pinch) ? b : a)));
  }
  const { point, depth } = deepestCrossing(sides);
  if (depth > DEEPEST_CROSSING) refuse(point);
  const closes = fitted.gap > 0 && (fitted.gap < LEAST_GAP || baseCuts(fitted));
  const section = closes ? fitted.closed() : fitted.parted();
  if (section === fitted) return section;
  if (depth > 0) {
    repairs.push(
      `Line ${point.line}: the surfaces cross at the tail. They were parted, and meet only at its end.`,
    );
  } else if (closes)
    repairs.push(
      `The ends of the surfaces are ${formatLength(fitted.gap)} of the chord apart. They were joined.`,
    );
  else repairs.push('The surfaces touch ahead of the trailing edge. They were parted.');
  return section;
}

/** Throws an `InputError` that names the line at fault. */
export function readAirfoil(text: string): AirfoilFile {
  const repairs: string[] = [];
  const { name, points } = readPoints(text, repairs);
  const { ring, chord } = onUnitChord(points, repairs);
  const sides = cleanSides(ring, repairs);
  const [upper, lower] = sides.map((side) => side.map(({ at }) => at));
  const fit = fitSection(upper, lower, roundingOf(points) / chord);
  if (fit.wasSharp) repairs.push('The nose is sharp. It was rounded to a radius of 0.0001 of the chord.');
  const section = withSoundTail(fit.section, sides, repairs);
  if (section.thickness() > 1) {
    throw new InputError(
      `Lines ${points[0].line} to ${points[points.length - 1].line}: the section is thicker than it is long. Give x and y in the same unit.`,
    );
  }
  return { name, section, points: upper.length + lower.length - Number(upper[0] === lower[0]), repairs };
}
