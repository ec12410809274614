/** Puts simplices in a space-filling order, and numbers their nodes as they are first used. */
import { norm } from '../../geometry/triple.ts';
import { hilbertOrder } from '../hilbert.ts';
import type { Mesh } from '../mesh.ts';
import { EDGE_ENDS } from '../tetrahedra.ts';
import type { MeshFile } from './cells.ts';
import { ABSENT, SetIndex } from './indexes.ts';
import { chordOf, extentsOf, formatNode, type Nodes } from './space.ts';
import type { Simplices } from './split.ts';

export type Volume = Pick<Mesh, 'dimension' | 'nodes' | 'vertexCount' | 'elements' | 'elementRegion'>;

export interface Numbered extends Volume {
  /** Of each element's cell, in the file. */
  readonly places: Int32Array;
  /** The vertex that each node of the file has become, or `ABSENT`. */
  readonly vertexOf: Int32Array;
  /** The number of a pair of vertices is that of its middle node. */
  readonly sets: SetIndex;
  /** True if the cells are all linear simplices, or linear and plane. */
  readonly straight: boolean;
}

/** A cell's number and an item's position together fill the 53 bits that a double holds exactly. */
export const MOST_SIMPLICES = 1 << 23;
const BITS = 10;

export const widthOf = (dimension: number): number => ((dimension + 1) * (dimension + 2)) / 2;

/** The positions of points of space along Morton's curve. */
function mortonOrder(points: Float64Array): Int32Array {
  const extents = extentsOf({ dimension: 3, nodes: points });
  const scale = (2 ** BITS - 1) / Math.max(...extents.map(([low, high]) => high - low));
  const spread = new Int32Array(2 ** BITS).map((_, value) => parseInt(value.toString(2), 8));
  const keys = new Float64Array(points.length / 3).map((_, i) => {
    let cell = 0;
    for (let axis = 0; axis < 3; axis++)
      cell |= spread[((points[3 * i + axis] - extents[axis][0]) * scale) | 0] << axis;
    return cell * MOST_SIMPLICES + i;
  });
  keys.sort();
  return new Int32Array(keys.length).map((_, i) => keys[i] % MOST_SIMPLICES);
}

function spaceFillingOrder({ elements, places }: Simplices, { dimension, nodes }: Nodes): Int32Array {
  const width = widthOf(dimension);
  const centres = new Float64Array(dimension * places.length);
  for (let element = 0; element < places.length; element++) {
    for (let k = 0; k <= dimension; k++) {
      const at = dimension * elements[width * element + k];
      for (let axis = 0; axis < dimension; axis++) centres[dimension * element + axis] += nodes[at + axis];
    }
  }
  return dimension === 2 ? hilbertOrder(centres) : mortonOrder(centres);
}

/** Calls `visit` with the two ends and the middle of each edge of each element. */
export function eachEdge(
  { dimension, elements }: Volume,
  visit: (a: number, b: number, middle: number, slot: number) => void,
): void {
  const width = widthOf(dimension);
  for (let at = 0; at < elements.length; at += width) {
    for (let k = 0, slot = at + dimension + 1; slot < at + width; k += 2, slot++)
      visit(elements[at + EDGE_ENDS[k]], elements[at + EDGE_ENDS[k + 1]], elements[slot], slot);
  }
}

/** The nodes of a mesh with all its edges straight. */
export function straightNodes(volume: Volume): Float64Array {
  const { dimension } = volume;
  const nodes = volume.nodes.slice();
  eachEdge(volume, (a, b, middle) => {
    for (let axis = 0; axis < dimension; axis++)
      nodes[dimension * middle + axis] = (nodes[dimension * a + axis] + nodes[dimension * b + axis]) / 2;
  });
  return nodes;
}

export function numberNodes(file: MeshFile, simplices: Simplices, points: Nodes): Numbered {
  const { dimension } = points;
  const width = widthOf(dimension);
  const order = spaceFillingOrder(simplices, points);
  const elements = new Int32Array(simplices.elements.length);
  const vertexOf = new Int32Array(points.nodes.length / dimension).fill(ABSENT);
  let vertexCount = 0;
  order.forEach((from, to) => {
    for (let k = 0; k < width; k++) {
      const node = simplices.elements[width * from + k];
      if (k <= dimension && vertexOf[node] === ABSENT) vertexOf[node] = vertexCount++;
      elements[width * to + k] = k <= dimension ? vertexOf[node] : node;
    }
  });
  const elementRegion = order.map((from) => simplices.regions[from]);
  const places = order.map((from) => simplices.places[from]);
  const volume = { dimension, nodes: points.nodes, vertexCount, elements, elementRegion };

  // By Euler's formula there are about so many edges and faces.
  const sets = new SetIndex(vertexCount, Math.ceil(1.1 * (vertexCount + (2 * dimension - 3) * order.length)));
  const given = simplices.elements;
  const straight =
    simplices.centres.length === 0 &&
    given.every((node, slot) => slot % width <= dimension || node === ABSENT);
  eachEdge(volume, (a, b, node, slot) => {
    given[slot] = node;
    elements[slot] = sets.add(Math.max(a, b), Math.min(a, b));
  });
  const place = (nodes: Float64Array, to: number, node: number): void => {
    const beyond = dimension * node - points.nodes.length;
    for (let axis = 0; axis < dimension; axis++)
      nodes[dimension * to + axis] =
        beyond < 0 ? points.nodes[dimension * node + axis] : simplices.centres[beyond + axis];
  };
  const vertices = new Float64Array(dimension * sets.size);
  vertexOf.forEach((vertex, node) => vertex !== ABSENT && place(vertices, vertex, node));
  const mesh = {
    ...volume,
    nodes: straightNodes({ ...volume, nodes: vertices }),
    places,
    vertexOf,
    sets,
    straight,
  };
  if (straight) return mesh;

  const sources = new Int32Array(sets.size).fill(ABSENT);
  eachEdge(mesh, (a, b, middle, slot) => {
    const [node, earlier] = [given[slot], sources[middle]];
    if (node === ABSENT || node === earlier) return;
    if (earlier === ABSENT || node < vertexOf.length) place(mesh.nodes, middle, (sources[middle] = node));
    if (earlier === ABSENT || Math.max(node, earlier) >= vertexOf.length) return;
    if (norm(chordOf(points, node, earlier)) <= 1e-4 * norm(chordOf(mesh, a, b))) return;
    throw file.fault(
      places[Math.floor(slot / width)],
      `This element and its neighbour give the edge at ${formatNode(mesh, middle)} different middle nodes. Mesh the part again.`,
    );
  });
  return mesh;
}
