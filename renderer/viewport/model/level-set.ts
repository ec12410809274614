/** Where a quadratic field is zero: triangles in tetrahedra, or segments in triangles. */
import { edgeEnds, nodesPerCell, valuesIn, weigh, type Cells, type Sheet } from './sites.ts';

interface Lattice {
  reference: number[];
  /** Of the cell's nodes, at each point. */
  weights: Float64Array[];
  simplices: number[][];
}

/**
 * Freudenthal's (1942) subdivision. Its points are the descending tuples of 0 to `pieces`, and each simplex is a
 * path that takes one step along every axis. It splits a face in the same way from either side.
 */
function latticeOf(corners: number, pieces: number): Lattice {
  const extended = (tuple: number[]): number[][] =>
    Array.from({ length: (tuple.at(-1) ?? pieces) + 1 }, (_, last) => [...tuple, last]);
  let points: number[][] = [[]];
  for (let axis = 1; axis < corners; axis++) points = points.flatMap(extended);
  const numbers = new Map(points.map((point, at) => [point.join(), at]));

  function paths(point: number[], axes: number[]): number[][] {
    const here = numbers.get(point.join());
    if (here === undefined) return [];
    const onward = (axis: number, at: number): number[][] =>
      paths(point.with(axis, point[axis] + 1), axes.toSpliced(at, 1));
    return axes.length === 0 ? [[here]] : axes.flatMap(onward).map((path) => [here, ...path]);
  }

  const reference = points.flatMap((point) =>
    point.map((steps, at) => (steps - (point[at + 1] ?? 0)) / pieces),
  );
  const weights = points.map(() => new Float64Array(nodesPerCell(corners)));
  weights.forEach((own, point) => weigh(reference, point, corners, own));
  return { reference, weights, simplices: points.flatMap((point) => paths(point, [...point.keys()])) };
}

/** The cells in which the field may change its sign. It lies between its coefficients in Bernstein's basis. */
function crossedCells({ cells, corners }: Cells, field: Float64Array): number[] {
  const width = nodesPerCell(corners);
  const crossed: number[] = [];
  for (let first = 0; first < cells.length; first += width) {
    let positive = 0;
    for (let node = 0; node < width; node++) {
      let coefficient = field[cells[first + node]];
      if (node >= corners) {
        const ends = edgeEnds[node - corners];
        coefficient = 4 * coefficient - field[cells[first + ends[0]]] - field[cells[first + ends[1]]];
      }
      if (coefficient > 0) positive++;
    }
    if (positive > 0 && positive < width) crossed.push(first / width);
  }
  return crossed;
}

/** Cells are subdivided until about this many parts of them are crossed. */
const budget = 12_000;
const mostPieces = 8;

/** At most `finest`, for one of `sets` level sets that share the budget. */
export const affordablePieces = (body: Cells, field: Float64Array, finest: number, sets = 1): number =>
  Math.min(finest, mostPieces, Math.ceil(Math.sqrt(budget / sets / crossedCells(body, field).length)));

/** Where the parabola through these values at 0, 1/2 and 1 rises through zero. */
function rootOf(start: number, middle: number, end: number): number {
  const [slope, bend] = [4 * middle - 3 * start - end, 2 * (start + end) - 4 * middle];
  return Math.min((-2 * start) / (slope + Math.sqrt(Math.max(slope ** 2 - 4 * bend * start, 0))) || 0, 1);
}

/** Each edge of a cell is split in `pieces`, and every site lies on the level set. Segments are pairs of sites. */
export function levelSet({ cells, corners }: Cells, field: Float64Array, pieces: number): Sheet {
  const lattice = latticeOf(corners, pieces);
  const [width, dimension] = [nodesPerCell(corners), corners - 1];
  const [owners, reference, indices]: number[][] = [[], [], []];

  for (const cell of crossedCells({ cells, corners }, field)) {
    const values = lattice.weights.map((weights) =>
      weights.reduce((sum, weight, node) => sum + weight * field[cells[width * cell + node]], 0),
    );
    const middle = { cell, reference: Array<number>(dimension).fill(0) };
    for (const simplex of lattice.simplices) {
      const first = owners.length;
      for (const above of simplex) {
        for (const below of simplex) {
          if (!(values[above] > 0 && values[below] <= 0)) continue;
          const [from, to] = [dimension * below, dimension * above];
          for (let axis = 0; axis < dimension; axis++)
            middle.reference[axis] = (lattice.reference[from + axis] + lattice.reference[to + axis]) / 2;
          const along = rootOf(values[below], valuesIn({ cells, corners }, middle, field)[0], values[above]);
          owners.push(cell);
          for (let axis = 0; axis < dimension; axis++)
            reference.push(
              (1 - along) * lattice.reference[from + axis] + along * lattice.reference[to + axis],
            );
        }
      }
      // The four crossings of a tetrahedron come in the order of a strip.
      for (let site = first; site + 2 < owners.length; site++) indices.push(site, site + 1, site + 2);
    }
  }
  return {
    cells,
    corners,
    owners: Int32Array.from(owners),
    reference: Float32Array.from(reference),
    indices: Uint32Array.from(indices),
  };
}
