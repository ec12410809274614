/**
 * Numbers everything a kernel can read in one flat vector of values:
 * [unknowns | prescribed field values | node coordinates | parameters].
 * All that follows the unknowns is the data, which a design determines.
 */
import { nodeCount, nodesPerElement, type Mesh } from '../mesh/mesh.ts';

export interface Field {
  readonly name: string;
  readonly components: number;
  /** Of the continuous Lagrange elements: 1 or 2. */
  readonly order: number;
}

/** For each component of each field, the nodes at which it is prescribed. */
export type PrescribedNodes = (field: string, component: number) => Iterable<number>;

export class Space {
  readonly mesh: Mesh;
  readonly fields: readonly Field[];
  readonly unknowns: number;
  readonly coordinateStart: number;
  readonly parameterStart: number;
  /** For each unknown and prescribed value, its field by position in `fields`, and its node. */
  readonly fieldOf: Uint8Array;
  readonly nodeOf: Int32Array;
  readonly #positions = new Map<string, Int32Array[]>();

  /** Nodes are numbered as the elements first reach them, so a range of unknowns is a compact patch of mesh. */
  constructor(mesh: Mesh, fields: readonly Field[], prescribed: PrescribedNodes) {
    this.mesh = mesh;
    this.fields = fields;
    const components = fields.flatMap(({ name, components, order }, field) => {
      const nodes = order === 1 ? mesh.vertexCount : nodeCount(mesh);
      const own = Array.from({ length: components }, (_, component) => {
        const fixed = new Uint8Array(nodes);
        for (const node of prescribed(name, component)) fixed[node] = 1;
        return { field, nodes, fixed, positions: new Int32Array(nodes) };
      });
      this.#positions.set(
        name,
        own.map(({ positions }) => positions),
      );
      return own;
    });

    const total = components.reduce((count, { nodes }) => count + nodes, 0);
    this.fieldOf = new Uint8Array(total);
    this.nodeOf = new Int32Array(total);
    this.unknowns = components.reduce((count, { fixed }) => fixed.reduce((a, b) => a - b, count), total);
    const next = [0, this.unknowns];
    const seen = new Uint8Array(nodeCount(mesh));
    for (const node of mesh.elements) {
      if (seen[node]) continue;
      seen[node] = 1;
      for (const { field, nodes, fixed, positions } of components) {
        if (node >= nodes) continue;
        const position = (positions[node] = next[fixed[node]]++);
        this.fieldOf[position] = field;
        this.nodeOf[position] = node;
      }
    }
    this.coordinateStart = total;
    this.parameterStart = total + mesh.nodes.length;
  }

  /** Where a component's value at each node stands. */
  positions(field: string, component: number): Int32Array {
    const positions = this.#positions.get(field)?.[component];
    if (!positions) throw new Error(`There is no component ${component} of ${field}`);
    return positions;
  }

  /** A function from an element and one of its nodes to that node's entry in `table`. */
  lookUp(table: ArrayLike<number>): (element: number, local: number) => number {
    const { elements } = this.mesh;
    const width = nodesPerElement(this.mesh);
    return (element, local) => table[elements[element * width + local]];
  }

  /** The coordinates of each unknown's node. */
  unknownCoordinates(): Float64Array {
    const { dimension, nodes } = this.mesh;
    const coordinates = new Float64Array(dimension * this.unknowns);
    for (let i = 0; i < this.unknowns; i++) {
      for (let k = 0; k < dimension; k++)
        coordinates[i * dimension + k] = nodes[this.nodeOf[i] * dimension + k];
    }
    return coordinates;
  }
}
