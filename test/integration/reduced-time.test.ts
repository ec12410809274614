import { describe, expect, onTestFinished, test } from 'vitest';
import { TimeReducer } from '../../solver/case/time-reducer.ts';
import { caseSchema } from '../../solver/case/schema.ts';
import { Simulation } from '../../solver/case/simulation.ts';
import { timeOf } from '../../solver/case/course.ts';
import { Study } from '../../solver/case/study.ts';
import { Transient } from '../../solver/case/transient.ts';
import { Thinned } from '../../solver/reduction/time/snapshots.ts';
import { training } from '../../solver/reduction/time/time-sample.ts';
import { optimize, relative } from '../jobs.ts';
import { bar, pulsing } from '../time-cases.ts';

const quiet = { progress() {}, notice() {} };
const parameters = { a: { value: 0.8, range: [0.2, 2] }, b: { value: 1, range: [0.5, 2] } };
const design = (more = {}) => ({ vary: ['a', 'b'], minimize: 'goal', ...more });
const bump = (on, size) => [{ kind: 'bspline', on, count: 4, direction: 'normal', bounds: [-size, size] }];

const flow = pulsing(
  { end: 'b', steps: 6, initial: { u: 'a*y*(1 - y)' } },
  { parameters, design: design({ shape: bump('top', 0.2) }) },
);
flow.physics.boundaries.left.velocity = ['a*y*(1 - y)*cos(t)', 0];
flow.outputs = {
  ...flow.outputs,
  energy: { integral: 'u^2' },
  goal: { mean: 'drag^2 + energy', from: 'b/3' },
};

const moving = {
  ...flow,
  motion: { bodies: [{ heave: '0.1*a*sin(t)', pitch: '5*t*a', pivot: [0, 0] }] },
  design: design(),
};

const solid = bar(
  { end: 'b', steps: 6, initial: { vx: 'a*sin(pi*x/2)' } },
  { density: '3*a' },
  { parameters, design: design() },
);
solid.outputs.goal = { mean: 'hold^2 + tip' };

describe.each([
  ['a flow with a shape, an inflow and an end', flow],
  ['a flow on a moving mesh', moving],
  ['a solid', solid],
])('the reduced model of %s', (_, settings) => {
  test('has the full gradient at its centre, and its own anywhere on a sample', () => {
    const study = new Study(caseSchema.parse(settings), 'design', quiet.notice);
    using simulation = new Simulation(study, study.startMesh, { origin: study.start, notice: quiet.notice });
    const transient = new Transient(simulation, quiet);
    using reducer = new TimeReducer(transient);
    const [{ input }] = timeOf(study).statistics;
    const byInputs = [new Float64Array(study.outputs.inputs.length).fill(1, input, input + 1)];
    const centre = transient.solve(study.start, { onStep: reducer.watcher() });
    const [exact] = reducer.gradients(centre, byInputs);
    const size = Math.hypot(...exact);

    using whole = reducer.reduce(centre, false);
    const same = whole.solve(study.start);
    expect(relative(same.history.inputs()[input], centre.history.inputs()[input])).toBeLessThan(1e-3);
    whole
      .gradients(same, byInputs)[0]
      .forEach((slope, j) => expect((slope - exact[j]) / size).toBeCloseTo(0, 2));

    // So few elements leave the exact linear part much to make up for.
    const { elements } = training;
    onTestFinished(() => (training.elements = elements));
    training.elements = 5;
    using sampled = reducer.reduce(centre, true);
    const direction = exact.map((_, j) => Math.cos(j));
    const along = (step) => sampled.solve(study.start.map((value, j) => value + step * (direction[j] ?? 0)));
    const [ahead, behind] = [0.0201, 0.0199].map((step) => along(step).history.inputs()[input]);
    const slope = sampled
      .gradients(along(0.02), byInputs)[0]
      .reduce((sum, own, j) => sum + own * direction[j], 0);
    expect(relative(slope, (ahead - behind) / 2e-4)).toBeLessThan(1e-5);
  });
});

describe('a design in time', () => {
  const settings = {
    parameters,
    geometry: { kind: 'interval', from: 0, to: 1 },
    mesh: { elements: 20 },
    physics: {
      kind: 'equations',
      fields: { u: { flux: ['u^2/2 - 0.1*u_x'], source: 'b*x' } },
      boundaries: { left: { u: { value: 'a*t' } }, right: { u: { flux: 0 } } },
    },
    time: { end: 1, steps: 6 },
    outputs: { miss: { integral: '(u - t)^2' }, goal: { mean: 'miss' }, peak: { max: 'u' } },
    design: design({ subjectTo: ['peak <= 1.2'] }),
  };
  const smooth = { ...settings, design: design({ subjectTo: ['a + b + miss <= 1.6'] }) };

  test('has the same optimum by "rom" as by "full", over a stop too', () => {
    const full = optimize(smooth, 'full');
    const first = optimize(smooth, 'rom', { maxIterations: 1 });
    expect(first.last).toMatchObject({ model: 'rom', sampledFraction: 1 });
    expect(first.last.basisSize).toBeGreaterThan(2);
    const { record, checkpoint, solution } = first.iterates.at(-1);
    const { mesh } = first.events.find(({ kind }) => kind === 'mesh');
    const rest = optimize(smooth, 'rom', {
      resume: { record, checkpoint, mesh, state: solution.state, basis: [] },
    });
    expect([full.status, rest.status, rest.history[0].model]).toEqual(['converged', 'converged', 'rom']);
    expect(relative(rest.last.objective, full.last.objective)).toBeLessThan(1e-6);
  });

  test('follows a maximum in space by "rom"', () => {
    const { history } = optimize(settings, 'rom', { maxIterations: 2, recordsOnly: true });
    expect(history[1]).toMatchObject({ model: 'rom', accepted: true });
  });

  test('goes on by SQP once the models have predicted poorly', () => {
    const first = optimize(smooth, 'rom', { maxIterations: 1 });
    const stored = JSON.parse(first.iterates.at(-1).checkpoint);
    const checkpoint = JSON.stringify({ ...stored, run: { ...stored.run, obstacle: 'useless' } });
    const { mesh } = first.events.find(({ kind }) => kind === 'mesh');
    const rest = optimize(smooth, 'rom', {
      resume: { record: first.last, checkpoint, mesh },
      recordsOnly: true,
    });
    expect(rest.notices).toEqual([expect.stringMatching(/poorly/)]);
    expect([rest.status, rest.last.model]).toEqual(['converged', 'full']);
  });

  test('takes the steps of "full" where a sample would not pay', () => {
    const [eqp, full] = ['eqp', 'full'].map((method) =>
      optimize(smooth, method, { maxIterations: 1, recordsOnly: true }),
    );
    expect(eqp.notices).toEqual([expect.stringMatching(/would cost too nearly/)]);
    expect(eqp.last).toMatchObject({ model: 'full', variables: full.last.variables });
  });
});

test('snapshots are spread over a trajectory, and over the phases of any period', () => {
  const thinned = new Thinned(32);
  for (let step = 0; step < 4096; step++) thinned.add(step);
  const { items } = thinned;
  expect(items).toHaveLength(32);
  expect(Math.max(...items.map((step, k) => (items[k + 1] ?? 4096) - step))).toBeLessThan(400);
  expect(new Set(items.map((step) => step % 16)).size).toBeGreaterThan(11);
});
