import { describe, expect, test } from 'vitest';
import { example, gradientError, optimize, relative, solve } from '../jobs.ts';

const momentsOf = ({ events }) => events.flatMap(({ frame }) => frame?.moments ?? []);

test.each(['eqp', 'rom', 'full'])('burgers-viscous reaches the optimum of Zahr (2016) by %s', (method) => {
  const { status, first, last } = optimize(example('burgers-viscous'), method);
  expect(status).toBe('converged');
  expect(relative(first.objective, 3.862e-2)).toBeLessThan(1e-3);
  expect(relative(last.objective, 1.5524e-2)).toBeLessThan(1e-3);
});

describe('thermal-cloak', () => {
  test('removes 90% of the tracking error in one step', () => {
    const { status, first, last } = optimize(example('thermal-cloak'));
    expect([status, last.iteration]).toEqual(['converged', 1]);
    expect(last.outputs.trackingError).toBeLessThan(0.1 * first.outputs.trackingError);
  });

  test('in time hides the obstacle sooner, with a control that tends to the steady one', () => {
    const result = optimize(example('thermal-cloak-transient'), 'full');
    expect(result.status).toBe('converged');
    expect(result.last.outputs.exposure).toBeLessThan(1e-2 * result.first.outputs.exposure);
    const distances = momentsOf(result).map(({ outputs }) => outputs.fromSteady);
    expect(Math.max(...distances)).toBeGreaterThan(0.1);
    expect(distances.at(-1)).toBeLessThan(1e-3);
  });
});

describe('swarm', () => {
  const arrival = (result) =>
    momentsOf(result).findLast(({ outputs }) => outputs.fromEquilibrium > 1e-3).time;
  const expectSettled = (result) => {
    const moments = momentsOf(result);
    for (const { outputs } of moments) expect(Math.abs(outputs.mass - 1)).toBeLessThan(1e-12);
    expect(moments.at(-1).outputs.fromEquilibrium).toBeLessThan(1e-3);
  };

  test('takes as many iterations on any mesh', () => {
    const [coarse, fine] = [500, 5200].map((elements) => optimize(example('swarm', { mesh: { elements } })));
    expect([coarse.status, fine.status]).toEqual(['converged', 'converged']);
    expect(fine.last.iteration).toBeLessThan(1.3 * coarse.last.iteration);
    expect(Math.abs(fine.last.outputs.mass - 1)).toBeLessThan(1e-12);
    expect(fine.last.outputs.fromTarget).toBeLessThan(0.4 * fine.first.outputs.fromTarget);
  });

  test.each([
    { x0: -0.5, y0: -0.5, spread: 0.15 },
    { x0: -0.5, y0: 0.5, spread: 0.15 },
    { x0: 0, y0: 0, spread: 1e6 },
  ])('keeps its mass and settles from %o', (parameters) => {
    expectSettled(solve(example('swarm-dynamic', { parameters })));
  });

  test('settles sooner under dynamic control', () => {
    const settings = example('swarm-dynamic');
    expect(gradientError(settings)).toBeLessThan(1e-6);
    const dynamic = optimize(settings, 'full');
    expect(dynamic.status).toBe('converged');
    expectSettled(dynamic);
    expect(arrival(dynamic)).toBeLessThan(0.8 * arrival(solve(settings)));
  });
});
