import { describe, expect, it } from 'vitest';
import { InputError } from '../../solver/errors.ts';
import { example, optimize, rectangle, relative, solve } from '../jobs.ts';
import { rod, warmingRod } from '../stored-runs.ts';
import { caseAt, train } from '../trained.ts';

/** With no source, the solution is a tanh(a (1 - x) / 2 nu), where a tanh(a / 2 nu) is the inflow. */
const burgers = (reduction) => ({
  parameters: { nu: { value: 0.1, range: [0.05, 0.2] }, inflow: { value: 1, range: [0.8, 1.5] } },
  geometry: { kind: 'interval', from: 0, to: 1 },
  mesh: { elements: 150 },
  physics: {
    kind: 'equations',
    fields: { u: { flux: ['u^2 / 2 - nu * u_x'] } },
    boundaries: { left: { u: { value: 'inflow' } }, right: { u: { value: 0 } } },
  },
  outputs: { mean: { integral: 'u' }, late: { value: 'u', at: [0.9] }, steepest: { max: '-u_x' } },
  reduction: { samples: 14, checks: 2, ...reduction },
});

function exact([nu, inflow]) {
  let a = inflow;
  for (let i = 0; i < 50; i++) a = inflow / Math.tanh(a / (2 * nu));
  return { mean: 2 * nu * Math.log(Math.cosh(a / (2 * nu))), late: a * Math.tanh(a / (20 * nu)) };
}

