import { expect, test } from 'vitest';
import { example, optimize, relative, solve } from '../jobs.ts';

const target = { inflow: 2.5, strength: 0.02, growth: 0.0425 };

test('inviscid Burgers flow has its exact solution', () => {
  const { inflow, strength, growth } = target;
  const { exit, mismatch } = solve(example('burgers-inviscid', { parameters: target })).outputs;
  expect(
    relative(exit, Math.sqrt(inflow ** 2 + (2 * strength * Math.expm1(100 * growth)) / growth)),
  ).toBeLessThan(1e-8);
  expect(mismatch).toBeLessThan(1e-15);
});

test.each(['eqp', 'rom', 'full'])('%s recovers the parameters of inviscid Burgers flow', (method) => {
  const { variables } = optimize(example('burgers-inviscid'), method).last;
  Object.values(target).forEach((value, i) => expect(relative(variables[i], value)).toBeLessThan(1e-6));
});
