/** Divides each edge of a mesh into equal parts, on its curved elements (Edelsbrunner and Grayson, 2000). */
import { nodeCount, type Mesh } from '../mesh.ts';
import { EDGE_ENDS } from '../tetrahedra.ts';
import { ABSENT, Growing, SetIndex, sortDescending } from './indexes.ts';

/** The nodes of the parts that lie inside one vertex, edge, face or solid of the whole. */
interface Home {
  readonly vertices: readonly number[];
  readonly points: number[];
}

/** A subdivided simplex. Neighbours agree on their common side if each takes its vertices in descending order. */
interface Template {
  /** Barycentric coordinates, times twice the number of parts. */
  readonly points: readonly (readonly number[])[];
  readonly homes: readonly Home[];
  /** The nodes of all parts: for a simplex whose vertices sort by an even permutation, then by an odd one. */
  readonly parts: readonly (readonly number[])[];
}

const edgesOf = (dimension: number): number[][] =>
  Array.from({ length: (dimension * (dimension + 1)) / 2 }, (_, edge) =>
    EDGE_ENDS.slice(2 * edge, 2 * edge + 2),
  );

/** All lists of a length whose values descend, or stay, from at most `most` to at least 0. */
const descents = (length: number, most: number): number[][] =>
  length === 0
    ? [[]]
    : Array.from({ length: most + 1 }, (_, first) =>
        descents(length - 1, first).map((rest) => [first, ...rest]),
      ).flat();

const permutations = (items: readonly number[]): number[][] =>
  items.length === 0
    ? [[]]
    : items.flatMap((first, i) => permutations(items.toSpliced(i, 1)).map((rest) => [first, ...rest]));

/** In the coordinates of `descents` the simplex is a corner of a cubic grid, and each part a path across one cube. */
function template(dimension: number, factor: number): Template {
  const grid = descents(dimension, 2 * factor);
  const keyOf = (point: readonly number[]): number =>
    point.reduce((key, value) => key * (2 * factor + 1) + value);
  const numbers = new Map(grid.map((point, number) => [keyOf(point), number]));
  const points = grid.map((point) => [2 * factor, ...point].map((value, k) => value - (point[k] ?? 0)));
  const homes = Map.groupBy(points.keys(), (point) => points[point].map(Math.sign).join());
  const [axes, edges] = [[0, 1, 2].slice(0, dimension), edgesOf(dimension)];
  const [orders, evenOrder] = [permutations(axes), sortDescending([...axes])];
  const parts: number[][] = [[], []];
  for (const origin of descents(dimension, factor - 1)) {
    for (const order of orders) {
      const path = [0, ...axes.map((k) => k + 1)].map((steps) =>
        origin.map((value, axis) => 2 * value + (order.indexOf(axis) < steps ? 2 : 0)),
      );
      if (path.some((point) => point.some((value, k) => value < point[k + 1]))) continue;
      parts.forEach((own, odd) => {
        const corners =
          (sortDescending([...order]) ^ evenOrder) === odd ? path : [path[1], path[0], ...path.slice(2)];
        const keys = corners.map(keyOf);
        for (const key of [...keys, ...edges.map(([a, b]) => (keys[a] + keys[b]) / 2)])
          own.push(numbers.get(key) ?? ABSENT);
      });
    }
  }
  return {
    points,
    homes: Array.from(homes.values(), (own) => ({
      vertices: points[own[0]].flatMap((share, k) => (share > 0 ? [k] : [])),
      points: own,
    })),
    parts,
  };
}

/** Gives the parts of each cell their nodes, numbered as they come. */
class Subdivision {
  /** For each new node, its coordinates, and 1 if it is a vertex. */
  readonly coordinates = new Growing<Float64Array>(Float64Array);
  readonly isVertex = new Growing<Int32Array>(Int32Array);
  /** For each node of the whole mesh, the first new node at that vertex or inside that edge. */
  readonly firstNodes: Int32Array;
  readonly #mesh: Mesh;
  readonly #factor: number;
  readonly #sets: SetIndex;
  readonly #firstOfSet = new Growing<Int32Array>(Int32Array);

  constructor(mesh: Mesh, factor: number) {
    this.#mesh = mesh;
    this.#factor = factor;
    this.#sets = new SetIndex(mesh.vertexCount);
    this.firstNodes = new Int32Array(nodeCount(mesh));
  }

