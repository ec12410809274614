/** What the sections of a Gmsh file hold, in any version. */
import { shapes, type CellShape } from '../../mesh/imported/cells.ts';
import { OpenBlock } from './blocks.ts';
import type { Scanner } from './scanner.ts';

const { point, line, triangle, quadrilateral, tetrahedron, hexahedron, prism, pyramid } = shapes;
const linear = [line, triangle, quadrilateral, tetrahedron, hexahedron, prism, pyramid];
/** By Gmsh's number less one: the linear shapes, the complete quadratic ones, the point, and the serendipity ones. */
const SHAPES = [...linear, ...linear, point, quadrilateral, hexahedron, prism, pyramid];
const WIDTHS = [2, 3, 4, 4, 8, 6, 5, 3, 6, 9, 10, 27, 18, 14, 1, 8, 20, 15, 13];
const HIGHEST_TYPE = 140;
const ENTITY_WORDS = ['point', 'curve', 'surface', 'volume'];

export class GmshContent {
  coordinates = new Float64Array(0);
  readonly blocks: OpenBlock[] = [];
  /** By "dimension tag": the names of physical groups, and the groups of entities. */
  readonly names = new Map<string, string>();
  readonly entities = new Map<string, number[]>();
  readonly #scanner: Scanner;
  /** For each tag, its node's position plus one. Tags far beyond the count go to the map. */
  #dense = new Int32Array(0);
  readonly #sparse = new Map<number, number>();

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  expectNodes(count: number): void {
    if (this.coordinates.length > 0)
      throw this.#scanner.fault(
        'The file has a second list of nodes. Open it in Gmsh and save it as one mesh.',
      );
    this.coordinates = new Float64Array(3 * this.#scanner.room(count, 8));
    this.#dense = new Int32Array(2 * count + 1);
  }

  tagNode(tag: number, node: number): void {
    if (this.#nodeOf(tag) >= 0)
      throw this.#scanner.fault(`The node ${tag} is given twice. Save the mesh again.`);
    if (tag >= 0 && tag < this.#dense.length) this.#dense[tag] = node + 1;
    else this.#sparse.set(tag, node + 1);
  }

  readPosition(node: number): void {
    for (let axis = 0; axis < 3; axis++) {
      const value = (this.coordinates[3 * node + axis] = this.#scanner.real());
      if (!Number.isFinite(value))
        throw this.#scanner.fault(`A coordinate is ${value}. Mesh the part again.`);
    }
  }

  /** Starts a block of cells of one of Gmsh's types. */
  open(type: number, groups: (shape: CellShape) => readonly number[], expected = 0): OpenBlock {
    const [shape, width] = [SHAPES[type - 1], WIDTHS[type - 1]];
    if (!shape) {
      throw this.#scanner.fault(
        type > 0 && type <= HIGHEST_TYPE
          ? `Elements of type ${type} are not of the first or second order. Mesh again with gmsh -order 2.`
          : `There is no element type ${type}. Save the mesh again.`,
      );
    }
    const { dimension } = shape;
    // A negative tag only says that the entity is reversed in its group.
    const names = (): string[] =>
      groups(shape)
        .map(Math.abs)
        .filter((tag) => tag > 0)
        .map((tag) => this.names.get(`${dimension} ${tag}`) || `${ENTITY_WORDS[dimension]}${tag}`);
    const block = new OpenBlock(shape, width, names, this.#scanner.room(expected, 2 * width));
    this.blocks.push(block);
    return block;
  }

  /** Reads the nodes that end a cell's record. `wide` tags are a size_t. */
  readCell({ width, nodes, places }: OpenBlock, wide: boolean): void {
    const scanner = this.#scanner;
    for (let k = 0; k < width; k++) {
      const tag = wide ? scanner.size() : scanner.integer();
      const node = this.#nodeOf(tag);
      if (node < 0)
        throw scanner.fault(
          `This element uses the node ${tag}, which is not among the nodes. Save the mesh again.`,
        );
      nodes.push(node);
    }
    scanner.end();
    places.push(scanner.place);
  }

  #nodeOf(tag: number): number {
    return (tag >= 0 && tag < this.#dense.length ? this.#dense[tag] : (this.#sparse.get(tag) ?? 0)) - 1;
  }
}

/** By name. Each reads what lies between a section's two markers. */
export type Sections = Record<string, () => void>;
