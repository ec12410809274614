/** Sparse grids for expectations: Smolyak's (1963), and the dimension-adaptive ones of Gerstner and Griebel (2003). */
import { matrix } from '../linalg/dense.ts';
import { symmetricEigen } from '../linalg/eigen.ts';

/** The law of one coordinate: uniform on [-1, 1], or standard normal. */
export type Law = 'uniform' | 'normal';

/** For each coordinate the level of its rule, from 0. */
export type Index = readonly number[];

/** Weights by node. A node is named by its coordinates, joined with commas. */
export type Rule = ReadonlyMap<string, number>;

/** Survives JSON. The surpluses of the `frontier` stand for the error of the whole. */
export interface Grid {
  readonly inner: readonly Index[];
  readonly frontier: readonly Index[];
}

type Line = [coordinate: number, weight: number][];

const highestLevel = 6;
/** Up to so many coordinates, each pair is probed from the start: two may act only together. */
const mostPaired = 4;

/** Nested, with 2^level + 1 points. */
function clenshawCurtis(level: number): Line {
  const n = 2 ** level;
  return Array.from({ length: n + 1 }, (_, j) => {
    let sum = 1;
    for (let k = 1; k <= n / 2; k++)
      sum -= ((2 * k === n ? 1 : 2) * Math.cos((2 * Math.PI * j * k) / n)) / (4 * k * k - 1);
    return [Math.sin(Math.PI * (j / n - 0.5)), sum / (j % n === 0 ? 2 * n : n)];
  });
}

/** With 2 level + 1 points, so that all share the middle (Golub and Welsch, 1969). */
function gaussHermite(level: number): Line {
  const n = 2 * level + 1;
  const jacobi = matrix(n, n);
  for (let k = 1; k < n; k++) jacobi.values[k * n + k - 1] = jacobi.values[(k - 1) * n + k] = Math.sqrt(k);
  const { values, vectors } = symmetricEigen(jacobi);
  return Array.from(values, (value, j) => [j === level ? 0 : value, vectors.values[j] ** 2]);
}

const lineOf = (law: Law, level: number): Line =>
  level > 0 ? (law === 'uniform' ? clenshawCurtis : gaussHermite)(level) : level < 0 ? [] : [[0, 1]];

function merged(weights: Iterable<readonly [string, number]>): Rule {
  const rule = new Map<string, number>();
  for (const [node, weight] of weights) rule.set(node, (rule.get(node) ?? 0) + weight);
  return rule;
}

export const coordinatesOf = (node: string): number[] => node.split(',').map(Number);

export const indicesOf = ({ inner, frontier }: Grid): Index[] => [...inner, ...frontier];

/** Those that add up to at most `total`, with no entry above `highest`. */
const indicesWithin = (count: number, total: number, highest = total): Index[] =>
  count === 0
    ? [[]]
    : Array.from({ length: Math.min(total, highest) + 1 }, (_, level) =>
        indicesWithin(count - 1, total - level, highest).map((rest) => [level, ...rest]),
      ).flat();

function split(indices: readonly Index[], innerTotal: number): Grid {
  const isInner = (index: Index): boolean => index.reduce((sum, level) => sum + level) <= innerTotal;
  return { inner: indices.filter(isInner), frontier: indices.filter((index) => !isInner(index)) };
}

/** Level 1 would be the middle alone. */
export const isotropicGrid = (count: number, level: number): Grid =>
  split(indicesWithin(count, level - 1), level - 2);

export const firstGrid = (count: number): Grid =>
  split(indicesWithin(count, count <= mostPaired ? 2 : 1, 1), 0);

export const isRefinable = (index: Index): boolean => Math.max(...index) < highestLevel;

/** With one index of the frontier made inner, and its admissible successors in its place. */
export function refinedAt(grid: Grid, chosen: Index): Grid {
  const inner = [...grid.inner, chosen];
  const [settled, known] = [inner, indicesOf(grid)].map((each) => new Set(each.map(String)));
  const successors = chosen
    .map((level, k) => chosen.with(k, level + 1))
    .filter(
      (next) =>
        !known.has(String(next)) &&
        next.every((level, k) => level === 0 || settled.has(String(next.with(k, level - 1)))),
    );
  return { inner, frontier: [...grid.frontier.filter((index) => index !== chosen), ...successors] };
}

export class Quadrature {
  readonly laws: readonly Law[];
  readonly #surpluses = new Map<string, Rule>();

  constructor(laws: readonly Law[]) {
    this.laws = laws;
  }

  /** What one index adds: the product over the coordinates of its rule less that of the level below. */
  surplus(index: Index): Rule {
    const known = this.#surpluses.get(String(index));
    if (known) return known;
    let terms: [number[], number][] = [[[], 1]];
    index.forEach((level, k) => {
      const below = lineOf(this.laws[k], level - 1).map(([y, weight]) => [y, -weight]);
      const line = [...lineOf(this.laws[k], level), ...below];
      terms = terms.flatMap(([node, weight]) =>
        line.map(([y, own]): [number[], number] => [[...node, y], weight * own]),
      );
    });
    const rule = merged(terms.map(([node, weight]) => [String(node), weight]));
    this.#surpluses.set(String(index), rule);
    return rule;
  }

  /** Of a set that holds all indices below each of its own. Nodes of lower levels come first. */
  rule(indices: readonly Index[]): Rule {
    return merged(indices.flatMap((index) => [...this.surplus(index)]));
  }
}
