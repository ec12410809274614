/** Straight triangles and segments that follow curved quadratic elements, with no more of them than it takes. */
import type { Mesh } from '../../solver/mesh/mesh.ts';
import type { Frame } from './bounds.ts';

export interface Surface {
  /** x, y and z in the frame. */
  positions: Float32Array;
  /** The second and third barycentric coordinates of each vertex in its element. */
  reference: Float32Array;
  /** The element of each vertex. */
  owners: Int32Array;
  indices: Uint32Array;
}

/** The gap allowed between an edge and its chords, as a fraction of its length. */
const tolerance = 1e-3;
const mostPieces = 16;

/** From the offsets in `xy` of an edge's nodes. It is a power of two, and the same from either side. */
function piecesOf(xy: Float64Array, start: number, end: number, middle: number): number {
  const bulge = Math.hypot(
    xy[middle] - (xy[start] + xy[end]) / 2,
    xy[middle + 1] - (xy[start + 1] + xy[end + 1]) / 2,
  );
  const allowed = tolerance * Math.hypot(xy[end] - xy[start], xy[end + 1] - xy[start + 1]);
  let pieces = 1;
  while (pieces < mostPieces && bulge > allowed * pieces ** 2) pieces *= 2;
  return pieces;
}

function edgePieces({ nodes, elements }: Mesh): Uint8Array {
  return new Uint8Array(elements.length / 2).map((_, at) => {
    const [first, edge] = [6 * Math.floor(at / 3), at % 3];
    const offset = (node: number): number => 2 * elements[first + node];
    return piecesOf(nodes, offset(edge), offset((edge + 1) % 3), offset(3 + edge));
  });
}

/** The quadratic through an element's nodes, less `origin`, at the barycentric coordinates (1 - s - t, s, t). */
function coordinate(mesh: Mesh, element: number, axis: number, origin: number, s: number, t: number): number {
  const at = (node: number): number => mesh.nodes[2 * mesh.elements[6 * element + node] + axis] - origin;
  const r = 1 - s - t;
  const corners = r * (2 * r - 1) * at(0) + s * (2 * s - 1) * at(1) + t * (2 * t - 1) * at(2);
  return corners + 4 * (r * s * at(3) + s * t * at(4) + t * r * at(5));
}

export function tessellate(mesh: Mesh, { origin, unit }: Frame): Surface {
  const pieces = edgePieces(mesh);
  const levels = mesh.elementRegion.map((_, element) =>
    Math.max(pieces[3 * element], pieces[3 * element + 1], pieces[3 * element + 2]),
  );
  const vertexCount = levels.reduce((sum, level) => sum + ((level + 1) * (level + 2)) / 2, 0);
  const positions = new Float32Array(3 * vertexCount);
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
        const s = onSlope ? 1 - t : row === 0 ? along(0, column) : column / level;
        positions[3 * vertex] = coordinate(mesh, element, 0, origin[0], s, t) / unit;
        positions[3 * vertex + 1] = coordinate(mesh, element, 1, origin[1], s, t) / unit;
        reference[2 * vertex] = s;
        reference[2 * vertex + 1] = t;
        owners[vertex] = element;
        const above = vertex + level - row + 1;
        if (!onSlope) addTriangle(vertex, vertex + 1, above);
        if (row + column + 1 < level) addTriangle(vertex + 1, above + 1, above);
      }
    }
  });
  return { positions, reference, owners, indices };
}

/** A quadrilateral for each piece of a curve, which the vertex shader widens on the screen. */
export interface Strokes {
  positions: Float32Array;
  /** The direction of the piece, and which side and which end of it the vertex is on (-1 or 1). */
  headings: Float32Array;
  /** The facet of each vertex. */
  owners: Int32Array;
  indices: Uint32Array;
}

/** `outline` has x and y of the start, end and middle of each facet. */
export function stroke(outline: Float64Array, { origin, unit }: Frame): Strokes {
  const [positions, headings, owners, indices]: number[][] = [[], [], [], []];
  for (let first = 0; first < outline.length; first += 6) {
    const pieces = piecesOf(outline, first, first + 2, first + 4);
    const point = (s: number): number[] =>
      origin.map((zero, axis) => {
        const [start, end, middle] = [0, 2, 4].map((node) => (outline[first + node + axis] - zero) / unit);
        return (1 - s) * (1 - 2 * s) * start + s * (2 * s - 1) * end + 4 * s * (1 - s) * middle;
      });
    for (let piece = 0; piece < pieces; piece++) {
      const [from, to] = [point(piece / pieces), point((piece + 1) / pieces)];
      const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
      indices.push(...[0, 1, 2, 2, 1, 3].map((corner) => owners.length + corner));
      for (const end of [from, to]) {
        for (const side of [-1, 1]) {
          positions.push(...end, 0);
          headings.push(Math.cos(angle), Math.sin(angle), side, end === from ? -1 : 1);
          owners.push(first / 6);
        }
      }
    }
  }
  return {
    positions: Float32Array.from(positions),
    headings: Float32Array.from(headings),
    owners: Int32Array.from(owners),
    indices: Uint32Array.from(indices),
  };
}
