/** Evenly spread points of a mesh, for arrows and streamlines to start from. */
import { centreOf, dot, minus, type Bounds, type Point } from '../bounds.ts';
import type { Locate } from './locator.ts';

export interface Plane {
  direction: Point;
  at: number;
}

const trialsAcross = 16;
const mostAcross = 400;

/** Centred in the box. With a plane, the points lie in that. */
export function lattice(box: Bounds, spacing: number, plane?: Plane): Point[] {
  const slopes = plane?.direction.map(Math.abs) ?? [];
  const [steepest, centre] = [slopes.indexOf(Math.max(...slopes)), centreOf(box)];
  const points = minus(box.high, box.low).reduce(
    (starts: Point[], side, axis) => {
      const count = axis === steepest ? 1 : Math.min(Math.max(Math.round(side / spacing), 1), mostAcross);
      const places = Array.from(
        { length: count },
        (_, at) => centre[axis] + ((at - (count - 1) / 2) * side) / count,
      );
      return starts.flatMap((start) => places.map((place) => [...start, place]));
    },
    [[]],
  );
  if (!plane) return points;
  const { direction, at } = plane;
  return points.map((point) =>
    point.with(steepest, point[steepest] + (at - dot(direction, point)) / direction[steepest]),
  );
}

/** The side of a square or cube as large as the part of the mesh within the box, or of its cut by the plane. */
export function breadthOf(locate: Locate, box: Bounds, plane?: Plane): number {
  const sides = minus(box.high, box.low);
  const spacing = sides.reduce((a, b) => a * b) ** (1 / sides.length) / trialsAcross;
  const inside = lattice(box, spacing, plane).filter((point) => locate(point)).length;
  return spacing * Math.max(inside, trialsAcross) ** (1 / (sides.length - Number(plane !== undefined)));
}
