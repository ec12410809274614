/** Finds the element of a curved mesh that holds a point. */
import { IntervalLocator } from './interval.ts';
import { TetrahedronLocator } from './locate-tetrahedron.ts';
import { TriangleLocator } from './locate-triangle.ts';
import type { Location } from './location.ts';
import type { Mesh } from './mesh.ts';

export type { Location };

/** Walks from the element found last, which takes a step or two when the points come in a mesh's own order. */
export class Locator {
  readonly #search: Pick<Locator, 'locate'>;

  /** The first walk begins at the element `start`. */
  constructor(mesh: Mesh, nodes: Float64Array = mesh.nodes, start = 0) {
    this.#search = new [IntervalLocator, TriangleLocator, TetrahedronLocator][mesh.dimension - 1](
      mesh,
      nodes,
      start,
    );
  }

  locate(point: ArrayLike<number>): Location {
    return this.#search.locate(point);
  }
}
