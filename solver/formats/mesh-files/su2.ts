/** Reads an SU2 file. Its sections may come in any order, and each of several zones becomes a region. */
import { shapes, type CellShape, type MeshFile } from '../../mesh/imported/cells.ts';
import { Growing } from '../../mesh/imported/indexes.ts';
import { meshFile, OpenBlock } from './blocks.ts';
import type { Scanner } from './scanner.ts';

/** By VTK's numbers. VTK turns a prism the other way than Gmsh does. */
const SHAPES = new Map<number, CellShape>([
  [1, shapes.point],
  [3, shapes.line],
  [5, shapes.triangle],
  [9, shapes.quadrilateral],
  [10, shapes.tetrahedron],
  [12, shapes.hexahedron],
  [13, shapes.prism],
  [14, shapes.pyramid],
]);
const COMMENTS = [...'%#'].map((sign) => sign.charCodeAt(0));

interface Zone {
  readonly firstNode: number;
  readonly blocks: OpenBlock[];
  /** The value of each keyword that has been met. */
  readonly counts: Map<string, number>;
  markers: number;
}

class Su2Reader {
  readonly #scanner: Scanner;
  readonly #coordinates = new Growing<Float64Array>(Float64Array);
  readonly #zones: Zone[] = [];
  #zone = this.#newZone();
  #dimension = 0;
  #zoneCount = 1;
  /** The name of the marker whose cells are still to come. */
  #marker?: string;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  read(): MeshFile {
    const scanner = this.#scanner;
    // Rows of numbers follow the keywords of periodic transforms and deformation boxes too.
    let passing = false;
    while (this.#nextRow()) {
      const [, key, value] = /^(\w+)\s*=\s*(.*)/.exec(scanner.line()) ?? [];
      if (key !== undefined) passing = !this.#readSection(key.toUpperCase(), value);
      else if (!passing) {
        const { place } = scanner;
        throw scanner.at >= scanner.bytes.length && scanner.bytes[place] > 64
          ? scanner.truncated()
          : scanner.fault(
              `Expected a keyword such as NPOIN= here: ${scanner.subject} has more rows than its count says. Correct the count, or save the mesh again.`,
            );
      }
    }
    this.#closeZone();
    if (this.#zones.length < this.#zoneCount) throw this.#missing(`zone ${this.#zones.length + 1}`);
    return meshFile(
      scanner,
      'SU2',
      this.#coordinates.filled,
      this.#zones.flatMap(({ blocks }) => blocks),
    );
  }

  #newZone(): Zone {
    const zone = { firstNode: this.#coordinates.length / 3, blocks: [], counts: new Map(), markers: 0 };
    this.#zones.push(zone);
    return zone;
  }

