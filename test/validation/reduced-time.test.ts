import { expect, test } from 'vitest';
import { example, optimize, relative } from '../jobs.ts';

test('heater-layout converges on a sample of its mesh, in few full solves', () => {
  const { status, last, history, notices } = optimize(example('heater-layout'), 'eqp', { recordsOnly: true });
  expect([status, notices]).toEqual(['converged', []]);
  expect(relative(last.objective, 4.823584e-3)).toBeLessThan(1e-5);
  expect(last.fullSolves).toBeLessThan(16);
  expect(history[1].model).toBe('eqp');
  expect(history[1].sampledFraction).toBeLessThan(0.07);
});
