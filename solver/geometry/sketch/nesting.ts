/** Which areas of an outline hold material, if nobody says. */
import { type Loop, OUTSIDE } from '../faces.ts';
import { isForward, opposite, pieceOf, type Span } from '../piece.ts';
import { cross, minus, plus, unit, type Point } from '../point.ts';

/** The face on the left of each side. */
export function facesBeside(loops: readonly Loop[]): number[] {
  const faces: number[] = [];
  for (const { sides, face } of loops) for (const side of sides) faces[side] = face;
  return faces;
}

/** Those that are reached from outside across an odd number of curves, by the shortest way. */
export function oddFaces(loops: readonly Loop[]): number[] {
  const [faces, around] = [facesBeside(loops), Map.groupBy(loops, ({ face }) => face)];
  const depths = new Map([[OUTSIDE, 0]]);
  for (const [face, depth] of depths) {
    for (const side of around.get(face)?.flatMap(({ sides }) => sides) ?? []) {
      if (!depths.has(faces[opposite(side)])) depths.set(faces[opposite(side)], depth + 1);
    }
  }
  return [...depths].filter(([, depth]) => depth % 2 === 1).map(([face]) => face);
}

const RAYS = 8;

/** A point well inside a face with these sides: the middle of the longest of a few rays across it. */
export function pointInside(sides: readonly number[], traces: readonly (readonly Span[])[]): Point {
  const walls = sides.flatMap((side) =>
    traces[pieceOf(side)].map((span) => ({ span, sign: isForward(side) ? 1 : -1 })),
  );
  const rays = walls
    .sort((a, b) => b.span.length - a.span.length)
    .slice(0, RAYS)
    .map(({ span, sign }) => {
      const [x, y] = unit(minus(span.end, span.start));
      // A little askew, so as not to run along a line of symmetry into a vertex.
      const heading = plus([-sign * y, sign * x], [x, y], 0.0137);
      let reach = Infinity;
      for (const { span: wall } of walls) {
        const [along, offset] = [minus(wall.end, wall.start), minus(wall.start, span.middle)];
        const [t, part] = [along, heading].map((other) => cross(offset, other) / cross(heading, along));
        if (wall !== span && t > 0 && part >= 0 && part <= 1) reach = Math.min(reach, t);
      }
      return { reach: Number.isFinite(reach) ? reach : 0, point: plus(span.middle, heading, reach / 2) };
    });
  return rays.reduce((best, ray) => (ray.reach > best.reach ? ray : best)).point;
}
