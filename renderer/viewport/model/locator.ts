/** From a point to its element, and the values and gradients of nodal fields there. */
import type { Mesh } from '../../../solver/mesh/mesh.ts';
import { cross, dot, type Point } from '../bounds.ts';
import { edgeEnds, nodesPerCell, valuesIn, type Cells, type Place } from './sites.ts';

/** `near` is a cell to try first. `size` is the longest side of the cell's box. */
export type Locate = (point: Point, near?: number) => (Place & { size: number }) | undefined;

/** How far outside its cell a point may be, as a fraction of the cell. */
const tolerance = 1e-6;
const mostSteps = 12;

export const bodyOf = ({ elements, dimension }: Mesh): Cells => ({ cells: elements, corners: dimension + 1 });

/** For each reference coordinate, the derivatives by it of the components of a nodal field. */
export function slopesIn(
  { cells, corners }: Cells,
  { cell, reference }: Place,
  nodal: Float64Array,
  components: number,
): Point[] {
  const width = nodesPerCell(corners);
  const weights = [reference.reduce((rest, part) => rest - part, 1), ...reference];
  const slopes = weights.map(() => [0, 0, 0]);
  for (let node = 0; node < width; node++) {
    const ends = edgeEnds[node - corners];
    for (let part = 0; part < components; part++) {
      const value = nodal[components * cells[width * cell + node] + part];
      if (node < corners) slopes[node][part] += (4 * weights[node] - 1) * value;
      else for (const end of [0, 1]) slopes[ends[end]][part] += 4 * weights[ends[1 - end]] * value;
    }
  }
  return slopes.slice(1).map((own) => own.map((slope, part) => slope - slopes[0][part]));
}

/** The gradients of the reference coordinates, by Cramer's rule. */
function inverseJacobian(mesh: Mesh, place: Place): Point[] {
  const [a, b, c = [0, 0, 1]] = slopesIn(bodyOf(mesh), place, mesh.nodes, mesh.dimension);
  const rows = [cross(b, c), cross(c, a), cross(a, b)];
  const determinant = dot(a, rows[0]);
  return rows.map((row) => row.map((entry) => entry / determinant));
}

export function gradientIn(mesh: Mesh, place: Place, values: Float64Array): Point {
  const [rows, slopes] = [inverseJacobian(mesh, place), slopesIn(bodyOf(mesh), place, values, 1)];
  return [0, 1, 2].map((axis) => slopes.reduce((sum, [slope], along) => sum + slope * rows[along][axis], 0));
}

/** Newton's method, from the cell's middle. */
function placeIn(mesh: Mesh, cell: number, point: Point): Place | undefined {
  const place = { cell, reference: point.map(() => 1 / (mesh.dimension + 1)) };
  for (let count = 0; count < mostSteps; count++) {
    const miss = valuesIn(bodyOf(mesh), place, mesh.nodes, mesh.dimension).map(
      (at, axis) => point[axis] - at,
    );
    const steps = inverseJacobian(mesh, place).map((row) => dot(miss, row));
    place.reference = place.reference.map((at, axis) => at + steps[axis]);
    if (!(Math.hypot(...steps) < tolerance)) continue;
    const first = place.reference.reduce((rest, part) => rest - part, 1);
    return Math.min(first, ...place.reference) > -tolerance ? place : undefined;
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
    return place && { ...place, size };
  }
  return (point, near) => (near === undefined ? undefined : search(point, count + near)) ?? search(point, 1);
}
