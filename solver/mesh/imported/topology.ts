/** Orients the elements of a mesh and finds their neighbours. Refuses elements that are flat or overlap. */
import { FACE_NODES } from '../tetrahedra.ts';
import type { MeshFile } from './cells.ts';
import { ABSENT, Growing, Partition, sortDescending } from './indexes.ts';
import { meanJacobian, straightJacobian } from './jacobian.ts';
import { widthOf, type Numbered, type Volume } from './numbering.ts';
import { formatNode } from './space.ts';

/** The nodes of each side of an element, as those of a facet that has the element on its left. */
export const sideNodes = (dimension: number): number[][] =>
  dimension === 3 ? FACE_NODES : [0, 1, 2].map((k) => [k, (k + 1) % 3, 3 + k]);

/** A side is numbered as `(dimension + 1) * element + k`. */
export interface Topology {
  /** For each side, the same face seen from its other element, or `ABSENT`. */
  readonly across: Int32Array;
  /** The side with these vertices, if there is one; of two, that which turns as they do. */
  sideOf(vertices: readonly number[]): number;
  /** For each element, 1 if the file has it the other way round. */
  readonly turned: Uint8Array;
}

/** Turns the elements that have a negative volume. */
function orient(file: MeshFile, mesh: Numbered): Uint8Array {
  const { dimension, nodes, elements, places } = mesh;
  const [width, measure] = [widthOf(dimension), mesh.straight ? straightJacobian : meanJacobian];
  const swaps = dimension === 2 ? [0, 1, 4, 5] : [0, 1, 5, 6, 7, 8];
  return new Uint8Array(places.length).map((_, element) => {
    const at = width * element;
    let [size, reach] = [0, 0];
    for (let axis = 0; axis < dimension; axis++) {
      const origin = nodes[dimension * elements[at] + axis];
      reach = Math.max(reach, Math.abs(origin));
      for (let k = 1; k <= dimension; k++)
        size = Math.max(size, Math.abs(nodes[dimension * elements[at + k] + axis] - origin));
    }
    const mean = measure(mesh, element);
    if (!(Math.abs(mean) > 8 * Number.EPSILON * (reach + size) * size ** (dimension - 1))) {
      throw file.fault(
        places[element],
        `This element, at ${formatNode(mesh, elements[at])}, is degenerate: it has no ${dimension === 2 ? 'area' : 'volume'}. Mesh the part again.`,
      );
    }
    for (let k = 0; mean < 0 && k < swaps.length; k += 2) {
      const node = elements[at + swaps[k]];
      elements[at + swaps[k]] = elements[at + swaps[k + 1]];
      elements[at + swaps[k + 1]] = node;
    }
    return mean < 0 ? 1 : 0;
  });
}

export function connect(file: MeshFile, mesh: Numbered): Topology {
  const { dimension, elements, places, sets } = mesh;
  const turned = orient(file, mesh);
  const [corners, width, locals] = [dimension + 1, widthOf(dimension), sideNodes(dimension)];
  const across = new Int32Array(corners * places.length).fill(ABSENT);
  const parities = new Uint8Array(across.length);
  const firstSide = new Growing<Int32Array>(Int32Array, sets.size + across.length / 2);
  const vertices = new Int32Array(dimension);
  const elementOf = (side: number): number => Math.floor(side / corners);

  function overlap(sides: number[]): never {
    const usual = Math.round(turned.reduce((sum, flag) => sum + flag, 0) / turned.length);
    const [culprit, other] = sides
      .map(elementOf)
      .sort((a, b) => (turned[b] ^ usual) - (turned[a] ^ usual) || places[b] - places[a]);
    const [where, rival] = [formatNode(mesh, vertices[0]), file.locate(places[other])];
    const cause =
      places[culprit] === places[other]
        ? `This element, at ${where}, is inverted or twisted.`
        : sides.length > 2
          ? `This element shares a side at ${where} with two others, as that of ${rival}: the mesh is not a manifold.`
          : `This element, at ${where}, is inverted or overlaps that of ${rival}.`;
    throw file.fault(places[culprit], `${cause} Mesh the part again, or mend it there.`);
  }

  for (let side = 0; side < across.length; side++) {
    const local = locals[side % corners];
    for (let k = 0; k < dimension; k++) vertices[k] = elements[width * elementOf(side) + local[k]];
    parities[side] = sortDescending(vertices);
    const face = sets.addAll(vertices);
    while (firstSide.length <= face) firstSide.push(ABSENT);
    const other = firstSide.values[face];
    if (other === ABSENT) firstSide.values[face] = side;
    else if (across[other] !== ABSENT) overlap([side, other, across[other]]);
    else if (parities[side] === parities[other]) overlap([side, other]);
    else across[(across[side] = other)] = side;
  }

  function sideOf(given: readonly number[]): number {
    const sorted = [...given];
    const parity = sortDescending(sorted);
    const face = sorted.reduce((set, vertex) => sets.find(set, vertex));
    const side = face === ABSENT ? ABSENT : firstSide.values[face];
    return side === ABSENT || parities[side] === parity || across[side] === ABSENT ? side : across[side];
  }
  return { across, sideOf, turned };
}

/** How many parts share no node with each other. */
export function bodyCount({ dimension, elements, vertexCount }: Volume): number {
  const bodies = new Partition(vertexCount);
  for (let at = 0; at < elements.length; at += widthOf(dimension))
    for (let k = 1; k <= dimension; k++) bodies.join(elements[at], elements[at + k]);
  let count = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) if (bodies.root(vertex) === vertex) count++;
  return count;
}
