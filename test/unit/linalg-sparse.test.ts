import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ComputationError } from '../../solver/errors.ts';
import { Arena } from '../../solver/linalg/heap.ts';
import { SparseAnalysis, SparseLu } from '../../solver/linalg/sparse-lu.ts';
import { type SparseMatrix, multiplySparse } from '../../solver/linalg/sparse.ts';
import {
  type Flow,
  type Triangles,
  assemble,
  gradedRing,
  plainProduct,
  rectangle,
  taylorHood,
} from './linalg-matrices.ts';
import { largestDifference, randomVector } from './linalg-random.ts';

type Hints = ConstructorParameters<typeof SparseAnalysis>[1];

/** The worst error of bare solves, plain and transposed, for a known solution whose entries have given units. */
function solveError(a: SparseMatrix, hints?: Hints, columns = 1, unit = (_: number) => 1) {
  using analysis = new SparseAnalysis(a.pattern, hints);
  using lu = new SparseLu(analysis);
  expect(lu.factor(a.values)).toBe(true);
  const exact = randomVector(a.pattern.size * columns);
  const x = exact.map((value, i) => value * unit(Math.floor(i / columns)));
  const [b, c] = [plainProduct(a, x, columns), plainProduct(a, x, columns, true)];
  lu.solve(b, columns);
  lu.solveTransposed(c, columns);
  const error = (y: Float64Array) =>
    largestDifference(
      y.map((value, i) => value / unit(Math.floor(i / columns))),
      exact,
    );
  return Math.max(error(b), error(c));
}

function flowError(mesh: Triangles, flow: Flow, columns = 1) {
  using arena = new Arena();
  const { matrix, hints, isPressure } = taylorHood(mesh, flow, arena);
  const pressureUnit = (flow.viscosity ?? 1) / (flow.length ?? 1) + (flow.speed ?? 0);
  return solveError(matrix, hints, columns, (i) => (isPressure[i] ? pressureUnit : 1));
}

function isRegular(a: SparseMatrix) {
  using analysis = new SparseAnalysis(a.pattern);
  using lu = new SparseLu(analysis);
  return lu.factor(a.values);
}

/** A random block for each set of unknowns, with a diagonal that makes the sum regular. */
const dominantBlocks = (sets: number[][]) =>
  sets.map((set, seed): [number[], Float64Array] => [
    set,
    randomVector(set.length ** 2, seed).map(
      (value, k) => value + (k % (set.length + 1) ? 0 : set.length + 1),
    ),
  ]);

/** The graph of a lattice, as pairs of neighbours. */
const latticeEdges = (side: number, dimension: number) =>
  Array.from({ length: side ** dimension }, (_, i) =>
    Array.from({ length: dimension }, (_, d) => side ** d)
      .filter((step) => Math.floor(i / step) % side < side - 1)
      .map((step) => [i, i + step]),
  ).flat();

describe('multiplySparse', () => {
  it.each([1, 2, 3, 8, 13])('agrees with the definition for %i columns', (columns) => {
    using arena = new Arena();
    const { matrix } = taylorHood(rectangle(6, 5), { speed: 3 }, arena);
    const x = randomVector(matrix.pattern.size * columns);
    for (const transposed of [false, true]) {
      const y = x.map(() => NaN);
      multiplySparse(matrix, x, y, { columns, transposed });
      expect(largestDifference(y, plainProduct(matrix, x, columns, transposed))).toBeLessThan(1e-13);
    }
  });

  it('agrees with the definition for nodes of any size and any number of columns', () => {
    const check = (widths: number[], columns: number, transposed: boolean) => {
      using arena = new Arena();
      let size = 0;
      const nodes = widths.map((width) => Array.from({ length: width }, () => size++));
      const sets = nodes.map((node, i) => [...new Set([...node, ...nodes[(3 * i + 1) % nodes.length]])]);
      const matrix = assemble(size, dominantBlocks(sets), arena);
      const x = randomVector(size * columns);
      const y = arena.f64(x.length + 1).fill(7);
      multiplySparse(matrix, x, y, { columns, transposed });
      return largestDifference(y, [...plainProduct(matrix, x, columns, transposed), 7]) < 1e-12;
    };
    const widths = fc.array(fc.integer({ min: 1, max: 19 }), { maxLength: 12 });
    fc.assert(fc.property(widths, fc.integer({ min: 1, max: 26 }), fc.boolean(), check), {
      seed: 4,
      numRuns: 200,
    });
  });
});

describe('sparse LU of Taylor-Hood matrices, without refinement', () => {
  it.each([1, 2, 5, 8, 19, 22])('solves for %i columns', (columns) => {
    expect(flowError(rectangle(30, 24), { speed: 2 }, columns)).toBeLessThan(1e-10);
  });

  it.each<Flow>([
    { viscosity: 1e-5, length: 1e3 },
    { viscosity: 1e5, length: 1e-6 },
    { viscosity: 1e-12, length: 1e6 },
    { viscosity: 1e-5, length: 1e-6, axisymmetric: true },
    { viscosity: 1e5, length: 1e3, axisymmetric: true, speed: 100 },
    { viscosity: 1e-2, speed: 1 },
  ])('is as accurate for %o', (flow) => {
    expect(flowError(rectangle(25, 14), flow)).toBeLessThan(1e-10);
  });

  it('has no weak pivot in corners and narrow channels, where pressures have no velocities of their own', () => {
    const sizes = [fc.integer({ min: 2, max: 40 }), fc.integer({ min: 1, max: 6 })] as const;
    const check = (across: number, up: number) => flowError(rectangle(across, up), {}) < 1e-10;
    fc.assert(fc.property(...sizes, check), { seed: 1, numRuns: 40 });
  });

  it('solves on a mesh whose cells differ in size by a factor of 100,000', () => {
    using arena = new Arena();
    const { matrix, hints, isPressure } = taylorHood(gradedRing(24, 46), {}, arena);
    const radius = (i: number) => Math.hypot(hints.coordinates[2 * i], hints.coordinates[2 * i + 1]);
    expect(solveError(matrix, hints, 1, (i) => (isPressure[i] ? 1 / radius(i) : 1))).toBeLessThan(1e-8);
  });

  it('finds an enclosed flow singular, and regular once a multiplier fixes the mean pressure', () => {
    using arena = new Arena();
    const { matrix, isPressure, blocks } = taylorHood(rectangle(40, 30), { enclosed: true }, arena);
    expect(isRegular(matrix)).toBe(false);
    const { size } = matrix.pattern;
    for (let i = 0; i < size; i++) if (isPressure[i]) blocks.push([[i, size], Float64Array.of(0, 1, 1, 0)]);
    expect(solveError(assemble(size + 1, blocks, arena))).toBeLessThan(1e-9);
  });
});

