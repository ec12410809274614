/** Points and vectors of space. */

export type Triple = readonly [number, number, number];

export const tripleAt = (values: ArrayLike<number>, index: number): Triple => [
  values[3 * index],
  values[3 * index + 1],
  values[3 * index + 2],
];
export const plus = (a: Triple, b: Triple, factor = 1): Triple => [
  a[0] + factor * b[0],
  a[1] + factor * b[1],
  a[2] + factor * b[2],
];
export const minus = (a: Triple, b: Triple): Triple => plus(a, b, -1);
export const scaled = (a: Triple, factor: number): Triple => [factor * a[0], factor * a[1], factor * a[2]];
export const dot = (a: Triple, b: Triple): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a: Triple, b: Triple): Triple => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const norm = (a: Triple): number => Math.sqrt(dot(a, a));
export const unit = (a: Triple): Triple => scaled(a, 1 / norm(a));

/** Twice the area of a triangle, along the normal from which its corners turn counter-clockwise. */
export const areaVector = (a: Triple, b: Triple, c: Triple): Triple => cross(minus(b, a), minus(c, a));
