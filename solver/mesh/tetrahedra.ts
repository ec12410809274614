/** The faces of a mesh of tetrahedra, and the curved simplices in space. */
import { elementCount, nodeCount, type Mesh } from './mesh.ts';

/** Pairs of a simplex's vertices, in the order of its middle nodes. */
export const EDGE_ENDS = [0, 1, 1, 2, 2, 0, 0, 3, 1, 3, 2, 3];

/** The nodes of the face opposite each vertex, ordered as those of a facet are. */
export const FACE_NODES = [
  [1, 3, 2, 8, 9, 5],
  [0, 2, 3, 6, 9, 7],
  [0, 3, 1, 7, 8, 4],
  [0, 1, 2, 4, 5, 6],
];

const knownPartners = new WeakMap<Int32Array, Int32Array>();

/** Face 4 e + k is opposite vertex k of element e. Gives for each the same face of the element beyond, or -1. */
export function facePartners(mesh: Mesh): Int32Array {
  const { elements } = mesh;
  const known = knownPartners.get(elements);
  if (known) return known;
  const partners = new Int32Array(4 * elementCount(mesh)).fill(-1);
  // Two middle nodes tell a face. Faces wait in a list at their least one.
  const heads = new Int32Array(nodeCount(mesh)).fill(-1);
  const [next, greatest] = [partners.slice(), partners.slice()];
  for (let face = 0; face < partners.length; face++) {
    const at = 10 * (face >> 2);
    const local = FACE_NODES[face & 3];
    const a = elements[at + local[3]];
    const b = elements[at + local[4]];
    const c = elements[at + local[5]];
    const least = Math.min(a, b, c);
    greatest[face] = Math.max(a, b, c);
    let other = heads[least];
    while (other >= 0 && greatest[other] !== greatest[face]) other = next[other];
    if (other >= 0) partners[(partners[face] = other)] = face;
    else {
      next[face] = heads[least];
      heads[least] = face;
    }
  }
  knownPartners.set(elements, partners);
  return partners;
}

/** The faces that `keep` accepts, given the element beyond or -1, and the six nodes of each. */
export function facesWhere(
  mesh: Mesh,
  keep: (beyond: number, element: number) => boolean,
): { faces: Int32Array; nodes: Int32Array } {
  const partners = facePartners(mesh);
  const faces = partners.map((_, face) => face).filter((face) => keep(partners[face] >> 2, face >> 2));
  const nodes = new Int32Array(6 * faces.length).map((_, slot) => {
    const face = faces[Math.floor(slot / 6)];
    return mesh.elements[10 * (face >> 2) + FACE_NODES[face & 3][slot % 6]];
  });
  return { faces, nodes };
}

export const outerFaces = (mesh: Mesh): ReturnType<typeof facesWhere> =>
  facesWhere(mesh, (beyond) => beyond < 0);

/** For triangles or tetrahedra: boxes around their Bézier control points, which enclose them however curved. */
export function simplexBoxes(nodes: Float64Array, cells: Int32Array, vertices: 3 | 4): Float64Array {
  const width = (vertices * (vertices + 1)) / 2;
  const boxes = new Float64Array((6 * cells.length) / width);
  for (let at = 0, box = 0; at < cells.length; at += width, box += 6) {
    for (let k = 0; k < 3; k++) {
      let low = Infinity;
      let high = -Infinity;
      for (let edge = 0; edge < width - vertices; edge++) {
        const start = nodes[3 * cells[at + EDGE_ENDS[2 * edge]] + k];
        const end = nodes[3 * cells[at + EDGE_ENDS[2 * edge + 1]] + k];
        const control = 2 * nodes[3 * cells[at + vertices + edge] + k] - (start + end) / 2;
        low = Math.min(low, start, end, control);
        high = Math.max(high, start, end, control);
      }
      boxes[box + k] = low;
      boxes[box + 3 + k] = high;
    }
  }
  return boxes;
}

/** The middle node between two vertices of a tetrahedron, or the vertex if they are one. */
const BETWEEN = [0, 4, 6, 7, 4, 1, 5, 8, 6, 5, 2, 9, 7, 8, 9, 3];

/**
 * The derivatives of an element's map are linear. This writes them at each vertex v, for each reference axis a, as
 * three components from 9 v + 3 a on.
 */
export function vertexSlopes(
  nodes: Float64Array,
  elements: Int32Array,
  element: number,
  out: Float64Array,
): void {
  const at = 10 * element;
  for (let vertex = 0; vertex < 4; vertex++) {
    const own = 3 * elements[at + vertex];
    for (let k = 0; k < 3; k++) {
      let first = 0;
      for (let other = 0; other < 4; other++) {
        const middle = nodes[3 * elements[at + BETWEEN[4 * vertex + other]] + k] - nodes[own + k];
        const slope = 4 * middle - (nodes[3 * elements[at + other] + k] - nodes[own + k]);
        if (other === 0) first = slope;
        else out[9 * vertex + 3 * other - 3 + k] = slope - first;
      }
    }
  }
}

/** The determinant of the three vectors that start at these places in `m`. */
export const tripleProduct = (m: Float64Array, u: number, v: number, w: number): number =>
  m[u] * (m[v + 1] * m[w + 2] - m[v + 2] * m[w + 1]) +
  m[u + 1] * (m[v + 2] * m[w] - m[v] * m[w + 2]) +
  m[u + 2] * (m[v] * m[w + 1] - m[v + 1] * m[w]);
