/** Straight triangles and segments that follow curved quadratic cells, with no more of them than it takes. */
import type { Mesh } from '../../solver/mesh/mesh.ts';
import type { Frame } from './bounds.ts';
import { vectorsAt, type Sheet, type Sites } from './model/sites.ts';

export type Shape = Pick<Mesh, 'nodes'> & {
  /** How far each node is drawn from its place, at most: x, y and z. */
  moves?: Float64Array;
};

export interface Surface extends Sheet {
  /** x, y and z in the frame. */
  positions: Float32Array;
  /** The most pieces that any edge was given. */
  finest: number;
}

/** The gap allowed between an edge and its chords, as a fraction of its length. */
const tolerance = 1e-3;
/** A further gap, as a fraction of the mesh's size, where any edge may be curved and not only those on a wall. */
const slack = 3e-4;
const mostPieces = 16;

/** It is a power of two, and the same from either side. */
function piecesOf({ nodes, moves }: Shape, frame: Frame, start: number, end: number, middle: number): number {
  const dimension = frame.origin.length;
  let [length, bulge, bend] = [0, 0, 0];
  for (let axis = 0; axis < dimension; axis++) {
    const [from, to, between] = [dimension * start + axis, dimension * end + axis, dimension * middle + axis];
    length += (nodes[to] - nodes[from]) ** 2;
    bulge += (nodes[between] - (nodes[from] + nodes[to]) / 2) ** 2;
  }
  for (let axis = 0; moves && axis < 3; axis++)
    bend += (moves[3 * middle + axis] - (moves[3 * start + axis] + moves[3 * end + axis]) / 2) ** 2;
  const [close, loose] = [tolerance * Math.sqrt(length), slack * frame.unit];
  const excess =
    Math.sqrt(bulge) / (dimension === 3 ? close + loose : close) + Math.sqrt(bend) / (close + loose);
  let pieces = 1;
  while (pieces < mostPieces && excess > pieces ** 2) pieces *= 2;
  return pieces;
}

/** The elements are triangles: those of a plane mesh, or the facets of a body. */
export function tessellate(shape: Shape & Pick<Mesh, 'elements'>, frame: Frame): Surface {
  const cells = shape.elements;
  const pieces = new Uint8Array(cells.length / 2).map((_, at) => {
    const [first, edge] = [6 * Math.floor(at / 3), at % 3];
    return piecesOf(
      shape,
      frame,
      cells[first + edge],
      cells[first + ((edge + 1) % 3)],
      cells[first + 3 + edge],
    );
  });
  const levels = new Uint8Array(cells.length / 6).map((_, element) =>
    Math.max(pieces[3 * element], pieces[3 * element + 1], pieces[3 * element + 2]),
  );
  const vertexCount = levels.reduce((sum, level) => sum + ((level + 1) * (level + 2)) / 2, 0);
  const reference = new Float32Array(2 * vertexCount);
  const owners = new Int32Array(vertexCount);
  const indices = new Uint32Array(3 * levels.reduce((sum, level) => sum + level ** 2, 0));
  let [vertex, index] = [0, 0];

  function addTriangle(a: number, b: number, c: number): void {
    indices[index++] = a;
    indices[index++] = b;
    indices[index++] = c;
  }

  levels.forEach((level, element) => {
    // On an edge, vertices gather at the ends of that edge's own pieces, so neighbours meet with no crack.
    const along = (edge: number, steps: number): number =>
      Math.round((steps / level) * pieces[3 * element + edge]) / pieces[3 * element + edge];
    for (let row = 0; row <= level; row++) {
      for (let column = 0; column <= level - row; column++, vertex++) {
        const onSlope = row + column === level;
        const t = onSlope ? along(1, row) : column === 0 ? along(2, row) : row / level;
        reference[2 * vertex] = onSlope ? 1 - t : row === 0 ? along(0, column) : column / level;
        reference[2 * vertex + 1] = t;
        owners[vertex] = element;
        const above = vertex + level - row + 1;
        if (!onSlope) addTriangle(vertex, vertex + 1, above);
        if (row + column + 1 < level) addTriangle(vertex + 1, above + 1, above);
      }
    }
  });
  const sheet = { cells, corners: 3, owners, reference, indices };
  const finest = levels.reduce((most, level) => Math.max(most, level), 1);
  return { ...sheet, positions: new Float32Array(vectorsAt(sheet, shape.nodes, frame)), finest };
}

/** Two sites for each piece of each edge. An edge has its start, end and middle. */
export function segments(shape: Shape, edges: Int32Array, frame: Frame): Sites {
  const [owners, reference]: number[][] = [[], []];
  for (let edge = 0; 3 * edge < edges.length; edge++) {
    const pieces = piecesOf(shape, frame, edges[3 * edge], edges[3 * edge + 1], edges[3 * edge + 2]);
    for (let piece = 0; piece < pieces; piece++) {
      owners.push(edge, edge);
      reference.push(piece / pieces, (piece + 1) / pieces);
    }
  }
  return {
    cells: edges,
    corners: 2,
    owners: Int32Array.from(owners),
    reference: Float32Array.from(reference),
  };
}