  #nextRow(): boolean {
    const scanner = this.#scanner;
    while (scanner.next() && COMMENTS.includes(scanner.bytes[scanner.at])) scanner.skipLine();
    return scanner.at < scanner.bytes.length;
  }

  #missing(what: string): Error {
    return this.#scanner.fault(
      `The mesh ends without ${what}: the file is truncated or incomplete. Save or copy it again.`,
      Math.min(this.#scanner.place, this.#scanner.bytes.length - 1),
    );
  }

  /** False for a keyword that does not describe the mesh. */
  #readSection(key: string, value: string): boolean {
    const scanner = this.#scanner;
    if (key === 'MARKER_TAG') {
      if (this.#marker !== undefined) throw this.#missing(`the MARKER_ELEMS of "${this.#marker}"`);
      this.#marker = value.replace(/\s+%.*/, '').replace(/^(["'])(.*)\1$/, '$2');
      return true;
    }
    if (!['NZONE', 'IZONE', 'NDIME', 'NELEM', 'NPOIN', 'NMARK', 'MARKER_ELEMS'].includes(key)) return false;
    scanner.subject = key;
    if (value === '' && scanner.at >= scanner.bytes.length) throw scanner.truncated();
    if (!/^\d+(\s|%|$)/.test(value))
      throw scanner.fault(`${key}= needs a whole number. Give one, or save the mesh again.`);
    const count = parseInt(value);
    if (key === 'NZONE') this.#zoneCount = count;
    else if (key === 'MARKER_ELEMS') this.#readMarker(count);
    else {
      if ((key === 'IZONE' && this.#zone.counts.size > 0) || this.#zone.counts.has(key)) {
        this.#closeZone();
        this.#zone = this.#newZone();
      }
      if (key !== 'IZONE') this.#zone.counts.set(key, count);
    }
    if (key === 'NDIME') {
      if ((count !== 2 && count !== 3) || (this.#dimension || count) !== count)
        throw scanner.fault(`NDIME is ${count}. It must be 2 or 3, and the same in every zone.`);
      this.#dimension = count;
    }
    if (key === 'NPOIN') this.#readPoints(count);
    if (key === 'NELEM') {
      const number = this.#zones.length;
      this.#readCells(count, () => (this.#zones.length > 1 ? [`zone${number}`] : []), false);
    }
    return true;
  }

  #readPoints(count: number): void {
    const scanner = this.#scanner;
    const dimension = this.#dimension || this.#laterDimension();
    for (let node = scanner.room(count, 4); node > 0; node--) {
      if (!this.#nextRow()) throw scanner.truncated();
      for (let axis = 0; axis < 3; axis++) this.#coordinates.push(axis < dimension ? scanner.real() : 0);
      scanner.skipLine();
    }
  }

  #laterDimension(): number {
    const scanner = this.#scanner;
    const { at, place } = scanner;
    while (this.#nextRow()) {
      const found = /^NDIME\s*=\s*([23])/i.exec(scanner.line());
      if (!found) continue;
      scanner.at = at;
      return Number(found[1]);
    }
    throw scanner.fault('The file does not give its dimension. Start it with NDIME= 2 or NDIME= 3.', place);
  }

  #readMarker(count: number): void {
    const [scanner, name] = [this.#scanner, this.#marker];
    if (name === undefined)
      throw scanner.fault('These MARKER_ELEMS have no name. Put a MARKER_TAG= before them.');
    this.#marker = undefined;
    this.#zone.markers++;
    // The halo of a periodic or partitioned mesh has one more line, and is no boundary.
    const halo = name === 'SEND_RECEIVE';
    if (halo && this.#nextRow()) scanner.skipLine();
    scanner.subject = `the marker "${name}"`;
    this.#readCells(count, () => (halo || name === '' ? [] : [name]), true);
  }

  #readCells(count: number, names: () => string[], ofMarker: boolean): void {
    const scanner = this.#scanner;
    const blocks = new Map<number, OpenBlock>();
    for (let cell = scanner.room(count, 4); cell > 0; cell--) {
      if (!this.#nextRow()) throw scanner.truncated();
      const type = scanner.integer();
      let block = blocks.get(type);
      if (!block) {
        const shape = SHAPES.get(type);
        if (!shape)
          throw scanner.fault(
            `Swage does not read the element type ${type}. Use the linear types 3, 5, 9, 10, 12, 13 and 14.`,
          );
        if (ofMarker ? shape.dimension >= (this.#dimension || 3) : shape.dimension > (this.#dimension || 3))
          throw scanner.fault(
            `A ${shape.name} cannot be in ${scanner.subject} of a mesh of this dimension. Check NDIME and the counts.`,
          );
        blocks.set(type, (block = new OpenBlock(shape, shape.vertices, names)));
        this.#zone.blocks.push(block);
      }
      for (let k = 0; k < block.width; k++)
        block.nodes.push(Math.max(-1, Math.min(scanner.integer(), 2 ** 31 - 1)));
      block.places.push(scanner.place);
      scanner.skipLine();
    }
  }

  #closeZone(): void {
    const { firstNode, blocks, counts, markers } = this.#zone;
    const absent = ['NELEM', 'NPOIN'].find((key) => !counts.has(key));
    if (absent) throw this.#missing(`its ${absent} section`);
    if (!counts.has('NMARK') && markers === 0) {
      const { at, bytes, repairs } = this.#scanner;
      if (at > bytes.length) throw this.#missing('its NMARK section, in the middle of a line');
      repairs.add('The file has no NMARK section. If it should name boundaries, it is truncated.');
    }
    const [points, expected] = [counts.get('NPOIN') ?? 0, counts.get('NMARK') ?? 0];
    if (markers < expected || this.#marker !== undefined)
      throw this.#missing(`marker ${markers + 1} of ${expected}`);
    for (const { shape, width, nodes, places } of blocks) {
      const { filled } = nodes;
      filled.forEach((node, slot) => {
        if (node < 0 || node >= points) {
          throw this.#scanner.fault(
            `This ${shape.name} uses the point ${node}, but the points are numbered from 0 to ${points - 1}. Save the mesh again.`,
            places.values[Math.floor(slot / width)],
          );
        }
        filled[slot] = firstNode + node;
      });
      for (let at = 0; shape === shapes.prism && at < filled.length; at += 3)
        filled.subarray(at + 1, at + 3).reverse();
    }
  }
}

export const readSu2 = (scanner: Scanner): MeshFile => new Su2Reader(scanner).read();
