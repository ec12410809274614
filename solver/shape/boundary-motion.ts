/** Where the design puts the nodes on the facets of one mesh. */
export interface BoundaryMotion {
  /** Every node on a facet, in ascending order. */
  readonly nodes: Int32Array;
  /** Nodes inside a straight neighbour along which an end slides. They may be anywhere along the tangent. */
  readonly sliding: { node: number; tangent: [number, number] }[];
  /** Whether the positions are affine in the variables. */
  readonly linear: boolean;
  /** x and y of each of `nodes`. */
  positions(variables: Float64Array): Float64Array;
  /** Of the positions by the variables: one row for each coordinate. */
  derivatives(variables: Float64Array): Float64Array;
}
