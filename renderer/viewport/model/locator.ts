/** From a point to its element, and the values and gradients of nodal fields there. */
import type { Mesh } from '../../../solver/mesh/mesh.ts';
import { cross, dot, type Point } from '../bounds.ts';
import { edgeEnds, nodesPerCell, valuesIn, type Cells, type Place } from './sites.ts';

/** `near` is a cell to try first. `size` is the longest side of the cell's box. */
export type Locate = (point: Point, near?: number) => (Place & { size: number }) | undefined;

/** How far outside its cell a point may be, as a fraction of the cell. */
const tolerance = 1e-6;
const mostSteps = 12;

/** By the number of corners: the node between any two of them, or a corner's own. */
const nodeBetween = [0, 1, 2, 3, 4].map((corners) =>
  [0, 1, 2, 3].map((a, _, all) =>
    all.map((b) =>
      a === b ? a : corners + edgeEnds.findIndex((ends) => ends.includes(a) && ends.includes(b)),
    ),
  ),
);

export const bodyOf = ({ elements, dimension }: Mesh): Cells => ({ cells: elements, corners: dimension + 1 });

/** For each reference coordinate, the derivatives by it of the components of a nodal field, filled up to three. */
export function slopesIn(
  { cells, corners }: Cells,
  { cell, reference }: Place,
  nodal: Float64Array,
  components: number,
): Point[] {
  const first = nodesPerCell(corners) * cell;
  let rest = 1;
  for (const part of reference) rest -= part;
  /** By the barycentric coordinate of one corner, with the others fixed. */
  function slope(corner: number, part: number): number {
    let sum = -nodal[components * cells[first + corner] + part];
    for (let other = 0; other < corners; other++)
      sum +=
        4 *
        (other === 0 ? rest : reference[other - 1]) *
        nodal[components * cells[first + nodeBetween[corners][corner][other]] + part];
    return sum;
  }
  const slopes = reference.map(() => [0, 0, 0]);
  for (let part = 0; part < components; part++) {
    const base = slope(0, part);
    for (let corner = 1; corner < corners; corner++) slopes[corner - 1][part] = slope(corner, part) - base;
  }
  return slopes;
}

/** The gradients of the reference coordinates, by Cramer's rule. */
function inverseJacobian(mesh: Mesh, place: Place): Point[] {
  const slopes = slopesIn(bodyOf(mesh), place, mesh.nodes, mesh.dimension);
  if (slopes.length === 2) slopes.push([0, 0, 1]);
  const rows = [cross(slopes[1], slopes[2]), cross(slopes[2], slopes[0]), cross(slopes[0], slopes[1])];
  const determinant = dot(slopes[0], rows[0]);
  for (const row of rows) for (let axis = 0; axis < 3; axis++) row[axis] /= determinant;
  return rows;
}

export function gradientIn(mesh: Mesh, place: Place, values: Float64Array): Point {
  const [rows, slopes] = [inverseJacobian(mesh, place), slopesIn(bodyOf(mesh), place, values, 1)];
  return [0, 1, 2].map((axis) => slopes.reduce((sum, [slope], along) => sum + slope * rows[along][axis], 0));
}

/** Newton's method, from the cell's middle. A straight cell takes one step. */
function placeIn(mesh: Mesh, cell: number, point: Point): Place | undefined {
  const [{ nodes, dimension }, body] = [mesh, bodyOf(mesh)];
  const place = { cell, reference: point.map(() => 1 / (dimension + 1)) };
  let rows = inverseJacobian(mesh, place);
  for (let count = 0; count < mostSteps; count++) {
    if (count > 1) rows = inverseJacobian(mesh, place);
    const reached = valuesIn(body, place, nodes, dimension);
    let [longest, least, rest] = [0, 1, 1];
    for (let along = 0; along < dimension; along++) {
      let step = 0;
      for (let axis = 0; axis < dimension; axis++) step += rows[along][axis] * (point[axis] - reached[axis]);
      rest -= place.reference[along] += step;
      longest = Math.max(longest, Math.abs(step));
      least = Math.min(least, place.reference[along]);
    }
    if (longest < tolerance) return Math.min(least, rest) > -tolerance ? place : undefined;
  }
  return undefined;
}

/**
 * Box n has the children 2n and 2n + 1, and the last half are those of the cells. The tree needs no sorting, since
 * elements follow a space-filling curve. A curved cell lies within the box of its Bézier control points.
 */
function boxTree(mesh: Mesh): [low: Float64Array, high: Float64Array] {
  const { nodes, elements, dimension } = mesh;
  const [count, width] = [mesh.elementRegion.length, nodesPerCell(dimension + 1)];
  const [low, high] = [Infinity, -Infinity].map((start) =>
    new Float64Array(2 * count * dimension).fill(start),
  );
  for (let box = 2 * count - 1; box > 0; box--) {
    for (let axis = 0; axis < dimension; axis++) {
      const [own, child, first] = [dimension * box + axis, 2 * dimension * box + axis, width * (box - count)];
      if (box < count) {
        low[own] = Math.min(low[child], low[child + dimension]);
        high[own] = Math.max(high[child], high[child + dimension]);
        continue;
      }
      for (let node = 0; node < width; node++) {
        let control = nodes[dimension * elements[first + node] + axis];
        if (node > dimension) {
          control *= 2;
          for (const end of edgeEnds[node - dimension - 1])
            control -= nodes[dimension * elements[first + end] + axis] / 2;
        }
        low[own] = Math.min(low[own], control);
        high[own] = Math.max(high[own], control);
      }
      const margin = tolerance * (high[own] - low[own]);
      low[own] -= margin;
      high[own] += margin;
    }
  }
  return [low, high];
}

export function locatorOf(mesh: Mesh): Locate {
  const [{ dimension }, count] = [mesh, mesh.elementRegion.length];
  const [low, high] = boxTree(mesh);
  function search(point: Point, box: number): ReturnType<Locate> {
    let size = 0;
    for (let axis = 0, at = dimension * box; axis < dimension; axis++, at++) {
      if (!(point[axis] >= low[at] && point[axis] <= high[at])) return undefined;
      size = Math.max(size, high[at] - low[at]);
    }
    if (box < count) return search(point, 2 * box) ?? search(point, 2 * box + 1);
    const place = placeIn(mesh, box - count, point);
    return place && { cell: place.cell, reference: place.reference, size };
  }
  return (point, near) => (near === undefined ? undefined : search(point, count + near)) ?? search(point, 1);
}
