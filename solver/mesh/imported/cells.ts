/** A mesh as a file holds it: cells of any shape, with their nodes in Gmsh's order. */
import type { InputError } from '../../errors.ts';

type Corners = readonly (readonly number[])[];

export interface CellShape {
  readonly name: string;
  readonly dimension: number;
  readonly vertices: number;
  /** A second-order cell has a node on each edge, then perhaps on each quadrilateral, then in a hexahedron. */
  readonly edges: Corners;
  /** The faces of a solid turn counter-clockwise seen from outside. */
  readonly quadrilaterals: Corners;
  readonly triangles: Corners;
}

const digits = (text: string): Corners => (text.match(/\d+/g) ?? []).map((word) => [...word].map(Number));

const shape = (
  name: string,
  dimension: number,
  edges = '',
  quadrilaterals = '',
  triangles = '',
): CellShape => ({
  name,
  dimension,
  vertices: 1 + Math.max(0, ...digits(edges).flat()),
  edges: digits(edges),
  quadrilaterals: digits(quadrilaterals),
  triangles: digits(triangles),
});

export const shapes = {
  point: shape('point', 0),
  line: shape('line', 1, '01'),
  triangle: shape('triangle', 2, '01 12 20'),
  quadrilateral: shape('quadrilateral', 2, '01 12 23 30', '0123'),
  tetrahedron: shape('tetrahedron', 3, '01 12 20 30 32 31'),
  hexahedron: shape('hexahedron', 3, '01 03 04 12 15 23 26 37 45 47 56 67', '0321 0154 0473 1265 2376 4567'),
  prism: shape('prism', 3, '01 02 03 12 14 25 34 35 45', '0143 0352 1254', '021 345'),
  pyramid: shape('pyramid', 3, '01 03 04 12 14 23 24 34', '0321', '014 124 234 304'),
};

export interface CellBlock {
  readonly shape: CellShape;
  /** Nodes to a cell. */
  readonly width: number;
  /** Positions in the file's list of nodes. */
  readonly nodes: Int32Array;
  /** For each cell, where it stands in the file. */
  readonly places: Int32Array;
  /** The groups that all these cells are in. */
  readonly names: readonly string[];
}

export interface MeshFile {
  /** For the user to see. */
  readonly format: string;
  /** The x, y and z of each node. */
  readonly coordinates: Float64Array;
  readonly blocks: readonly CellBlock[];
  readonly repairs: readonly string[];
  /** The line or byte of a cell's place, in words. */
  locate(place: number): string;
  fault(place: number, message: string): InputError;
}

export const cellCount = (blocks: readonly CellBlock[]): number =>
  blocks.reduce((count, { places }) => count + places.length, 0);
