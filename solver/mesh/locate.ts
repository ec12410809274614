/** Finds the element of a curved mesh that holds a point. */
import { TetrahedronLocator } from './locate-tetrahedron.ts';
import { TriangleLocator } from './locate-triangle.ts';
import type { Location } from './location.ts';
import type { Mesh } from './mesh.ts';

export type { Location };

/** Walks from the element found last, which takes a step or two when the points come in a mesh's own order. */
export class Locator {
  readonly #search: TriangleLocator | TetrahedronLocator;

  /** The first walk begins at the element `start`. */
  constructor(mesh: Mesh, nodes: Float64Array = mesh.nodes, start = 0) {
    this.#search = new (mesh.dimension === 3 ? TetrahedronLocator : TriangleLocator)(mesh, nodes, start);
  }

  locate(point: ArrayLike<number>): Location {
    return this.#search.locate(point);
  }
}