describe('a trained model', () => {
  it.each([
    { hyperreduction: 'none', innerProduct: 'l2' },
    { hyperreduction: 'eqp' },
    { hyperreduction: 'eqp', projection: 'least-squares', sampling: 'greedy' },
    { hyperreduction: 'deim', scheme: 'two-stage' },
    { hyperreduction: 'deim', scheme: 'single-stage' },
    { hyperreduction: 'gnat' },
  ])('meets the exact solution of Burgers by %o, and estimates its error', (reduction) => {
    const model = train(burgers(reduction));
    if (reduction.hyperreduction !== 'none') expect(model.sampledElements).toBeLessThan(100);
    for (const { point, outputs, errorEstimate, errorBound, check } of model.predict(model.unseen(4), {
      check: true,
    })) {
      for (const [name, value] of Object.entries(exact(point)))
        expect(relative(outputs[name], value)).toBeLessThan(2e-4);
      expect(relative(outputs.steepest, check.outputs.steepest)).toBeLessThan(1e-3);
      expect(errorEstimate).toBeGreaterThan(check.error / 5);
      expect(errorEstimate).toBeLessThan(1e-3);
      expect(errorBound).toBeUndefined();
    }
  });

  it('is exact where the solutions span little, with gradients, and warns outside its range', () => {
    const events = [];
    const [inside, outside] = train(rod()).predict(
      [
        [5, 0.8],
        [12, 1],
      ],
      { gradients: true },
      (event) => events.push(event.kind),
    );
    expect(events).not.toContain('solving');
    expect(inside.outputs.heat).toBeCloseTo(5 / 2.4, 9);
    expect(inside.gradients.heat[1]).toBeCloseTo(-5 / (3 * 0.64), 5);
    expect(inside.warnings).toEqual([]);
    expect(outside.warnings).toEqual([
      expect.stringContaining('power = 12 is outside the trained range of 1 to 9'),
    ]);
  });

  it('ends greedy sampling once the indicator is small', () => {
    expect(train({ ...rod(), reduction: { sampling: 'greedy', checks: 0 } }).fullSolves).toBeLessThan(3);
  });

  it('goes on from stored snapshots to the same model, and learns from an added point', () => {
    const settings = burgers({ samples: 4, checks: 1 });
    const whole = train(settings);
    const resumed = train(settings, { resume: { mesh: whole.mesh, snapshots: whole.snapshots.slice(0, 2) } });
    const corner = [0.05, 1.5];
    const [before, again] = [whole, resumed].map((model) => model.predict([corner], { check: true })[0]);
    expect(resumed.fullSolves).toBe(3);
    expect(again.outputs.mean).toBeCloseTo(before.outputs.mean, 6);
    const [after] = train(settings, { resume: whole, add: [corner] }).predict([corner], { check: true });
    expect(after.check.error).toBeLessThan(before.check.error / 10);
  });

  it('steps through time', () => {
    const [{ history, outputs }] = train(warmingRod()).predict([[7, 1.5]]);
    expect(outputs.heat).toBeCloseTo(14, 8);
    history.times.forEach((time, k) => expect(history.outputs.heat[k]).toBeCloseTo(7 * time, 8));
  });

  const slab = {
    parameters: { power: { value: 3, range: [1, 9] } },
    geometry: rectangle(0, 0, 1, 1),
    mesh: { size: 0.25 },
    physics: {
      kind: 'heat',
      conductivity: 1,
      source: 'power',
      boundaries: { right: { temperature: 0 } },
      otherwise: 'insulated',
    },
    outputs: { heat: { integral: 'T' } },
    design: {
      shape: [{ kind: 'bezier', on: 'right', count: 2, direction: [1, 0], bounds: [-0.2, 0.2] }],
      minimize: '(heat - 1.1)^2',
      regularization: 1e-3,
    },
    reduction: { samples: 12, checks: 2, tolerance: 1e-3, bound: true },
  };

  it('bounds the error of linear equations closely, and starts an optimization', () => {
    const model = train(slab);
    for (const { errorBound, check } of model.predict(model.unseen(5), { bound: true, check: true })) {
      expect(errorBound).toBeGreaterThan(check.error);
      expect(errorBound).toBeLessThan(10 * check.error);
    }
    const [plain, seeded] = [{}, { seed: model.model }].map((options) => optimize(slab, 'rom', options));
    expect(seeded.history[1].basisSize).toBeGreaterThan(plain.history[1].basisSize);
    expect(relative(seeded.last.objective, plain.last.objective)).toBeLessThan(1e-4);
  });

  it('narrows bounds within which most shapes would tangle the mesh', () => {
    const shape = [{ ...slab.design.shape[0], count: 3, bounds: [-9, 9] }];
    const { notices, inputs, snapshots } = train({ ...slab, design: { ...slab.design, shape } });
    expect(notices).toEqual([expect.stringContaining('would tangle the mesh')]);
    expect(inputs[0].range[1]).toBeLessThan(3);
    expect(snapshots.every(({ record }) => record.converged)).toBe(true);
  });

  it('has the forces of a flow at each operating point, with supremizers', () => {
    const settings = {
      ...example('cylinder-re20', { mesh: { elements: 250 } }),
      parameters: { peak: { value: 0.3, range: [0.1, 0.4] } },
      points: { own: {}, slow: { parameters: { peak: { value: 0.1, range: [0.05, 0.1] } } } },
      reduction: { samples: 12, checks: 1, tolerance: 1e-4 },
    };
    const model = train(settings);
    expect(model.modes).toBe(model.spectra.velocity.modes + 2 * model.spectra.pressure.modes);
    const [{ outputs }] = model.predict([[0.23, 0.1]]);
    const full = solve(
      caseAt(
        settings,
        { inputs: model.inputs.slice(0, 1).map((input) => ({ ...input, name: 'peak' })) },
        [0.23],
      ),
    ).outputs;
    for (const name of ['own.drag', 'slow.drag', 'own.dp'])
      expect(relative(outputs[name], full[name])).toBeLessThan(1e-3);
  });

  it.each([
    [{ parameters: { power: 3, k: 1, cold: 0 } }, /nothing to train over/],
    [{ reduction: { parameters: ['cold'] } }, /"cold" has no range/],
    [{ reduction: { parameters: ['powr'] } }, /power/],
    [{ reduction: { hyperreduction: 'gnat', projection: 'galerkin' } }, /GNAT minimizes/],
  ])('refuses %j', (changes, message) => {
    expect(() => train({ ...rod(), ...changes })).toThrow(message);
  });

  it('refuses stored arrays that do not fit', () => {
    const model = train(rod());
    for (const [name, array] of Object.entries(model.model.arrays)) {
      if (!(array instanceof Int32Array) || array.length === 0) continue;
      model.model.arrays[name] = array.map(() => 1e6);
      expect(() => model.predict([[3, 1]])).toThrow(InputError);
      model.model.arrays[name] = array;
    }
    expect(model.predict([[3, 1]])[0].converged).toBe(true);
  });
});
