/** Finds the element of a mesh of curved tetrahedra that holds a point. */
import { BoxTree } from '../geometry/box-tree.ts';
import type { Location } from './location.ts';
import type { Mesh } from './mesh.ts';
import { nearestOnFace } from './nearest-on-face.ts';
import {
  FACE_NODES,
  facePartners,
  outerFaces,
  simplexBoxes,
  tripleProduct,
  vertexSlopes,
} from './tetrahedra.ts';

/** In reference coordinates. */
const TOLERANCE = 1e-10;
const NEWTON_STEPS = 20;
/** Beyond this, a tree finds the element sooner. */
const LONGEST_WALK = 30;

export class TetrahedronLocator {
  readonly #mesh: Mesh;
  readonly #nodes: Float64Array;
  readonly #partners: Int32Array;
  readonly #slopes = new Float64Array(36);
  /** The Jacobian's columns, then the error of the position. */
  readonly #system = new Float64Array(12);
  /** The barycentric coordinates of the latest inversion. */
  readonly #shares = new Float64Array(4);
  #latest: number;
  #inside?: BoxTree;
  #surface?: ReturnType<typeof outerFaces> & { tree: BoxTree };

  constructor(mesh: Mesh, nodes: Float64Array, start: number) {
    this.#mesh = mesh;
    this.#nodes = nodes;
    this.#partners = facePartners(mesh);
    this.#latest = start;
  }

  locate(point: ArrayLike<number>): Location {
    if (!this.#walk(point) && !this.#search(point)) return this.#nearestOnSurface(point);
    const shares = this.#shares.map((share) => Math.max(0, share));
    const total = shares[0] + shares[1] + shares[2] + shares[3];
    return { element: this.#latest, reference: [1, 2, 3].map((k) => shares[k] / total), distance: 0 };
  }

  #walk(point: ArrayLike<number>): boolean {
    for (let step = 0, element = this.#latest; step < LONGEST_WALK && element >= 0; step++) {
      if (this.#holds(element, point, 0.25)) return true;
      const exit = this.#shares.indexOf(Math.min(...this.#shares));
      element = exit < 0 ? -1 : this.#partners[4 * element + exit] >> 2;
    }
    return false;
  }

  #search(point: ArrayLike<number>): boolean {
    this.#inside ??= new BoxTree(simplexBoxes(this.#nodes, this.#mesh.elements, 4));
    const box = [0, 1, 2, 0, 1, 2].map((k) => point[k]);
    return this.#inside.some(box, 0, (element) => this.#holds(element, point, Infinity));
  }

  /** Newton's method from the centre. It gives up once the point is outside by more than `reach`. */
  #holds(element: number, point: ArrayLike<number>, reach: number): boolean {
    const [slopes, system, shares] = [this.#slopes, this.#system, this.#shares.fill(0.25)];
    const origin = 3 * this.#mesh.elements[10 * element];
    vertexSlopes(this.#nodes, this.#mesh.elements, element, slopes);
    for (let step = 0; step < NEWTON_STEPS; step++) {
      for (let k = 0; k < 3; k++) system[9 + k] = point[k] - this.#nodes[origin + k];
      for (let i = 0; i < 9; i++) {
        system[i] = 0;
        for (let vertex = 0; vertex < 4; vertex++) system[i] += shares[vertex] * slopes[9 * vertex + i];
        // The trapezoidal rule from vertex 0 is exact, since the slopes are linear.
        system[9 + (i % 3)] -= (shares[1 + Math.floor(i / 3)] * (slopes[i] + system[i])) / 2;
      }
      const volume = tripleProduct(system, 0, 3, 6);
      let change = 0;
      for (let axis = 0; axis < 3; axis++) {
        const move = tripleProduct(system, 9, (3 * axis + 3) % 9, (3 * axis + 6) % 9) / volume;
        shares[1 + axis] += move;
        shares[0] -= move;
        change += Math.abs(move);
      }
      const least = Math.min(shares[0], shares[1], shares[2], shares[3]);
      if (!(least >= -reach)) return false;
      if (change > 1e-8) continue;
      if (least >= -TOLERANCE) this.#latest = element;
      return least >= -TOLERANCE;
    }
    return false;
  }

  #nearestOnSurface(point: ArrayLike<number>): Location {
    if (!this.#surface) {
      const outer = outerFaces(this.#mesh);
      this.#surface = { ...outer, tree: new BoxTree(simplexBoxes(this.#nodes, outer.nodes, 3)) };
    }
    const { faces, nodes, tree } = this.#surface;
    const { face, shares, distance } = tree.nearest(point, (index) => ({
      face: faces[index],
      ...nearestOnFace(this.#nodes, nodes.subarray(6 * index, 6 * index + 6), point),
    }));
    const reference = [1, 2, 3].map((vertex) => shares[FACE_NODES[face & 3].indexOf(vertex)] ?? 0);
    return { element: (this.#latest = face >> 2), reference, distance };
  }
}
