/**
 * Splits cells into simplices with no new vertex. Each quadrilateral face is cut from its least vertex, and a solid is
 * the cone from its own least vertex over the faces that do not touch it, so neighbours agree (Dompierre, Labbé,
 * Vallet and Camarero, 1999).
 */
import { cross, dot, norm } from '../../geometry/triple.ts';
import { EDGE_ENDS } from '../tetrahedra.ts';
import { cellCount, shapes, type CellBlock, type CellShape, type MeshFile } from './cells.ts';
import type { Groups } from './groups.ts';
import { ABSENT, Growing, SetIndex, sortDescending } from './indexes.ts';
import { chordOf, type Nodes } from './space.ts';

/** In the file's numbering. A middle node is `ABSENT` on a straight edge; `centres` follow the file's nodes. */
export interface Simplices {
  readonly elements: Int32Array;
  readonly regions: Int32Array;
  readonly places: Int32Array;
  readonly centres: Float64Array;
}

const mostSimplices = ({ dimension, vertices }: CellShape): number =>
  vertices === 8 ? 6 : vertices - dimension;

export const simplexCount = (blocks: readonly CellBlock[]): number =>
  blocks.reduce((count, { shape, places }) => count + mostSimplices(shape) * places.length, 0);

/** The two triangles of a quadrilateral, cut from its corner at `first`. */
export const halves = (corners: ArrayLike<number>, first: number): number[][] =>
  [1, 2].map((step) => [0, step, step + 1].map((k) => corners[(first + k) % 4]));

/** For each pair of vertices, the position in a complete second-order cell of the node between them. */
function middleSlots({ vertices, edges, quadrilaterals }: CellShape): Int32Array {
  const slots = new Int32Array(64).fill(vertices + edges.length + quadrilaterals.length);
  const set = (a: number, b: number, slot: number): void => void (slots[8 * a + b] = slots[8 * b + a] = slot);
  edges.forEach(([a, b], edge) => set(a, b, vertices + edge));
  quadrilaterals.forEach(([a, b, c, d], face) => {
    set(a, c, vertices + edges.length + face);
    set(b, d, vertices + edges.length + face);
  });
  return slots;
}

/** For each node that only a complete cell has, its weights on the nodes of a first-order or serendipity cell. */
function centreWeights({ shape, width }: CellBlock): number[][] {
  const { vertices, edges, quadrilaterals } = shape;
  const all = Array.from({ length: vertices }, (_, vertex) => vertex);
  return [...quadrilaterals, all].map((own) => [
    ...all.map((vertex) => (own.includes(vertex) ? (width > vertices ? -1 / 4 : 1 / own.length) : 0)),
    ...edges
      .slice(0, width - vertices)
      .map((ends) => (ends.every((end) => own.includes(end)) ? 2 / own.length : 0)),
  ]);
}

/** The shorter diagonal, unless it leaves a flat or an inverted half and the other does better. */
function flatCut(points: Nodes, cell: Int32Array): number {
  const balance = (cut: number): number => {
    const [left, right] = halves(cell, cut).map(([a, b, c]) =>
      cross(chordOf(points, a, b), chordOf(points, a, c)),
    );
    return dot(left, right) / (dot(left, left) + dot(right, right));
  };
  const [first, second] = [0, 1].map((k) => norm(chordOf(points, cell[k], cell[k + 2])));
  const shorter = second < (1 - 1e-6) * first ? 1 : 0;
  const own = balance(shorter);
  return own > 0.1 || own >= balance(1 - shorter) ? shorter : 1 - shorter;
}

function leastOf(cell: Int32Array, corners: readonly number[]): number {
  let least = 0;
  for (let k = 1; k < corners.length; k++) if (cell[corners[k]] < cell[corners[least]]) least = k;
  return least;
}

