import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { factorDense } from '../../solver/linalg/dense-lu.ts';
import { type Matrix, matrix, multiply, transpose } from '../../solver/linalg/dense.ts';
import { symmetricEigen } from '../../solver/linalg/eigen.ts';
import { Arena } from '../../solver/linalg/heap.ts';
import { axpy, dot, maxNorm, norm, scale } from '../../solver/linalg/vector.ts';
import { largestDifference, randomVector } from './linalg-random.ts';

const random = (rows: number, columns: number, seed = 1) => ({
  rows,
  columns,
  values: randomVector(rows * columns, seed),
});
const fromRows = (rows: number[][]) => ({
  rows: rows.length,
  columns: rows[0].length,
  values: Float64Array.from(rows.flat()),
});
const square = (size: number, entry: (i: number, j: number) => number) =>
  fromRows(Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j))));

function byDefinition(a: Matrix, b: Matrix) {
  return new Float64Array(a.rows * b.columns).map((_, at) => {
    const [i, j] = [Math.floor(at / b.columns), at % b.columns];
    let sum = 0;
    for (let p = 0; p < a.columns; p++) sum += a.values[i * a.columns + p] * b.values[p * b.columns + j];
    return sum;
  });
}

describe('vectors', () => {
  it.each([0, 1, 7, 48, 61, 1000])('of length %i give the closed forms, in the heap and out', (n) => {
    using arena = new Arena();
    const counting = Float64Array.from({ length: n }, (_, i) => i + 1);
    for (const place of [(x: Float64Array) => x.slice(), (x: Float64Array) => arena.copyF64(x)]) {
      const [x, y] = [place(counting), place(counting)];
      expect(dot(x, y)).toBe((n * (n + 1) * (2 * n + 1)) / 6);
      axpy(2, x, y);
      scale(-2, y);
      expect([...y]).toEqual([...counting].map((value) => -6 * value));
      expect(maxNorm(y)).toBe(6 * n);
    }
  });

  it('have norms at the ends of the range, and do not hide a NaN', () => {
    for (const unit of [1e-200, 1, 1e200])
      expect(norm(Float64Array.of(3 * unit, -4 * unit)) / unit).toBeCloseTo(5, 14);
    expect(maxNorm(Float64Array.of(1, NaN, 2))).toBeNaN();
    expect(norm(Float64Array.of(1, NaN, 2))).toBeNaN();
  });
});

describe('multiply', () => {
  function check(rows: number, depth: number, columns: number, transposeA: boolean, transposeB: boolean) {
    const [a, b, into] = [random(rows, depth, 1), random(depth, columns, 2), random(rows, columns, 3)];
    const expected = byDefinition(a, b).map((value, i) => 2 * value - 3 * into.values[i]);
    const options = { transposeA, transposeB, into, alpha: 2, beta: -3 };
    multiply(transposeA ? transpose(a) : a, transposeB ? transpose(b) : b, options);
    expect(largestDifference(into.values, expected)).toBeLessThan(1e-14 * (depth + 1));
  }

  it('agrees with the definition for any shape', () => {
    const side = fc.oneof(fc.integer({ min: 0, max: 9 }), fc.integer({ min: 120, max: 140 }));
    fc.assert(fc.property(side, side, side, fc.boolean(), fc.boolean(), check), { seed: 1, numRuns: 150 });
  });

  it.each([
    [6, 9001, 7],
    [5, 9001, 1],
    [1, 9001, 5],
    [4099, 5, 1],
  ])('agrees with it for %i x %i x %i', (rows, depth, columns) => {
    for (const transposed of [false, true]) check(rows, depth, columns, transposed, !transposed);
  });

  it('ignores what the result held when beta is zero', () => {
    using arena = new Arena();
    const into = matrix(1, 2, arena);
    into.values.fill(NaN);
    multiply(fromRows([[2]]), fromRows([[3, 0]]), { into });
    expect([...into.values]).toEqual([6, 0]);
  });

  it('refuses shapes that do not match', () => {
    expect(() => multiply(matrix(2, 3), matrix(2, 3))).toThrow(/2 x 3 times 2 x 3/);
  });
});

describe('factorDense', () => {
  it.each([1, 2, 3, 4, 5, 31, 33, 70, 150])('solves a system of %i unknowns and its transpose', (size) => {
    const a = random(size, size, size);
    const lu = factorDense(a)!;
    for (const columns of [1, 2, 9]) {
      const x = random(size, columns);
      const [b, c] = [byDefinition(a, x), byDefinition(transpose(a), x)];
      lu.solve(b, columns);
      lu.solveTransposed(c, columns);
      expect(Math.max(largestDifference(b, x.values), largestDifference(c, x.values))).toBeLessThan(1e-10);
    }
  });

  it.each([1e-20, 1, 1e20])('solves a saddle point whose Hessian is of size %d', (h) => {
    const b = Float64Array.of(4 * h, 7 * h, 3);
    factorDense(
      fromRows([
        [h, 0, 1],
        [0, 2 * h, 1],
        [1, 1, 0],
      ]),
    )!.solve(b);
    expect(largestDifference([b[0], b[1], b[2] / h], [1, 2, 3])).toBeLessThan(1e-14);
  });

  it('gives nothing for singular and non-finite matrices', () => {
    for (const entry of [(i: number, j: number) => 3 * i + j + 1, () => 0, (i: number, j: number) => i / j]) {
      expect(factorDense(square(3, entry))).toBeUndefined();
    }
  });
});

describe('symmetricEigen', () => {
  it('finds the spectrum of the second difference', () => {
    const { values } = symmetricEigen(square(40, (i, j) => [2e-150, -1e-150][Math.abs(i - j)] ?? 0));
    const exact = values.map((_, k) => 2e-150 * (1 + Math.cos((Math.PI * (k + 1)) / 41)));
    expect(largestDifference(values, exact)).toBeLessThan(1e-164);
  });

  it.each([
    ['one entry', fromRows([[-2]])],
    ['zero', matrix(3, 3)],
    ['repeated eigenvalues', square(12, (i, j) => (i === j ? 2 : 1))],
    ['the Hilbert matrix', square(60, (i, j) => 1 / (i + j + 1))],
    ['low rank', multiply(random(90, 5), random(90, 5), { transposeB: true })],
    ['an indefinite matrix', square(75, (i, j) => Math.sin(i * j + i + j))],
  ])('gives orthonormal eigenvectors for %s', (_, a) => {
    const { values, vectors } = symmetricEigen(a);
    const stretched = vectors.values.map((value, at) => value * values[at % a.rows]);
    expect(largestDifference(byDefinition(a, vectors), stretched)).toBeLessThan(1e-12);
    const identity = square(a.rows, (i, j) => +(i === j));
    expect(largestDifference(byDefinition(transpose(vectors), vectors), identity.values)).toBeLessThan(1e-13);
    expect([...values]).toEqual([...values].sort((x, y) => y - x));
  });
});
