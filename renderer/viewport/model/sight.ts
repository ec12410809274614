/** What can be seen of a body, found by painting it on a coarse grid. It serves for picking and for labels. */
import type { Frame, Point } from '../bounds.ts';
import { clipMatrix, type Pose, type Size } from '../camera.ts';
import type { Sheet } from './sites.ts';

export interface Visible extends Sheet {
  /** x, y and z of each vertex in the frame, at rest and as moved from there. */
  positions: Float32Array;
  shifts?: Float64Array;
  /** The normal and offset of a plane beyond which it is not drawn. */
  plane?: number[];
  tagOf(vertex: number): number;
}

export interface Sighting {
  tag: number;
  point: Point;
}

/** In the frame, with the corners of its triangle and their weights there. */
interface Spot extends Sighting {
  depth: number;
  vertices: number[];
  weights: number[];
}

const cellPixels = 4;

/** The nearest thing in the middle of each cell, by rows. */
function paint(things: Visible[], matrix: number[], columns: number, rows: number): (Spot | undefined)[] {
  const seen = Array<Spot | undefined>(columns * rows).fill(undefined);
  const depths = new Float64Array(seen.length).fill(Infinity);
  for (const { positions, shifts, indices, plane, tagOf } of things) {
    const moved = shifts ? shifts.map((shift, at) => positions[at] + shift) : positions;
    const projected = (row: number, scale: number, shift: number): Float64Array =>
      new Float64Array(moved.length / 3).map((_, vertex) => {
        let sum = matrix[12 + row];
        for (let axis = 0; axis < 3; axis++) sum += matrix[4 * axis + row] * moved[3 * vertex + axis];
        return scale * sum + shift;
      });
    const [x, y] = [columns, rows].map((count, row) => projected(row, count / 2, (count - 1) / 2));
    const z = projected(2, 1, 0);
    for (let first = 0; first < indices.length; first += 3) {
      const [a, b, c] = [indices[first], indices[first + 1], indices[first + 2]];
      const area = (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
      const [right, top] = [
        Math.min(Math.max(x[a], x[b], x[c]), columns - 1),
        Math.min(Math.max(y[a], y[b], y[c]), rows - 1),
      ];
      for (let row = Math.max(Math.ceil(Math.min(y[a], y[b], y[c])), 0); row <= top; row++) {
        for (let column = Math.max(Math.ceil(Math.min(x[a], x[b], x[c])), 0); column <= right; column++) {
          const s = ((column - x[a]) * (y[c] - y[a]) - (row - y[a]) * (x[c] - x[a])) / area;
          const t = ((row - y[a]) * (x[b] - x[a]) - (column - x[a]) * (y[b] - y[a])) / area;
          const [r, cell] = [1 - s - t, columns * row + column];
          const depth = r * z[a] + s * z[b] + t * z[c];
          if (!(Math.min(r, s, t) >= -1e-9 && depth < depths[cell])) continue;
          const within = (vectors: ArrayLike<number>): Point =>
            [0, 1, 2].map(
              (axis) => r * vectors[3 * a + axis] + s * vectors[3 * b + axis] + t * vectors[3 * c + axis],
            );
          if (plane && within(positions).reduce((sum, at, axis) => sum + at * plane[axis], 0) > plane[3])
            continue;
          depths[cell] = depth;
          seen[cell] = {
            tag: tagOf(a),
            point: within(moved),
            depth,
            vertices: [a, b, c],
            weights: [r, s, t],
          };
        }
      }
    }
  }
  return seen;
}

/** What the middle of clip space sees of a thing. */
export const nearestOn = (thing: Visible, matrix: number[]): Spot | undefined =>
  paint([thing], matrix, 1, 1)[0];

/** For each tag in sight, the point that is furthest from the edge of its patch. The widest patches come first. */
export function sightings(things: Visible[], pose: Pose, size: Size, frame: Frame): Sighting[] {
  const [columns, rows] = [size.width, size.height].map((pixels) => Math.ceil(pixels / cellPixels));
  const seen = paint(things, clipMatrix(pose, size, frame), columns, rows);

  // A sweep up and a sweep down give the distance along the grid (Rosenfeld and Pfaltz, 1966).
  const clearances = new Float64Array(seen.length).fill(Infinity);
  for (const step of [1, -1]) {
    for (let count = 0; count < seen.length; count++) {
      const cell = step > 0 ? count : seen.length - 1 - count;
      const from = (other: number): number => (seen[other]?.tag === seen[cell]?.tag ? clearances[other] : 0);
      const beside = count % columns === 0 ? 0 : from(cell - step);
      if (seen[cell])
        clearances[cell] = Math.min(clearances[cell], 1 + beside, 1 + from(cell - step * columns));
    }
  }

  const cells = [...seen.keys()].filter((cell) => seen[cell]).sort((a, b) => clearances[b] - clearances[a]);
  const patches = new Map<number, Sighting[]>();
  const widest = new Map<number, number>();
  for (const cell of cells) {
    const sighting = seen[cell] as Sighting;
    if (!widest.has(sighting.tag)) widest.set(sighting.tag, clearances[cell]);
    if (widest.get(sighting.tag) !== clearances[cell]) continue;
    patches.set(sighting.tag, [...(patches.get(sighting.tag) ?? []), sighting]);
  }
  // Along a strip many points are as good as each other, and the middle one looks best.
  return [...patches.values()]
    .map((best) => best[best.length >> 1])
    .map(({ tag, point }) => ({ tag, point: point.map((at, axis) => frame.origin[axis] + frame.unit * at) }));
}