  /** `values` has one for each node of each cell, and is interpolated. */
  divide(
    cells: Int32Array,
    dimension: number,
    values?: Float64Array,
  ): { cells: Int32Array; values: Float64Array } {
    const { points, homes, parts } = template(dimension, this.#factor);
    const edges = edgesOf(dimension);
    const width = dimension + 1 + edges.length;
    const between = (a: number, b: number): number =>
      dimension + 1 + edges.findIndex((ends) => ends.includes(a) && ends.includes(b));
    const weights = points.map((point) => {
      const shares = point.map((share) => share / (2 * this.#factor));
      return [...shares.map((s) => s * (2 * s - 1)), ...edges.map(([a, b]) => 4 * shares[a] * shares[b])];
    });
    const divided = new Int32Array((cells.length / width) * parts[0].length);
    const interpolated = new Float64Array(values ? divided.length : 0);
    const numbers = new Int32Array(points.length);

    for (let at = 0, filled = 0; at < cells.length; at += width) {
      const vertices = cells.slice(at, at + dimension + 1);
      const odd = sortDescending(vertices);
      const order = Array.from(vertices, (vertex) => cells.indexOf(vertex, at) - at);
      const slots = [...order, ...edges.map(([a, b]) => between(order[a], order[b]))].map(
        (slot) => at + slot,
      );
      const nodes = slots.map((slot) => cells[slot]);
      for (const home of homes) {
        const set = this.#sets.addAll(home.vertices.map((k) => vertices[k]));
        while (this.#firstOfSet.length <= set) this.#firstOfSet.push(ABSENT);
        if (this.#firstOfSet.values[set] === ABSENT) {
          this.#firstOfSet.values[set] = this.isVertex.length;
          const [a, b] = home.vertices;
          if (home.vertices.length <= 2)
            this.firstNodes[nodes[b === undefined ? a : between(a, b)]] = this.isVertex.length;
          for (const point of home.points) this.#add(points[point], weights[point], nodes, nodes[a]);
        }
        home.points.forEach((point, i) => (numbers[point] = this.#firstOfSet.values[set] + i));
      }
      for (const point of parts[odd]) {
        if (values)
          interpolated[filled] = weights[point].reduce(
            (sum, weight, k) => sum + weight * values[slots[k]],
            0,
          );
        divided[filled++] = numbers[point];
      }
    }
    return { cells: divided, values: interpolated };
  }

  /** Offsets from a node that the point's home has keep a coordinate exact where it is constant. */
  #add(point: readonly number[], weights: readonly number[], nodes: readonly number[], base: number): void {
    const { dimension, nodes: positions } = this.#mesh;
    for (let axis = 0; axis < dimension; axis++) {
      const origin = positions[dimension * base + axis];
      let offset = 0;
      for (let k = 0; k < weights.length; k++)
        offset += weights[k] * (positions[dimension * nodes[k] + axis] - origin);
      this.coordinates.push(origin + offset);
    }
    this.isVertex.push(point.every((share) => share % 2 === 0) ? 1 : 0);
  }
}

const repeated = (values: Int32Array, times: number): Int32Array =>
  new Int32Array(values.length * times).map((_, i) => values[Math.floor(i / times)]);

export function subdivide(mesh: Mesh, factor: number): Mesh {
  const { dimension, vertexCount: oldVertices } = mesh;
  const subdivision = new Subdivision(mesh, factor);
  const { cells: elements } = subdivision.divide(mesh.elements, dimension);
  const { cells: facets, values: facetParameter } = subdivision.divide(
    mesh.facets,
    dimension - 1,
    mesh.facetParameter,
  );
  const [isVertex, coordinates] = [subdivision.isVertex.filled, subdivision.coordinates.filled];
  const vertexCount = isVertex.reduce((count, flag) => count + flag);
  const next = [vertexCount, 0];
  const numbers = isVertex.map((flag) => next[flag]++);
  const nodes = new Float64Array(coordinates.length);
  coordinates.forEach(
    (value, i) => (nodes[dimension * numbers[Math.floor(i / dimension)] + (i % dimension)] = value),
  );
  const heirs = (node: number): number[] =>
    Array.from(
      { length: node < oldVertices ? 1 : 2 * factor - 1 },
      (_, i) => numbers[subdivision.firstNodes[node] + i],
    );
  const marks = mesh.marks?.map(({ name, nodes: own }) => ({
    name,
    nodes: Int32Array.from([...own].flatMap(heirs)).sort(),
  }));
  return {
    ...mesh,
    nodes,
    vertexCount,
    elements: elements.map((node) => numbers[node]),
    elementRegion: repeated(mesh.elementRegion, factor ** dimension),
    facets: facets.map((node) => numbers[node]),
    facetBoundary: repeated(mesh.facetBoundary, factor ** (dimension - 1)),
    facetCurve: repeated(mesh.facetCurve, factor ** (dimension - 1)),
    facetParameter,
    ...(marks && { marks }),
  };
}
