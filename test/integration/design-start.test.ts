import { describe, expect, it } from 'vitest';
import { describeDesign } from '../../solver/case/stored-design.ts';
import { runJob } from '../../solver/process/jobs.ts';
import { gradientError, optimize, rectangle, relative, solve } from '../jobs.ts';

const beam = (shape, geometry = {}, more = {}) => ({
  parameters: { load: { value: 1, range: [0.5, 2] } },
  geometry: rectangle(0, 0, 4, 1, geometry),
  mesh: { size: geometry.extrude ? 0.6 : 0.25, ...more },
  physics: {
    kind: 'elastic',
    young: 100,
    poisson: 0.3,
    boundaries: { left: 'fixed', right: { traction: geometry.extrude ? [0, '-load', 0] : [0, '-load'] } },
    otherwise: 'free',
  },
  outputs: {
    energy: { integral: 'strainEnergy' },
    size: { integral: 1 },
    sag: { value: 'uy', at: geometry.extrude ? [2, 1, 0.5] : [2, 1] },
  },
  design: {
    shape: [{ on: 'top', bounds: [-0.3, 0.3], ...shape }],
    vary: ['load'],
    minimize: 'energy',
    subjectTo: ['1.05 * initial(size) >= size'],
  },
});
const from = (settings, start, mesh) => ({
  ...settings,
  mesh: { ...settings.mesh, ...mesh },
  design: { ...settings.design, start },
});
const spline = { kind: 'bspline', count: 3 };

describe.each([
  ['an outline, meshed anew', beam(spline), 5e-3],
  ['an outline that may not be remeshed', beam(spline, {}, { remesh: false }), 1e-7],
  ['an extruded outline', beam(spline, { extrude: { length: 1 } }), 2e-2],
  [
    'a body in a lattice',
    beam(
      { kind: 'ffd', count: 3, slide: ['front', 'back'] },
      { extrude: { length: 1, ends: ['front', 'back'] } },
    ),
    1e-7,
  ],
])('a case that starts from an iterate of %s', (_, settings, tolerance) => {
  let run;
  const seeded = () =>
    from(settings, (run ??= optimize(settings, 'full', { maxIterations: 3 })).last.variables);

  it('solves to the outputs of that iterate', () => {
    const { outputs } = solve(seeded());
    expect(relative(run.last.outputs.energy, run.first.outputs.energy)).toBeGreaterThan(0.3);
    for (const name of ['energy', 'size', 'sag'])
      expect(relative(outputs[name], run.last.outputs[name])).toBeLessThan(tolerance);
  });

  it('optimizes on from it, with the bound that initial() had', () => {
    const { first, last } = optimize(seeded(), 'full', { maxIterations: 1 });
    expect(first.variables).toEqual(run.last.variables);
    expect(relative(first.objective, run.last.objective)).toBeLessThan(tolerance);
    expect(last.constraints).toMatchObject([{ relation: '<=', bound: expect.closeTo(4.2, 9) }]);
    expect(last.constraints[0].value).toBe(last.outputs.size);
    expect(gradientError(seeded())).toBeLessThan(1e-6);
  });

  it('keeps its size on a finer mesh', () => {
    const finer = solve(from(settings, seeded().design.start, { refine: 1.5 }));
    expect(relative(finer.outputs.size, run.last.outputs.size)).toBeLessThan(2e-3);
  });
});

it('previews, sweeps and exports the design that it starts from', () => {
  // The area under m B(1, 2)(s) is a third of m times the length.
  const settings = from(beam({ kind: 'bezier', count: 1, direction: [0, 1] }), [0.3, 2]);
  const events = [];
  runJob({ kind: 'mesh', case: settings }, (event) => events.push(event));
  const sweep = { parameter: 'load', values: [1, 2] };
  runJob({ kind: 'sweep', case: settings, sweep }, (event) => events.push(event));
  const heights = events.find(({ mesh }) => mesh).mesh.nodes.filter((_, k) => k % 2);
  expect(Math.max(...heights)).toBeCloseTo(1.15, 3);
  const [one, two] = events.flatMap(({ point }) => point?.outputs ?? []);
  expect(one.size).toBeCloseTo(4.4, 6);
  expect(two.energy / one.energy).toBeCloseTo(4, 6);
  expect(solve(settings).outputs.energy).toBeCloseTo(two.energy, 6);
  const { pieces } = describeDesign({ case: settings, variables: [] }).outline();
  expect(Math.max(...pieces.map((piece) => piece.point(0.5)[1]))).toBeCloseTo(1.15, 9);
});

it('meshes anew a design to which the mesh cannot be moved', () => {
  const settings = from(
    beam({ kind: 'bezier', count: 1, direction: [0, 1] }, {}, { remesh: false }),
    [-1.95, 1],
  );
  expect(solve(settings).outputs.size).toBeCloseTo(4 - (4 * 1.95) / 3, 6);
});

it('refuses a start of the wrong length, or outside the bounds', () => {
  expect(() => solve(from(beam(spline), [0, 0]))).toThrow(/has 4 variables.*"start" has 2/);
  expect(() => optimize(from(beam(spline), [0, 0.5, 0, 1]))).toThrow(/Variable 2 starts at 0.5, outside/);
  expect(() => solve(from(beam(spline), [-9, -9, -9, 1]))).toThrow(/no valid mesh/);
});

it('accounts for all the time of a run', () => {
  const { last } = optimize(beam(spline), 'eqp', { maxIterations: 2 });
  for (const seconds of Object.values(last.times)) expect(seconds).toBeGreaterThan(0);
  expect(Object.values(last.times).reduce((a, b) => a + b)).toBeCloseTo(last.seconds, 1);
});
