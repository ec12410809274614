/** Affine maps of space: the coordinate systems of entities and blocks. */

export type Vector = readonly [number, number, number];

/** The images of the unit vectors and of the origin. */
export interface Placement {
  readonly axes: readonly [Vector, Vector, Vector];
  readonly origin: Vector;
}

export const ZERO: Vector = [0, 0, 0];
export const UP: Vector = [0, 0, 1];

export const times = (a: Vector, factor: number): Vector => [factor * a[0], factor * a[1], factor * a[2]];
export const added = (a: Vector, b: Vector, factor = 1): Vector => [
  a[0] + factor * b[0],
  a[1] + factor * b[1],
  a[2] + factor * b[2],
];
export const crossed = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const normalized = (a: Vector): Vector => times(a, 1 / Math.hypot(...a));

export const turned = ({ axes }: Placement, [x, y, z]: Vector): Vector =>
  added(added(times(axes[0], x), axes[1], y), axes[2], z);
export const placed = (placement: Placement, point: Vector): Vector =>
  added(placement.origin, turned(placement, point));

/** `inner` first, then `outer`. */
export const composed = (outer: Placement, { axes: [x, y, z], origin }: Placement): Placement => ({
  axes: [turned(outer, x), turned(outer, y), turned(outer, z)],
  origin: placed(outer, origin),
});

/** Exact at right angles, so that a turned wall still lies along an axis. */
export function direction(degrees: number): Vector {
  const angle = ((degrees % 360) * Math.PI) / 180;
  const [x, y] = [Math.cos(angle), Math.sin(angle)];
  return degrees % 90 === 0 ? [Math.round(x), Math.round(y), 0] : [x, y, 0];
}

/** The object coordinate system of an extrusion direction, by the DXF Reference's arbitrary axis algorithm. */
export function objectSystem(extrusion: Vector): Placement {
  const z = Math.hypot(...extrusion) > 1e-12 ? normalized(extrusion) : UP;
  const nearPole = Math.max(Math.abs(z[0]), Math.abs(z[1])) < 1 / 64;
  const x = normalized(crossed(nearPole ? [0, 1, 0] : UP, z));
  return { axes: [x, crossed(z, x), z], origin: ZERO };
}
