/** A place in a mesh. */
export interface Location {
  readonly element: number;
  /** In the reference simplex: vertex 0 is at the origin, and vertex k at 1 on axis k. */
  readonly reference: number[];
  /** 0 inside the mesh. Outside, the distance to the nearest point of the mesh, which is the one described. */
  readonly distance: number;
}