/** Gives the simplices of a cell, by the positions of their vertices in it. */
function splitter(shape: CellShape, points: Nodes): (cell: Int32Array) => readonly (readonly number[])[] {
  const all = Array.from({ length: shape.vertices }, (_, vertex) => vertex);
  const whole = [all];
  if (shape.vertices === shape.dimension + 1) return () => whole;
  if (shape === shapes.quadrilateral) return (cell) => halves(all, flatCut(points, cell));
  const known: number[][][] = [];
  return (cell) => {
    const apex = leastOf(cell, all);
    let key = 0;
    for (const face of shape.quadrilaterals) key = 2 * key + (leastOf(cell, face) & 1);
    return (known[8 * key + apex] ??= [
      ...shape.triangles.filter((face) => !face.includes(apex)),
      ...shape.quadrilaterals.flatMap((face) =>
        face.includes(apex) ? [] : halves(face, leastOf(cell, face)),
      ),
    ].map((face) => [apex, ...face]));
  };
}

export function splitCells(
  file: MeshFile,
  blocks: readonly CellBlock[],
  points: Nodes,
  groups: Groups,
): Simplices {
  const { dimension, nodes } = points;
  const width = dimension === 2 ? 6 : 10;
  const count = simplexCount(blocks);
  const [elements, regions, places] = [width, 1, 1].map((each) => new Int32Array(each * count));
  const centres = new Growing<Float64Array>(Float64Array);
  const nodeCount = nodes.length / dimension;
  // Gmsh 2 writes a cell once for each of its groups.
  const seen = blocks.length > 1 ? new SetIndex(nodeCount, cellCount(blocks)) : undefined;
  const firstSimplex = new Growing<Int32Array>(Int32Array);
  const sorted = new Int32Array(8);
  let filled = 0;

  for (const block of blocks) {
    const { shape } = block;
    const [split, slots, weights] = [splitter(shape, points), middleSlots(shape), centreWeights(block)];
    const firstCentre = shape.vertices + shape.edges.length;
    const region = groups.ownerOf(block);
    const cell = new Int32Array(27);
    const addCentre = (own: readonly number[]): number => {
      for (let axis = 0; axis < dimension; axis++) {
        let sum = 0;
        for (let k = 0; k < own.length; k++) sum += own[k] * nodes[dimension * cell[k] + axis];
        centres.push(sum);
      }
      return nodeCount + centres.length / dimension - 1;
    };
    const hasCentres = dimension === 3 || block.width > shape.vertices;

    block.places.forEach((place, index) => {
      cell.fill(ABSENT);
      for (let k = 0; k < block.width; k++) cell[k] = block.nodes[index * block.width + k];
      for (let k = 0; k < shape.vertices; k++) sorted[k] = cell[k];
      sortDescending(sorted, shape.vertices);
      for (let k = 1; k < shape.vertices; k++) {
        if (sorted[k] === sorted[k - 1])
          throw file.fault(
            place,
            `This ${shape.name} is degenerate: it has one node twice. Mesh the part again.`,
          );
      }
      if (seen) {
        const set = seen.addAll(sorted, shape.vertices);
        while (firstSimplex.length <= set) firstSimplex.push(ABSENT);
        const first = firstSimplex.values[set];
        if (first === ABSENT) firstSimplex.values[set] = filled;
        else {
          for (let i = first; places[i] === places[first]; i++)
            regions[i] = groups.winner(regions[i], region);
          return;
        }
      }
      for (const corners of split(cell)) {
        let at = width * filled;
        for (const corner of corners) elements[at++] = cell[corner];
        for (let k = 0; k < dimension * (dimension + 1); k += 2) {
          const slot = slots[8 * corners[EDGE_ENDS[k]] + corners[EDGE_ENDS[k + 1]]];
          if (cell[slot] === ABSENT && slot >= firstCentre && hasCentres)
            cell[slot] = addCentre(weights[slot - firstCentre]);
          elements[at++] = cell[slot];
        }
        regions[filled] = region;
        places[filled++] = place;
      }
    });
  }
  return {
    elements: elements.subarray(0, width * filled),
    regions: regions.subarray(0, filled),
    places: places.subarray(0, filled),
    centres: centres.filled,
  };
}
