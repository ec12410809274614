import { describe, expect, test } from 'vitest';
import { finerGrid } from '../../solver/optimization/grid-refinement.ts';
import { integral, momentsOf, surplusShare } from '../../solver/optimization/moments.ts';
import {
  coordinatesOf,
  firstGrid,
  indicesOf,
  isotropicGrid,
  Quadrature,
} from '../../solver/optimization/sparse-grid.ts';

const oddFactorial = (n) => (n < 2 ? 1 : n * oddFactorial(n - 2));
const moment = (law, power) =>
  power % 2 ? 0 : law === 'uniform' ? 1 / (power + 1) : oddFactorial(power - 1);

function adapted(laws, f, tolerance) {
  const setup = { quadrature: new Quadrature(laws), tolerance, mostNodes: 1000, adaptive: true };
  const at = (node) => [f(...coordinatesOf(node))];
  const statistics = ['mean', 'deviation'].map((kind) => ({ kind, row: 0 }));
  for (let grid = firstGrid(laws.length); ;) {
    const rule = setup.quadrature.rule(indicesOf(grid));
    const finer = finerGrid(setup, grid, surplusShare(rule, at, statistics));
    if (!finer) return { ...momentsOf(rule, at, 0), grid, nodes: rule.size };
    grid = finer;
  }
}

describe('sparse grids', () => {
  test('nested Clenshaw-Curtis grids have the known sizes', () => {
    const quadrature = new Quadrature(['uniform', 'uniform', 'uniform']);
    const sizes = [2, 3, 4, 5, 6].map((level) => quadrature.rule(indicesOf(isotropicGrid(3, level))).size);
    expect(sizes).toEqual([7, 25, 69, 177, 441]);
  });

  test.each([2, 3, 4, 5])('level %i integrates every polynomial of degree 2 level - 1', (level) => {
    const laws = ['uniform', 'normal', 'uniform'];
    const rule = new Quadrature(laws).rule(indicesOf(isotropicGrid(3, level)));
    for (let a = 0; a < 2 * level; a++)
      for (let b = 0; a + b < 2 * level; b++)
        for (let c = 0; a + b + c < 2 * level; c++) {
          const powers = [a, b, c];
          const found = integral(rule, (node) =>
            coordinatesOf(node).reduce((product, y, k) => product * y ** powers[k], 1),
          );
          expect(found).toBeCloseTo(
            powers.reduce((product, power, k) => product * moment(laws[k], power), 1),
            10,
          );
        }
  });

  test('only the direction that matters is refined', () => {
    const { mean, grid } = adapted(['uniform', 'uniform'], (x, y) => Math.exp(3 * x) + 1e-6 * y, 1e-6);
    expect(mean).toBeCloseTo(Math.sinh(3) / 3, 9);
    expect(Math.max(...indicesOf(grid).map(([, level]) => level))).toBe(1);
  });

  test('parameters that act only together are found', () => {
    expect(adapted(['uniform', 'normal', 'normal'], (_, y, z) => y * z, 1e-3).deviation).toBeCloseTo(1, 12);
  });
});
