/** Gathers the cells of a file, as they are read, into blocks. */
import type { CellBlock, CellShape, MeshFile } from '../../mesh/imported/cells.ts';
import { Growing } from '../../mesh/imported/indexes.ts';
import type { Scanner } from './scanner.ts';

export class OpenBlock {
  readonly shape: CellShape;
  readonly width: number;
  readonly nodes: Growing<Int32Array>;
  readonly places: Growing<Int32Array>;
  /** A file may give the names after the cells. */
  readonly #names: () => readonly string[];

  constructor(shape: CellShape, width: number, names: () => readonly string[], expected = 16) {
    this.shape = shape;
    this.width = width;
    this.#names = names;
    this.nodes = new Growing<Int32Array>(Int32Array, width * expected);
    this.places = new Growing<Int32Array>(Int32Array, expected);
  }

  close(): CellBlock {
    const { shape, width, nodes, places } = this;
    return { shape, width, nodes: nodes.filled, places: places.filled, names: this.#names() };
  }
}

export const meshFile = (
  scanner: Scanner,
  format: string,
  coordinates: Float64Array,
  blocks: readonly OpenBlock[],
): MeshFile => ({
  format,
  coordinates,
  blocks: blocks.filter(({ places }) => places.length > 0).map((block) => block.close()),
  repairs: [...scanner.repairs],
  locate: (place) => scanner.locate(place),
  fault: (place, message) => scanner.fault(message, place),
});
