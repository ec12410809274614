/** The three methods on real models. The bundled designs at their own sizes are in test/validation. */
import { describe, expect, it } from 'vitest';
import { disc, example, optimize, rectangle, relative, solve } from '../jobs.ts';

const methods = ['eqp', 'rom', 'full'];
const coarseBypass = example('bypass', { mesh: { size: 0.03, remesh: false } });

it('the three methods reach one optimum of the bypass, the reduced ones in far fewer solves', () => {
  const [eqp, rom, full] = methods.map((method) => optimize(coarseBypass, method));
  for (const run of [eqp, rom]) {
    expect(run.status).toBe('converged');
    expect(relative(run.last.objective, full.last.objective)).toBeLessThan(1e-7);
    expect(run.fullSolves).toBeLessThan(full.fullSolves / 2);
  }
  const sampled = eqp.iterates.filter(({ sample }) => sample);
  expect(sampled.length).toBeGreaterThan(2);
  for (const { record, sample } of sampled) {
    expect(record.model).toBe('eqp');
    expect(record.sampledFraction).toBeLessThan(0.3);
    expect(Math.min(...sample.weights)).toBeGreaterThan(0);
  }
  const penalty = 250 * full.last.variables.reduce((total, m) => total + m * m, 0);
  expect(full.last.objective).toBeCloseTo(full.last.outputs.swirl + penalty, 8);
});

describe.each(methods)('%s', (method) => {
  it('resumes from any iterate to the same optimum', () => {
    const whole = optimize(coarseBypass, method);
    const part = optimize(coarseBypass, method, { maxIterations: 3 });
    expect([part.status, part.last.iteration]).toEqual(['budget', 3]);
    const resume = {
      record: part.last,
      checkpoint: part.iterates.at(-1).checkpoint,
      mesh: part.events.findLast(({ kind }) => kind === 'mesh').mesh,
      state: part.iterates.findLast(({ solution }) => solution).solution.state,
      basis: part.iterates.reduce(
        (all, { basis }) => (basis ? [...all.slice(0, basis.kept), ...basis.added] : all),
        [],
      ),
    };
    const rest = optimize(coarseBypass, method, { resume });
    expect([rest.status, rest.first.iteration]).toEqual(['converged', 4]);
    expect(relative(rest.last.objective, whole.last.objective)).toBeLessThan(1e-7);
    expect(rest.fullSolves).toBeLessThanOrEqual(whole.fullSolves + 4);
  });

  it('rounds a heated section to a disc (Polya 1948)', () => {
    const { status, first, last } = optimize(example('heated-section', { mesh: { size: 0.2 } }), method);
    expect(status).toBe('converged');
    expect(relative(last.outputs.area, first.outputs.area)).toBeLessThan(1e-6);
    expect(relative(last.outputs.heat, last.outputs.area ** 2 / (8 * Math.PI))).toBeLessThan(1e-3);
    expect(last.objective).toBe(last.outputs.heat);
  });

  it('ends on the constraints, and ahead of the start, when its iterations run out', () => {
    const { status, first, last } = optimize(example('heated-section', { mesh: { size: 0.2 } }), method, {
      maxIterations: 1,
    });
    expect([status, last.iteration]).toEqual(['budget', 1]);
    expect(last.violation).toBeLessThan(1e-6);
    expect(last.objective).toBeGreaterThan(1.03 * first.objective);
  });

  const heated = {
    geometry: disc(),
    mesh: { size: 0.2 },
    physics: { kind: 'heat', conductivity: 1, source: 4, boundaries: { rim: { temperature: 0 } } },
    outputs: { area: { enclosed: 'rim' }, peak: { max: 'T' }, heat: { integral: 'T' } },
  };
  const swell = (bounds) => [{ kind: 'bspline', on: 'rim', count: 6, bounds }];

  it('starts infeasible, and meets a bound on a true maximum', () => {
    const design = {
      shape: swell([-0.5, 0.5]),
      maximize: 'heat',
      subjectTo: ['peak <= 0.64', 'area <= 0.64 * initial(area)'],
    };
    const { status, first, last } = optimize({ ...heated, design }, method);
    expect(first.violation).toBeGreaterThan(0.5);
    expect(status).toBe('converged');
    expect(last.outputs.peak).toBeLessThan(0.64 * (1 + 1e-6));
    expect(relative(last.outputs.heat, (Math.PI / 2) * 0.8 ** 4)).toBeLessThan(1e-3);
  });

  it('says when the constraints cannot be met', () => {
    const design = { shape: swell([-0.1, 0.1]), maximize: 'heat', subjectTo: ['area >= 2 * initial(area)'] };
    const { status, reason, last } = optimize({ ...heated, design }, method);
    expect(status).toBe('infeasible');
    expect(reason).toMatch(/constraint/);
    expect(relative(last.outputs.area, 1.21 * Math.PI)).toBeLessThan(1e-4);
  });

  it('recovers parameters of very different sizes, one of them in a boundary value', () => {
    const settings = (parameters) => ({
      parameters,
      geometry: rectangle(0, 0, 1, 1),
      mesh: { size: 0.1 },
      physics: {
        kind: 'incompressible',
        density: 1e-5,
        viscosity: 'mu',
        boundaries: {
          left: { velocity: ['speed * sin(pi * y)^2', 0] },
          right: 'outflow',
          top: 'wall',
          bottom: 'wall',
        },
      },
      outputs: { p: { value: 'p', at: [0.1, 0.5] }, u: { value: 'u', at: [0.6, 0.5] } },
    });
    const { p, u } = solve(settings({ mu: 2e-5, speed: 70 })).outputs;
    const design = { vary: ['mu', 'speed'], minimize: `(p / ${p} - 1)^2 + (u / ${u} - 1)^2` };
    const start = settings({ mu: { value: 5e-5, range: [1e-5, 1e-4] }, speed: 40 });
    const { status, last } = optimize({ ...start, design }, method);
    expect(status).toBe('converged');
    expect(relative(last.variables[0], 2e-5)).toBeLessThan(1e-4);
    expect(relative(last.variables[1], 70)).toBeLessThan(1e-4);
  });

  it('remeshes when a large change spoils the mesh, and keeps to the starting shape', () => {
    const { status, history, last } = optimize(
      {
        geometry: rectangle(0, 0, 4, 1),
        mesh: { size: 0.15 },
        physics: {
          kind: 'heat',
          conductivity: 1,
          source: 1,
          boundaries: { top: 'insulated', bottom: 'insulated', left: { temperature: 0 }, right: 'insulated' },
        },
        outputs: {
          area: { integral: 1 },
          end: { value: 'x', at: [4, 0.5] },
          hottest: { value: 'T', at: [4, 0.5] },
        },
        design: {
          shape: [
            { kind: 'bspline', on: 'right', count: 2, direction: [1, 0], ends: 'slide', bounds: [-3.6, 0] },
          ],
          minimize: 'hottest',
          subjectTo: ['area >= initial(area) / 10'],
        },
      },
      method,
    );
    expect(status).toBe('converged');
    expect(history.some(({ remeshed }) => remeshed)).toBe(true);
    expect(last.variables[0]).toBeCloseTo(-3.6, 6);
    expect(last.outputs.end).toBeCloseTo(0.4, 6);
    expect(last.outputs.hottest).toBeCloseTo(0.08, 6);
  });
});
