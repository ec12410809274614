/** Points and vectors of the plane. */

export type Point = readonly [number, number];

export const plus = (a: Point, b: Point, factor = 1): Point => [a[0] + factor * b[0], a[1] + factor * b[1]];
export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
export const scaled = (a: Point, factor: number): Point => [factor * a[0], factor * a[1]];
export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];
export const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];
export const norm = (a: Point): number => Math.sqrt(dot(a, a));
export const distance = (a: Point, b: Point): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
export const unit = (a: Point): Point => [a[0] / norm(a), a[1] / norm(a)];
export const between = (a: Point, b: Point, fraction: number): Point => [
  a[0] + fraction * (b[0] - a[0]),
  a[1] + fraction * (b[1] - a[1]),
];

/** The counter-clockwise angle from one vector to another, in (-pi, pi]. */
export const turn = (from: Point, to: Point): number => Math.atan2(cross(from, to), dot(from, to));

/** Twice the signed area of a triangle: positive if `c` is left of the line from `a` to `b`. */
export const side = (a: Point, b: Point, c: Point): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, value));

/** Distances below this are lost in the rounding of a point's coordinates. */
export const rounding = (a: Point): number => 16 * Number.EPSILON * (Math.abs(a[0]) + Math.abs(a[1]));

/** The fraction along the segment from `a` to `b` that is nearest to `point`. */
export function footFraction(point: Point, a: Point, b: Point): number {
  const x = b[0] - a[0];
  const y = b[1] - a[1];
  return clamp(((point[0] - a[0]) * x + (point[1] - a[1]) * y) / (x * x + y * y) || 0, 0, 1);
}

export const segmentDistance = (point: Point, a: Point, b: Point): number =>
  distance(point, between(a, b, footFraction(point, a, b)));

/** The position of the last of the ascending `values` that is at most `value`, but never the final one. */
export function intervalOf(values: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = values.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** Coordinates for a message. A computed point is rounded to a millionth of the `size` of its surroundings. */
export function formatPoint(point: Point, size = 0): string {
  const step = 10 ** Math.floor(Math.log10(size) - 6);
  const rounded = point.map((value) => (step > 0 ? Math.round(value / step) * step : value));
  return `(${rounded.map((value) => Number(value.toPrecision(14))).join(', ')})`;
}

export const formatLength = (length: number): string => String(Number(length.toPrecision(2)));
