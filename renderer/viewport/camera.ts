/** An orthographic view of the plane of the mesh, in double precision. Pixels count from the top left. */
import { centreOf, cornersOf, sizeOf, type Bounds, type Frame, type Point } from './bounds.ts';

export interface Pose {
  /** The point in the middle of the view. */
  centre: Point;
  /** Pixels for a unit of length. */
  scale: number;
  /** Radians about the plane's normal, then about the horizontal of the screen. */
  turn: number;
  tilt: number;
  /** What the view keeps in sight, until the user moves it. */
  framing?: 'all' | 'moving';
}

export interface Size {
  width: number;
  height: number;
}

const steepestTilt = 1.4;
/** The mesh's size on the screen, in pixels. */
const zoomLimits = { low: 20, high: 1e11 };
/** Further than this many pixels from the middle of the mesh, single precision would show. */
const farthestPixels = 1e7;

const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** To the right and upwards, in pixels, for a step in the plane. */
function project({ scale, turn, tilt }: Pose, x: number, y: number): Point {
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  return [scale * (cos * x - sin * y), scale * (sin * x + cos * y) * Math.cos(tilt)];
}

export function toScreen(pose: Pose, { width, height }: Size, [x, y]: Point): Point {
  const [right, up] = project(pose, x - pose.centre[0], y - pose.centre[1]);
  return [width / 2 + right, height / 2 - up];
}

/** The picture follows a drag of so many pixels. */
export function panned({ centre, scale, turn, tilt }: Pose, right: number, down: number): Pose {
  const [u, v] = [right / scale, -down / scale / Math.cos(tilt)];
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  return { centre: [centre[0] - cos * u - sin * v, centre[1] + sin * u - cos * v], scale, turn, tilt };
}

/** The point under the pixel `at` stays there. */
export function zoomed(pose: Pose, size: Size, at: Point, factor: number, domain: Bounds): Pose {
  const [right, down] = [at[0] - size.width / 2, at[1] - size.height / 2];
  const over = panned(pose, -right, -down);
  const offset = Math.hypot(...centreOf(domain).map((middle, axis) => over.centre[axis] - middle));
  const closest = Math.max(pose.scale, Math.min(zoomLimits.high / sizeOf(domain), farthestPixels / offset));
  const scale = clamp(pose.scale * factor, zoomLimits.low / sizeOf(domain), closest);
  return panned({ ...over, scale }, right, down);
}

export const orbited = (pose: Pose, turn: number, tilt: number): Pose => ({
  ...pose,
  turn: pose.turn + turn,
  tilt: clamp(pose.tilt + tilt, 0, steepestTilt),
});

/** The bounds take the fraction `fill` of the view's width or height. */
export function fitted(angles: Pick<Pose, 'turn' | 'tilt'>, size: Size, bounds: Bounds, fill: number): Pose {
  const pose = { centre: centreOf(bounds), scale: 1, turn: angles.turn, tilt: angles.tilt };
  const reaches = cornersOf(bounds).map(([x, y]) => project(pose, x - pose.centre[0], y - pose.centre[1]));
  const excess = reaches.flatMap(([right, up]) => [right / size.width, up / size.height]);
  return { ...pose, scale: fill / (2 * Math.max(...excess)) };
}

export const isInside = ({ width, height }: Size, [x, y]: Point, margin = 0): boolean =>
  x >= margin && x <= width - margin && y >= margin && y <= height - margin;

/** From the frame's coordinates to clip space, by columns. */
export function clipMatrix(pose: Pose, { width, height }: Size, { origin, unit }: Frame): number[] {
  const column = (x: number, y: number, w: number): number[] => {
    const [right, up] = project(pose, x, y);
    return [(2 * right) / width, (2 * up) / height, 0, w];
  };
  const shift = column(origin[0] - pose.centre[0], origin[1] - pose.centre[1], 1);
  return [...column(unit, 0, 0), ...column(0, unit, 0), 0, 0, 0, 0, ...shift];
}
