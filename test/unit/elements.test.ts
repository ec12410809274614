import { describe, expect, it } from 'vitest';
import { simplexRule } from '../../solver/discretization/quadrature.ts';
import { lattice, latticePoints, nodeOrder, shapeEvaluator } from '../../solver/discretization/simplex.ts';

const factorial = (n) => (n <= 1 ? 1 : n * factorial(n - 1));
const sum = (values) => values.reduce((a, b) => a + b, 0);

describe.each([1, 2, 3])('the simplex of dimension %i', (dimension) => {
  it.each([1, 2, 4, 5, 6, 8, 11])('integrates monomials of degree %i exactly', (degree) => {
    const { points, weights } = simplexRule(dimension, degree);
    for (const [, ...powers] of lattice(dimension, degree)) {
      const exact =
        powers.reduce((product, power) => product * factorial(power), 1) / factorial(sum(powers) + dimension);
      const values = points.map((point, q) =>
        point.reduce((product, x, k) => product * x ** powers[k], weights[q]),
      );
      expect(sum(values) / exact).toBeCloseTo(1, 12);
    }
  });

  it.each([1, 2, 3])('reproduces a polynomial of order %i and its gradient', (order) => {
    const linear = (point) => 0.5 + sum(point.map((x, k) => (k + 1) * x));
    const nodal = latticePoints(dimension, order).map((point) => linear(point) ** order);
    const point = [0.21, 0.33, 0.17].slice(0, dimension);
    for (let slot = 0; slot <= dimension; slot++) {
      const value = sum(shapeEvaluator(dimension, order, slot)(point).map((shape, j) => shape * nodal[j]));
      expect(value).toBeCloseTo(
        slot === 0 ? linear(point) ** order : slot * order * linear(point) ** (order - 1),
        12,
      );
    }
  });
});

it('turns a quadratic triangle with its edge nodes', () => {
  expect(nodeOrder(2, [1, 2, 0])).toEqual([1, 2, 0, 4, 5, 3]);
});
