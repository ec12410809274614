/** The first coarsening: from quadratic elements to the linear ones on their vertices. */
import type { Arena } from '../heap.ts';
import type { Positions } from '../ordering/dissection.ts';
import type { Nodes, Numbering, Rows } from './level.ts';

/** The first of each run of equal numbers, and then the length. */
function startsOfRuns(numbers: Int32Array): Int32Array {
  const starts: number[] = [];
  for (let i = 0; i < numbers.length; i++) if (numbers[i] !== numbers[i - 1]) starts.push(i);
  starts.push(numbers.length);
  return Int32Array.from(starts);
}

/** A block for each node with an unknown. */
export function numberNodes(
  { nodeOf, componentOf }: Pick<Nodes, 'nodeOf' | 'componentOf'>,
  arena: Arena,
): Numbering {
  const points = startsOfRuns(nodeOf);
  const blocks = points.length - 1;
  const slots = arena.i32(nodeOf.length, false);
  for (let block = 0; block < blocks; block++) {
    for (let i = points[block]; i < points[block + 1]; i++) slots[i] = 4 * block + componentOf[i];
  }
  return { points, slots, blocks };
}

export interface Vertices extends Numbering {
  readonly prolongation: Rows;
  /** The number of each unknown among those of the quadratic elements. */
  readonly origins: Int32Array;
  readonly positions: Positions;
}

export function vertexLevel(nodes: Nodes, arena: Arena): Vertices {
  const { nodeOf, componentOf, vertexCount, ends, dimension } = nodes;
  const coarseAt = new Int32Array(4 * vertexCount).fill(-1);
  const kept: number[] = [];
  for (let i = 0; i < nodeOf.length; i++) {
    if (nodeOf[i] < vertexCount) coarseAt[4 * nodeOf[i] + componentOf[i]] = kept.push(i) - 1;
  }
  const rowStart = arena.i32(nodeOf.length + 1);
  const [columns, values] = [arena.i32(2 * nodeOf.length, false), arena.f64(2 * nodeOf.length, false)];
  let count = 0;
  const add = (vertex: number, component: number, weight: number): void => {
    columns[count] = coarseAt[4 * vertex + component];
    if (columns[count] >= 0) values[count++] = weight;
  };
  for (let i = 0; i < nodeOf.length; i++) {
    const edge = nodeOf[i] - vertexCount;
    if (edge < 0) add(nodeOf[i], componentOf[i], 1);
    else for (let end = 0; end < 2; end++) add(ends[2 * edge + end], componentOf[i], 0.5);
    rowStart[i + 1] = count;
  }
  const origins = Int32Array.from(kept);
  const coordinates = new Float64Array(dimension * origins.length);
  origins.forEach((origin, i) => {
    for (let k = 0; k < dimension; k++)
      coordinates[dimension * i + k] = nodes.coordinates[dimension * nodeOf[origin] + k];
  });
  const own = {
    nodeOf: origins.map((i) => nodeOf[i]),
    componentOf: Uint8Array.from(kept, (i) => componentOf[i]),
  };
  return {
    ...numberNodes(own, arena),
    prolongation: { rowStart, columns: columns.subarray(0, count), values },
    origins,
    positions: { coordinates, dimension },
  };
}

/** What costs no energy away from the supports: a row for each unknown, and a column for each mode. */
export interface Modes {
  readonly count: number;
  readonly values: Float64Array;
}

/** The constants of each component and, for a solid, the rotations. */
export function smoothModes({ slots, positions }: Vertices, size: number, rotations: boolean): Modes {
  const { coordinates, dimension } = positions;
  const count = size + (rotations ? 2 * dimension - 3 : 0);
  const values = new Float64Array(count * slots.length);
  for (let i = 0; i < slots.length; i++) {
    const component = slots[i] & 3;
    const offset = (axis: number): number => coordinates[dimension * i + axis] - coordinates[axis];
    values[count * i + component] = 1;
    for (let from = 0; from < count - size; from++) {
      const to = (from + 1) % dimension;
      values[count * i + size + from] =
        component === from ? -offset(to) : component === to ? offset(from) : 0;
    }
  }
  return { count, values };
}
