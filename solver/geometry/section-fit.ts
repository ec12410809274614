/**
 * The smooth section through measured points. Its x is nose + u², with u < 0 on the upper side, and its y is a cubic
 * spline in u. So the nose is round however few the points, and neither side can turn back.
 */
import { clamp, distance, type Point } from './point.ts';
import { greatestAt } from './search.ts';
import { cosineSpacing, Section } from './section.ts';
import { CubicSpline, GREATEST_MISFIT, smoothingSpline } from './smoothing-spline.ts';

type Sides = readonly (readonly Point[])[];

/** Lengths are fractions of the chord. */
const LEAST_NOSE_RADIUS = 1e-4;
const LEAST_SCATTER = 3e-7;
/** From this many points on, their differences tell noise from shape. */
const DENSE = 80;
const MOST_KNOTS = 600;
const NOSE_REGION = 0.1;

const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;

/** For each run of seven points, `stride` apart, the noise that their sixth divided difference implies. */
function noises(knots: readonly number[], heights: readonly number[], stride = 1): number[] {
  return knots.slice(6 * stride).map((_, start) => {
    const own = Array.from({ length: 7 }, (_, i) => start + i * stride);
    const weights = own.map((i) =>
      own.reduce((product, j) => (i === j ? product : product / (knots[i] - knots[j])), 1),
    );
    const difference = weights.reduce((sum, weight, i) => sum + weight * heights[own[i]], 0);
    // Half of all normal deviates are below 0.675, so the median of these is a standard deviation.
    return Math.abs(difference) / Math.hypot(...weights) / 0.675;
  });
}

/** The standard deviation of coordinates that are rounded to `step`, or more if they are plainly measured ones. */
function scatterOf(sides: Sides, step: number): number {
  const seen = median(
    sides.flatMap((side) =>
      noises(
        side.map(([x]) => Math.sqrt(x - side[0][0])),
        side.map(([, y]) => y),
      ),
    ),
  );
  const most = sides.flat().length >= DENSE ? 3e-4 : 3e-5;
  const measured = seen > 1e-5 ? Math.min(seen, most) : 0;
  return Math.max(LEAST_SCATTER, measured, Math.min(step / Math.sqrt(12), 10 * most));
}

/** `local` is the most that a stretch of points may be found to scatter, where that is more than `general`. */
interface Scatter {
  readonly general: number;
  readonly local: number;
}

/** `first` is the u of the lower side's first point: the foremost x of the curve is that far before it. */
function fitAround(
  [upper, lower]: Sides,
  first: number,
  { general, local }: Scatter,
  rounds: number,
): CubicSpline {
  const nose = lower[0][0] - first ** 2;
  const above = upper.slice(Number(upper[0] === lower[0])).reverse();
  const knots = [
    ...above.map(([x]) => -Math.sqrt(x - nose)),
    first,
    ...lower.slice(1).map(([x]) => Math.sqrt(x - nose)),
  ];
  const heights = [...above, ...lower].map(([, y]) => y);
  // The ripples of a coarse original span several of the points interpolated from it.
  const stride = clamp(Math.round(knots.length / 120), 1, 5);
  const seen = local > general ? noises(knots, heights, stride) : [];
  const deviations = knots.map((u, i) => {
    if (i === 0 || i === knots.length - 1) return 0;
    const scatter = clamp(
      median(seen.slice(Math.max(0, i - 13 * stride), i + 8 * stride)),
      general,
      Math.max(general, local),
    );
    // Toward the nose an error in x is an ever larger one in u.
    const drift = (Math.sqrt(u * u + GREATEST_MISFIT * general) - Math.abs(u)) / GREATEST_MISFIT;
    return Math.hypot(scatter, (drift * (heights[i + 1] - heights[i - 1])) / (knots[i + 1] - knots[i - 1]));
  });
  return smoothingSpline(knots, heights, deviations, rounds);
}

/** The foremost point of a file is seldom that of the section. The true one makes the spline smoothest. */
function placeNose(sides: Sides, general: number): number {
  const [upper, lower] = sides;
  const near = sides.map((side) => side.filter(([x], i) => i < 5 || (x < NOSE_REGION && i < 60)));
  const bulge = (a: Point, b: Point): number => Math.sqrt(distance(a, b) / 4);
  const [from, to] =
    upper[0] === lower[0]
      ? [-bulge(lower[0], lower[1]), bulge(upper[0], upper[1])]
      : [0.01, 1.5].map((share) => share * bulge(upper[0], lower[0]));
  const trials = Array.from({ length: 17 }, (_, i) => from + ((to - from) * i) / 16);
  return greatestAt(trials, (first) => -fitAround(near, first, { general, local: 0 }, 1).roughness(), 20);
}

/** Knots that are cosine-spaced in x, and the same on both sides. */
function evenKnots({ knots }: CubicSpline): number[] {
  const half = cosineSpacing(MOST_KNOTS / 3).map(Math.sqrt);
  const upper = half.slice(1).map((part) => part * knots[0]);
  return [...upper.reverse(), ...half.map((part) => part * knots[knots.length - 1])];
}

/**
 * Both sides run from the nose with x rising, and start at the same x; a point that they share is one object.
 * `rounding` is the step of the last digit that the coordinates were written with.
 */
export function fitSection(
  upper: readonly Point[],
  lower: readonly Point[],
  rounding: number,
): { section: Section; wasSharp: boolean } {
  const general = scatterOf([upper, lower], rounding);
  // Many files were interpolated from coarser ones, and have two digits more than they deserve.
  const local = upper.length + lower.length >= DENSE ? Math.min(100 * rounding, 2e-5) : 0;
  const first = placeNose([upper, lower], general);
  const nose = lower[0][0] - first ** 2;
  const fitted = fitAround([upper, lower], first, { general, local }, 4);
  // The nose radius is half the square of dy/du.
  const lack = Math.max(0, Math.sqrt(2 * LEAST_NOSE_RADIUS) + fitted.slope(0));
  let spline = fitted;
  if (lack > 0 || fitted.knots.length > MOST_KNOTS) {
    const knots = evenKnots(fitted);
    const heights = knots.map((u) => fitted.value(u) - lack * u * Math.exp(-((u / 0.07) ** 2)));
    spline = new CubicSpline(knots, heights);
  }
  const section = new Section({
    breaks: spline.knots.flatMap((u, i) => (i === 0 ? [u] : [(spline.knots[i - 1] + u) / 2, u])),
    point: (u) => [nose + u * u, spline.value(u)],
    velocity: (u) => [2 * u, spline.slope(u)],
  });
  return { section, wasSharp: lack > 0 };
}
