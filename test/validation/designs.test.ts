/** The bundled designs at their own mesh sizes, against independent and exact values. */
import { describe, expect, it } from 'vitest';
import { example, gradientError, optimize, relative } from '../jobs.ts';

const methods = ['eqp', 'rom', 'full'];

it.each(['bypass', 'stokes-body', 'heated-section'])('the gradients of %s', (name) => {
  expect(gradientError(example(name))).toBeLessThan(1e-6);
});

it('bypass: the values of independent FreeFEM runs, in no more solves than Wen and Zahr (2023)', () => {
  const runs = methods.map((method) => optimize(example('bypass'), method));
  const [eqp] = runs;
  for (const { status, first, last, history } of runs) {
    expect(status).toBe('converged');
    expect(history.some(({ remeshed }) => remeshed)).toBe(false);
    expect(relative(first.objective, 2975)).toBeLessThan(0.02);
    expect(relative(last.objective, 2332)).toBeLessThan(0.02);
    expect(relative(last.objective, eqp.last.objective)).toBeLessThan(1e-5);
  }
  const optimum = Math.min(...runs.map(({ last }) => last.objective));
  const solvesTo = (distance) =>
    eqp.history.find(({ objective }) => relative(objective, optimum) <= distance).fullSolves;
  expect(solvesTo(1e-3)).toBeLessThanOrEqual(12);
  expect(solvesTo(1e-8)).toBeLessThanOrEqual(24);
  expect(Math.max(...eqp.history.slice(1).map(({ sampledFraction }) => sampledFraction))).toBeLessThan(0.3);
});

describe.each(methods)('%s', (method) => {
  it('stokes-body: the least drag of Pironneau (1973) and Bourot (1974)', () => {
    const { status, first, last } = optimize(example('stokes-body'), method);
    expect(status).toBe('converged');
    expect(relative(first.outputs.drag, 19.064)).toBeLessThan(1e-3);
    expect(Math.abs(last.outputs.drag / first.outputs.drag - 0.9538)).toBeLessThan(1e-3);
    expect(relative(last.outputs.volume, first.outputs.volume)).toBeLessThan(1e-6);
  });

  it('heated-section: a disc', () => {
    const { status, first, last } = optimize(example('heated-section'), method);
    expect(status).toBe('converged');
    expect(relative(last.outputs.area, first.outputs.area)).toBeLessThan(1e-6);
    expect(relative(last.outputs.heat, last.outputs.area ** 2 / (8 * Math.PI))).toBeLessThan(1e-3);
  });
});
