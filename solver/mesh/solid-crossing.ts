/** Whether the surface of a 3D mesh cuts itself. Each face counts as the flat triangle of its vertices. */
import { BoxTree } from '../geometry/box-tree.ts';
import { areaVector, dot, minus, norm, tripleAt, type Triple } from '../geometry/triple.ts';
import type { Mesh } from './mesh.ts';
import { outerFaces, simplexBoxes } from './tetrahedra.ts';

const surfaces = new WeakMap<Mesh, { faces: Int32Array; tree: BoxTree }>();

function surfaceOf(mesh: Mesh): { faces: Int32Array; tree: BoxTree } {
  const faces = outerFaces(mesh).nodes;
  const surface = { faces, tree: new BoxTree(simplexBoxes(mesh.nodes, faces, 3)) };
  surfaces.set(mesh, surface);
  return surface;
}

const cornersOf = (nodes: Float64Array, faces: Int32Array, face: number): Triple[] =>
  [0, 1, 2].map((k) => tripleAt(nodes, faces[6 * face + k]));

/** How far each point is on the inner side of a face, or 0 if within rounding of its plane. */
function depths(points: readonly Triple[], [a, b, c]: readonly Triple[]): number[] {
  const inward = areaVector(a, b, c);
  const noise = 1e-9 * norm(inward) * norm(minus(b, a));
  return points.map((point) => dot(minus(point, a), inward)).map((d) => (Math.abs(d) > noise ? d : 0));
}

/** Whether an edge of one triangle passes through the other. */
function pierces(triangle: readonly Triple[], other: readonly Triple[]): boolean {
  const heights = depths(triangle, other);
  return triangle.some((from, k) => {
    if (heights[k] * heights[(k + 1) % 3] >= 0) return false;
    const along = minus(triangle[(k + 1) % 3], from);
    const turns = other.map((corner, i) => dot(along, areaVector(from, corner, other[(i + 1) % 3])));
    return Math.min(...turns) >= 0 || Math.max(...turns) <= 0;
  });
}

/**
 * Parts of a surface first meet where they face each other, so only faces with opposed normals are compared. That
 * spares nearly all neighbours. The two sides of a wall cannot meet while its elements are valid, though their flat
 * triangles may where it is thin and curved; so faces that start back to back, or already touch, are passed over.
 */
export function surfaceCrosses(mesh: Mesh, nodes: Float64Array): boolean {
  const { faces, tree } = surfaces.get(mesh) ?? surfaceOf(mesh);
  const count = faces.length / 6;
  const boxes = simplexBoxes(nodes, faces, 3);
  tree.refit(boxes);
  const normals = new Float64Array(3 * count);
  const moved = new Uint8Array(count);
  for (let face = 0; face < count; face++) {
    const [a, b, c] = cornersOf(nodes, faces, face);
    normals.set(areaVector(a, b, c), 3 * face);
    for (let k = 0; k < 9; k++) {
      const row = 3 * faces[6 * face + Math.floor(k / 3)] + (k % 3);
      if (nodes[row] !== mesh.nodes[row]) moved[face] = 1;
    }
  }
  const meet = (at: Float64Array, face: number, other: number): boolean => {
    const [first, second] = [cornersOf(at, faces, face), cornersOf(at, faces, other)];
    return pierces(first, second) || pierces(second, first);
  };
  const backToBack = (face: number, other: number): boolean => {
    const [first, second] = [cornersOf(mesh.nodes, faces, face), cornersOf(mesh.nodes, faces, other)];
    return Math.min(...depths(first, second), ...depths(second, first)) > 0;
  };
  let face = 0;
  const cuts = (other: number): boolean => {
    if (other <= face && moved[other]) return false;
    let facing = 0;
    for (let k = 0; k < 3; k++) facing += normals[3 * face + k] * normals[3 * other + k];
    if (facing >= 0) return false;
    for (let k = 0; k < 9; k++)
      if (faces[6 * face + (k % 3)] === faces[6 * other + Math.floor(k / 3)]) return false;
    return meet(nodes, face, other) && !backToBack(face, other) && !meet(mesh.nodes, face, other);
  };
  for (; face < count; face++) if (moved[face] && tree.some(boxes, face, cuts)) return true;
  return false;
}
