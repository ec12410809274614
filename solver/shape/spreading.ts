/** How the nodes of a mesh share in the motion of a body. */
import { range } from '../discretization/simplex.ts';
import { ComputationError, InputError } from '../errors.ts';
import { factorDense } from '../linalg/dense-lu.ts';
import { asColumn, matrix, multiply, type Matrix } from '../linalg/dense.ts';
import type { Arena } from '../linalg/heap.ts';
import { nodeCount, type Mesh } from '../mesh/mesh.ts';
import { hasCurvedInnerEdges, spreadElastically, spreadToEdges } from './motion.ts';

/** The body's law is taken at some nodes, each with a share in it. */
export interface Spreading {
  readonly nodes: readonly number[];
  readonly shares: Float64Array;
  /** From the displacements of those nodes to all. Without it, no other node moves. */
  readonly interpolation?: Matrix;
}

/** A dense system of more centres would take minutes, and its weights too much memory. */
const [mostCentres, mostWeights] = [4000, 2 ** 25];

export const distanceFrom =
  ({ nodes, dimension }: Mesh, centre: ArrayLike<number>) =>
  (node: number): number => {
    let squares = 0;
    for (let k = 0; k < dimension; k++) squares += (nodes[dimension * node + k] - centre[k]) ** 2;
    return Math.sqrt(squares);
  };

export function blended(shares: Float64Array): Spreading {
  const nodes = [...shares.keys()].filter((node) => shares[node] !== 0);
  return { nodes, shares: Float64Array.from(nodes, (node) => shares[node]) };
}

/** Persson, Peraire and Bonet (2009), equation 19. */
export function quinticBlend(
  mesh: Mesh,
  centre: readonly number[],
  [inner, outer]: readonly number[],
): Spreading {
  const distance = distanceFrom(mesh, centre);
  return blended(
    new Float64Array(nodeCount(mesh)).map((_, node) => {
      const s = Math.min(1, Math.max(0, (outer - distance(node)) / (outer - inner)));
      return s ** 3 * (10 - 15 * s + 6 * s * s);
    }),
  );
}

/** Pecka (2022), section 5.1, with a diffusivity that is the greater the smaller an element is. `held` includes `own`. */
export function ellipticBlend(mesh: Mesh, own: ReadonlySet<number>, held: Set<number>): Spreading {
  const shares = asColumn(new Float64Array(nodeCount(mesh)).map((_, node) => Number(own.has(node))));
  const order = hasCurvedInnerEdges(mesh) ? 2 : 1;
  spreadElastically(mesh, order, shares, held, []);
  if (order === 1) spreadToEdges(mesh, shares, held);
  return blended(shares.values);
}

/**
 * Polyharmonic splines with a linear part (de Boer, van der Schoot and Bijl 2007), which need no radius.
 * `held` includes `own`.
 */
export function radialBasis(
  arena: Arena,
  mesh: Mesh,
  own: ReadonlySet<number>,
  held: ReadonlySet<number>,
): Spreading {
  const { dimension } = mesh;
  const [nodes, centres] = [[...own], [...own, ...held.difference(own)]];
  if (centres.length > mostCentres || nodeCount(mesh) * nodes.length > mostWeights)
    throw new InputError(
      `Radial basis functions take at most ${mostCentres} boundary nodes, and ${mostWeights} pairs of a moving one and any node. Use "elliptic", or a coarser mesh.`,
      ['motion', 'spread'],
    );
  const pointOf = (node: number): Float64Array =>
    mesh.nodes.subarray(dimension * node, dimension * (node + 1));
  const origin = pointOf(nodes[0]);
  const size = Math.max(...centres.map(distanceFrom(mesh, origin)));
  const distances = centres.map((centre) => distanceFrom(mesh, pointOf(centre)));
  const width = centres.length + dimension + 1;
  const linear = (node: number): number[] => [1, ...pointOf(node).map((x, k) => (x - origin[k]) / size)];
  const basisAt = (some: readonly number[], rows = some.length): Matrix => {
    const basis = matrix(rows, width);
    some.forEach((node, i) => {
      distances.forEach((distance, j) => {
        const r = distance(node) / size;
        basis.values[i * width + j] = dimension === 2 && r > 0 ? r * r * Math.log(r) : r;
      });
      basis.values.set(linear(node), i * width + centres.length);
    });
    return basis;
  };
  const system = basisAt(centres, width);
  centres.forEach((node, j) =>
    linear(node).forEach((value, k) => (system.values[(centres.length + k) * width + j] = value)),
  );
  const coefficients = matrix(width, nodes.length);
  nodes.forEach((_, j) => (coefficients.values[j * nodes.length + j] = 1));
  const factors = factorDense(system);
  if (!factors)
    throw new ComputationError('Radial basis functions cannot span these boundaries. Use "elliptic".');
  factors.solve(coefficients.values, nodes.length);

  const interpolation = matrix(nodeCount(mesh), nodes.length, arena);
  const rowOf = (node: number): Float64Array =>
    interpolation.values.subarray(node * nodes.length, (node + 1) * nodes.length);
  const free = range(nodeCount(mesh)).filter((node) => !held.has(node));
  for (const some of Map.groupBy(free, (_, i) => i >> 9).values()) {
    const { values } = multiply(basisAt(some), coefficients);
    some.forEach((node, i) => rowOf(node).set(values.subarray(i * nodes.length, (i + 1) * nodes.length)));
  }
  nodes.forEach((node, j) => (rowOf(node)[j] = 1));
  return { nodes, shares: new Float64Array(nodes.length).fill(1), interpolation };
}
