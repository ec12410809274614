/** What a simulation needs of shape variables of any kind. */
import type { Facet } from '../discretization/cells.ts';
import type { Arena } from '../linalg/heap.ts';
import type { Mesh } from '../mesh/mesh.ts';

/** Where the design puts all the nodes of one mesh. */
export interface NodeMotion {
  /** True if `derivatives` is the same at every design. */
  readonly linear: boolean;
  /** Writes the coordinates of all nodes. */
  positions(variables: Float64Array, target: Float64Array): void;
  /** Writes their derivatives to the leading columns of a matrix `stride` wide. */
  derivatives(variables: Float64Array, target: Float64Array, stride: number): void;
}

export interface Shape {
  readonly count: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** For each variable, a change that counts as large. */
  readonly spans: Float64Array;
  /** The boundaries whose geometry changes. A flat one that only grows or shrinks as its neighbour slides is not. */
  readonly movedBoundaries: ReadonlySet<string>;
  /** `origin` is the design that `mesh` was made for. */
  motion(arena: Arena, mesh: Mesh, facets: readonly Facet[], origin: Float64Array): NodeMotion;
}
