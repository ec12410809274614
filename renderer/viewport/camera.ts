/** An orthographic view of a plane mesh or a body, in double precision. Pixels count from the top left. */
import { centreOf, cornersOf, dot, minus, sizeOf, type Bounds, type Frame, type Point } from './bounds.ts';

/** Radians about z, then about the horizontal of the screen. With both zero, x runs to the right and y up. */
export interface Angles {
  turn: number;
  tilt: number;
}

export interface Pose extends Angles {
  /** The point in the middle of the view. It has as many coordinates as the mesh. */
  centre: Point;
  /** Pixels for a unit of length. */
  scale: number;
  /** What the view keeps in sight, until the user moves it. */
  framing?: 'all' | 'moving';
}

export interface Size {
  width: number;
  height: number;
}

const quarter = Math.PI / 2;
export const standardViews = {
  Oblique: { turn: -0.6, tilt: 1 },
  'From +x': { turn: -quarter, tilt: quarter },
  'From -x': { turn: quarter, tilt: quarter },
  'From +y': { turn: Math.PI, tilt: quarter },
  'From -y': { turn: 0, tilt: quarter },
  'From +z': { turn: 0, tilt: 0 },
  'From -z': { turn: 0, tilt: Math.PI },
};

/** Of a plane mesh. */
const steepestTilt = 1.4;
/** The mesh's size on the screen, in pixels. */
const zoomLimits = { low: 20, high: 1e11 };
/** Further than this many pixels from the middle of the mesh, single precision would show. */
const farthestPixels = 1e7;
/** The depth that is drawn on either side of a body's middle, in its sizes. */
export const depthReach = 8;

const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** The directions to the right, upwards and toward the viewer. */
export function axesOf({ turn, tilt }: Angles): Point[] {
  const [cos, sin, flat, steep] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt), Math.sin(tilt)];
  return [
    [cos, -sin, 0],
    [sin * flat, cos * flat, steep],
    [-sin * steep, -cos * steep, flat],
  ];
}

/** 1 if the viewer is on the side that the direction points to, or edge on to it, and otherwise -1. */
export const sideSeen = (direction: Point, angles: Angles): number =>
  dot(direction, axesOf(angles)[2]) < -1e-9 ? -1 : 1;

/** To the right and upwards, in pixels. */
const project = (pose: Pose, step: Point): Point =>
  axesOf(pose)
    .slice(0, 2)
    .map((axis) => pose.scale * dot(step, axis));

export function toScreen(pose: Pose, { width, height }: Size, point: Point): Point {
  const [right, up] = project(pose, minus(point, pose.centre));
  return [width / 2 + right, height / 2 - up];
}

/** The picture follows a drag of so many pixels. The centre of a plane mesh stays in its plane. */
export function panned({ centre, scale, turn, tilt }: Pose, right: number, down: number): Pose {
  const [across, up] = axesOf({ turn, tilt }).map((axis) => axis.slice(0, centre.length));
  const moved = centre.map(
    (at, axis) => at - (right * across[axis] - (down * up[axis]) / dot(up, up)) / scale,
  );
  return { centre: moved, scale, turn, tilt };
}

/** With the pixel `at` in the middle. */
export const centredOn = (pose: Pose, size: Size, at: Point): Pose =>
  panned(pose, size.width / 2 - at[0], size.height / 2 - at[1]);

const movedTo = (pose: Pose, size: Size, at: Point): Pose =>
  panned(pose, at[0] - size.width / 2, at[1] - size.height / 2);

/** The point under the pixel `at` stays there. */
export function zoomed(pose: Pose, size: Size, at: Point, factor: number, domain: Bounds): Pose {
  const over = centredOn(pose, size, at);
  const offset = Math.hypot(...minus(over.centre, centreOf(domain)));
  const closest = Math.max(pose.scale, Math.min(zoomLimits.high / sizeOf(domain), farthestPixels / offset));
  const scale = clamp(pose.scale * factor, zoomLimits.low / sizeOf(domain), closest);
  return movedTo({ ...over, scale }, size, at);
}

export const orbited = (pose: Pose, turn: number, tilt: number): Pose => ({
  ...pose,
  turn: pose.turn + turn,
  tilt: clamp(pose.tilt + tilt, 0, pose.centre.length === 3 ? Math.PI : steepestTilt),
});

/** The pivot stays where it is on the screen. */
export const orbitedAbout = (pose: Pose, size: Size, pivot: Point, turn: number, tilt: number): Pose =>
  movedTo({ ...orbited(pose, turn, tilt), centre: pivot }, size, toScreen(pose, size, pivot));

/** The bounds take the fraction `fill` of the view's width or height. */
export function fitted({ turn, tilt }: Angles, size: Size, bounds: Bounds, fill: number): Pose {
  const pose = { centre: centreOf(bounds), scale: 1, turn, tilt };
  const reaches = cornersOf(bounds).map((corner) => project(pose, minus(corner, pose.centre)));
  const excess = reaches.flatMap(([right, up]) => [right / size.width, up / size.height]);
  return { ...pose, scale: fill / (2 * Math.max(...excess)) };
}

export const isInside = ({ width, height }: Size, [x, y]: Point, margin = 0): boolean =>
  x >= margin && x <= width - margin && y >= margin && y <= height - margin;

/** From the frame's coordinates to clip space, by columns. A plane mesh has no depth. */
export function clipMatrix(pose: Pose, { width, height }: Size, { origin, unit }: Frame): number[] {
  const column = (step: Point, depth: number, w: number): number[] => {
    const [right, up] = project(pose, step);
    return [(2 * right) / width, (2 * up) / height, origin.length === 3 ? depth : 0, w];
  };
  const linear = axesOf(pose)[2].flatMap((toward, axis) =>
    column([0, 0, 0].with(axis, unit), -toward / depthReach, 0),
  );
  return [...linear, ...column(minus(origin, pose.centre), 0, 1)];
}