describe('sparse LU of other matrices', () => {
  it('solves on any graph, with nodes of any size', () => {
    const sets = fc.array(fc.uniqueArray(fc.nat(149), { minLength: 1, maxLength: 5 }), {
      maxLength: 300,
      size: 'max',
    });
    const check = (cliques: number[][], width: number) => {
      using arena = new Arena();
      const unknowns = (node: number) => Array.from({ length: width }, (_, k) => width * node + k);
      const all = [...cliques, ...Array.from({ length: 150 }, (_, node) => [node])];
      return (
        solveError(assemble(150 * width, dominantBlocks(all.map((set) => set.flatMap(unknowns))), arena)) <
        1e-12
      );
    };
    fc.assert(fc.property(sets, fc.integer({ min: 1, max: 3 }), check), { seed: 2, numRuns: 60 });
  });

  it.each([
    ['no unknowns', 0, []],
    ['one unknown', 1, [[0]]],
    ['a chain', 3000, latticeEdges(3000, 1)],
    ['a cube', 12 ** 3, latticeEdges(12, 3)],
    ['a star', 500, Array.from({ length: 499 }, (_, i) => [0, i + 1])],
    ['a full matrix', 90, [Array.from({ length: 90 }, (_, i) => i)]],
    [
      'two sets joined in every way',
      120,
      Array.from({ length: 3600 }, (_, k) => [k % 60, 60 + Math.floor(k / 60)]),
    ],
    [
      'blocks as in DG',
      12 * 100,
      latticeEdges(10, 2).map((pair) =>
        pair.flatMap((cell) => Array.from({ length: 12 }, (_, k) => 12 * cell + k)),
      ),
    ],
  ])('solves %s, even with useless coordinates', (_, size, sets) => {
    using arena = new Arena();
    const hints = { coordinates: new Float64Array(2 * size), dimension: 2 };
    expect(solveError(assemble(size, dominantBlocks(sets), arena), hints, 3)).toBeLessThan(1e-12);
  });

  it('gets past pivots that are zero within their front', () => {
    using arena = new Arena();
    const blocks = latticeEdges(400, 1).map((pair): [number[], number[]] => [pair, [0, 1, -1, 0]]);
    expect(solveError(assemble(400, blocks, arena))).toBeLessThan(1e-4);
  });

  it('needs no more work on a square grid than the dissection of George (1973)', () => {
    using arena = new Arena();
    const side = 100;
    const squares = latticeEdges(side, 2)
      .filter(([i, j]) => j === i + 1 && j < side * (side - 1))
      .map(([i, j]) => [i, j, i + side, j + side]);
    using analysis = new SparseAnalysis(assemble(side ** 2, dominantBlocks(squares), arena).pattern);
    // His count is of the multiplications in a Cholesky factorization: a quarter of the flops of LU.
    expect(analysis.factorFlops).toBeLessThan(1.15 * 4 * (829 / 84) * side ** 3);
  });

  it('refuses singular and non-finite values, and then factors good ones in the same storage', () => {
    using arena = new Arena();
    const blocks = latticeEdges(30, 2).map((pair): [number[], number[]] => [pair, [0.1, -0.1, -0.1, 0.1]]);
    const { pattern, values } = assemble(900, blocks, arena);
    const lu = arena.own(new SparseLu(arena.own(new SparseAnalysis(pattern))));
    for (const bad of [
      values,
      values.with(77, NaN),
      values.with(1, -Infinity),
      values.slice().fill(0, 0, 3),
    ]) {
      expect(lu.factor(bad)).toBe(false);
      expect(() => lu.solve(new Float64Array(900))).toThrow(/needs a factorization/);
    }
    expect(lu.factor(values.with(0, 1.2))).toBe(true);
    const b = new Float64Array(900).with(0, 1);
    lu.solve(b);
    expect(
      largestDifference(
        b,
        b.map(() => 1),
      ),
    ).toBeLessThan(1e-11);
  });

  it('refuses a pattern that is not symmetric', () => {
    const pattern = { size: 2, rowStart: Int32Array.of(0, 2, 3), columns: Int32Array.of(0, 1, 1) };
    expect(() => new SparseAnalysis(pattern)).toThrow(/symmetric/);
  });

  it('says so when the factors do not fit', () => {
    using arena = new Arena();
    const analysis = arena.own(
      new SparseAnalysis(assemble(20 ** 3, dominantBlocks(latticeEdges(20, 3)), arena).pattern),
    );
    expect(() => Array.from({ length: 1000 }, () => arena.own(new SparseLu(analysis)))).toThrow(
      ComputationError,
    );
  });
});
