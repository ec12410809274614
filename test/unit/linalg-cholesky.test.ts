import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Arena } from '../../solver/linalg/heap.ts';
import { SparseDirect } from '../../solver/linalg/sparse-direct.ts';
import { assemble, plainProduct } from './linalg-matrices.ts';
import { largestDifference, randomVector } from './linalg-random.ts';

/** A random symmetric block for each set of unknowns, with a diagonal that makes it definite. */
const definiteBlocks = (sets) =>
  sets.map((set, seed) => {
    const n = set.length;
    const random = randomVector(n * n, seed);
    return [
      set,
      random.map(
        (value, k) => value + random[(k % n) * n + Math.floor(k / n)] + (k % (n + 1) ? 0 : 2 * n + 1),
      ),
    ];
  });

function check(a, columns, definite) {
  using direct = new SparseDirect(a, undefined, true);
  const exact = randomVector(a.pattern.size * columns);
  const factorization = direct.factor();
  for (const transposed of [false, true]) {
    const b = plainProduct(a, exact, columns, transposed);
    factorization[transposed ? 'solveTransposed' : 'solve'](b, columns);
    expect(largestDifference(b, exact)).toBeLessThan(1e-10);
  }
  expect(direct.definite).toBe(definite);
}

describe('SparseDirect', () => {
  it("solves by Cholesky's method on any graph", () => {
    const sets = fc.array(fc.uniqueArray(fc.nat(149), { minLength: 1, maxLength: 45, size: 'max' }), {
      maxLength: 25,
    });
    fc.assert(
      fc.property(sets, fc.integer({ min: 1, max: 6 }), (drawn, columns) => {
        using arena = new Arena();
        const all = [...drawn, ...Array.from({ length: 150 }, (_, i) => [i])];
        check(assemble(150, definiteBlocks(all), arena), columns, true);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it.each([
    ['indefinite', [1, 2, 2, 1]],
    ['slightly unsymmetric', [2, 1, 1 + 1e-8, 2]],
  ])('turns to LU for a matrix that is %s', (_, block) => {
    using arena = new Arena();
    check(assemble(2, [[[0, 1], block]], arena), 1, false);
  });

  it.each([[[0.1, 0.3, 0.3, 0.9]], [[1, 0, 0, NaN]]])('has nothing to solve with for %j', (block) => {
    using arena = new Arena();
    using direct = new SparseDirect(assemble(2, [[[0, 1], block]], arena), undefined, true);
    expect(direct.factor()).toBeUndefined();
  });
});
