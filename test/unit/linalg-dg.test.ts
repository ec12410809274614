import { beforeAll, describe, expect, it } from 'vitest';
import { Arena } from '../../solver/linalg/heap.ts';
import { frontTree } from '../../solver/linalg/ordering/front-tree.ts';
import { nodeGraph } from '../../solver/linalg/ordering/node-graph.ts';
import { orderNodes } from '../../solver/linalg/ordering/skeleton.ts';
import { SparseAnalysis, SparseLu } from '../../solver/linalg/sparse-lu.ts';
import { multiplySparse } from '../../solver/linalg/sparse.ts';
import { startThreads } from '../../solver/linalg/threads.ts';
import { blockMatrix, facesOf, sideUnknowns } from './linalg-blocks.ts';
import { plainProduct, rectangle } from './linalg-matrices.ts';
import { largestDifference, randomVector } from './linalg-random.ts';

const inviscid = { size: 24, onSide: sideUnknowns(4) };
const viscous = { size: 30 };

describe('sparse algebra on the patterns of discontinuous Galerkin', () => {
  beforeAll(() => startThreads(3, new URL('./linalg-tasks.ts', import.meta.url)));

  it.each([
    [12, inviscid],
    [30, viscous],
  ])('separates a channel by the %i unknowns on one side of each edge across it', (perEdge, kind) => {
    using arena = new Arena();
    const graph = nodeGraph(blockMatrix(facesOf(rectangle(30, 6)), kind, arena).pattern);
    const { count, parent, border } = frontTree(graph, orderNodes(graph));
    // The root may have taken in the next separator, so the first is seen as the border of a half.
    const borders = [...border].filter((_, front) => parent[front] === count - 1);
    expect(Math.min(...borders)).toBeLessThanOrEqual(6 * perEdge);
  });

  it.each([inviscid, viscous])('multiplies and solves on threads, with blocks of $size', (kind) => {
    using arena = new Arena();
    const a = blockMatrix(facesOf(rectangle(14, 12)), kind, arena);
    const lu = arena.own(new SparseLu(arena.own(new SparseAnalysis(a.pattern))));
    expect(lu.factor(a.values)).toBe(true);
    for (const columns of [1, 11]) {
      for (const transposed of [false, true]) {
        const x = randomVector(a.pattern.size * columns);
        const b = new Float64Array(x.length);
        multiplySparse(a, x, b, { columns, transposed });
        expect(largestDifference(b, plainProduct(a, x, columns, transposed))).toBeLessThan(1e-13);
        if (transposed) lu.solveTransposed(b, columns);
        else lu.solve(b, columns);
        expect(largestDifference(b, x)).toBeLessThan(1e-13);
      }
    }
  });

  it('knows beforehand how much of the heap a factorization takes', () => {
    using arena = new Arena();
    const a = blockMatrix(facesOf(rectangle(14, 12)), viscous, arena);
    const analysis = arena.own(new SparseAnalysis(a.pattern));
    const factorWithin = (bytes: number) => {
      using rest = new Arena();
      const used = rest.f64(2 ** 20, false).byteOffset + 2 ** 23;
      rest.f64(Math.floor((2 ** 32 - 2 ** 16 - used - bytes) / 8), false);
      return rest.own(new SparseLu(analysis)).factor(a.values);
    };
    expect(factorWithin(1.01 * analysis.factorBytes)).toBe(true);
    expect(() => factorWithin(0.95 * analysis.factorBytes)).toThrow(/4 GiB/);
  });
});
