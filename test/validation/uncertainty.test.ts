import { describe, expect, test } from 'vitest';
import { example, optimize, relative, solve } from '../jobs.ts';

const withDesign = (settings, changes) => ({ ...settings, design: { ...settings.design, ...changes } });

describe('design under uncertainty', () => {
  test('burgers-uncertain: an eighth of the values in Zahr (2016), with a tenth of the solves of a fixed grid', () => {
    const reduced = optimize(example('burgers-uncertain'));
    expect(reduced.status).toBe('converged');
    expect(relative(reduced.first.objective, 8.313e-3)).toBeLessThan(3e-3);
    expect(relative(reduced.last.objective, 6.3e-3)).toBeLessThan(3e-3);
    expect(reduced.last.grid.solved).toBe(reduced.last.grid.nodes);

    const fine = example('burgers-uncertain', { uncertainty: { level: 5 } });
    const { outputs } = solve(withDesign(fine, { start: reduced.last.variables }));
    expect(relative(outputs['mean(tracking)'] + outputs.tikhonov, reduced.last.objective)).toBeLessThan(1e-5);
    // The fixed grid has spent ten times the solves long before it is as good.
    const fixed = optimize(fine, 'full', { maxIterations: 8, recordsOnly: true });
    expect(fixed.last.grid.nodes).toBe(177);
    expect(fixed.fullSolves).toBeGreaterThan(10 * reduced.fullSolves);
    expect(fixed.last.objective).toBeGreaterThan(reduced.last.objective);
  });

  test('a large mesh is sampled', () => {
    const settings = example('uncertain-inflow', { uncertainty: { level: 2 } });
    const { first, last } = optimize({ ...settings, mesh: { ...settings.mesh, refine: 1.7 } }, 'eqp', {
      maxIterations: 1,
    });
    expect(last.model).toBe('eqp');
    expect(last.objective).toBeLessThan(first.objective);
  });

  test('uncertain-inflow: its mean drag is below that of the design for the nominal inflow', () => {
    const settings = example('uncertain-inflow');
    const [robust, nominal] = ['mean(drag)', 'drag'].map((minimize) => {
      const { status, last } = optimize(withDesign(settings, { minimize }));
      expect(status).toBe('converged');
      return solve({ ...withDesign(settings, { start: last.variables }), uncertainty: { level: 5 } }).outputs;
    });
    expect(robust['mean(drag)']).toBeLessThan(0.98 * nominal['mean(drag)']);
    expect(nominal.drag).toBeLessThan(robust.drag);
    expect(relative(robust.area, nominal.area)).toBeLessThan(1e-4);
  });
});

describe('the trust region bounded by the residual', () => {
  const bounded = (name) => optimize(withDesign(example(name), { trustRegion: 'residual' }), 'rom');

  test('burgers-viscous reaches its optimum within the five steps of Zahr (2016), Table 5.6', () => {
    const { status, last, history } = bounded('burgers-viscous');
    expect(status).toBe('converged');
    expect(relative(last.objective, 1.5524e-2)).toBeLessThan(1e-3);
    expect(history.length).toBeLessThanOrEqual(6);
  });

  test('burgers-inviscid recovers its parameters', () => {
    const { status, last } = bounded('burgers-inviscid');
    expect(status).toBe('converged');
    [2.5, 0.02, 0.0425].forEach((value, i) => expect(relative(last.variables[i], value)).toBeLessThan(1e-6));
  });
});
