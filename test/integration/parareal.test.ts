import { expect, test } from 'vitest';
import { caseSchema } from '../../solver/case/schema.ts';
import { runJob } from '../../solver/process/jobs.ts';
import { solve } from '../jobs.ts';
import { apart, sliced } from '../parareal-cases.ts';
import { bar, framesOf, momentsOf, ode, pulsing } from '../time-cases.ts';

const forced = (time) =>
  ode(
    '-3*u^2 + 2 + sin(3*t)',
    { end: 4, steps: 53, frames: 7, ...time },
    { outputs: { mean: { mean: 'y' } } },
  );
const tight = { slices: 8, coarsening: 3, tolerance: 1e-10 };

test.each([{ scheme: 'bdf2' }, { scheme: 'theta' }, { scheme: 'dirk3' }])(
  'with %j it reaches the serial history, frames and outputs over time',
  (scheme) => {
    const [serial, result] = [solve(forced(scheme)), solve(sliced(forced(scheme), tight))];
    expect(apart(result, serial)).toBeLessThan(1e-9);
    expect(result.outputs.mean).toBeCloseTo(serial.outputs.mean, 9);
    const times = (own) => framesOf(own).map(({ moments }) => moments.at(-1).time);
    expect(times(result)).toEqual(times(serial));
    expect(result.parareal).toMatchObject({ slices: 8, converged: true });
    expect(result.parareal.corrections.length).toBeLessThan(8);
  },
);

test.each(['coarse', 'reduced'])('the %s predictor keeps the inertia in forces', (predictor) => {
  for (const settings of [pulsing({ steps: 16 }), bar({ steps: 16 })]) {
    const result = solve(sliced(settings, { ...tight, slices: 4, predictor }));
    expect(apart(result, solve(settings))).toBeLessThan(1e-7);
  }
});

test('the reduced predictor follows a vibration that coarse steps lose', () => {
  const settings = bar({ end: 8, steps: 80, scheme: 'bdf2' });
  const [coarse, reduced] = ['coarse', 'reduced'].map(
    (predictor) => solve(sliced(settings, { slices: 8, predictor, iterations: 3 })).parareal,
  );
  expect([coarse.converged, reduced.converged]).toEqual([false, true]);
});

test('each iteration makes one more slice exact, and a limit is told', () => {
  const settings = forced({ steps: 48 });
  const [serial, result] = [solve(settings), solve(sliced(settings, { ...tight, iterations: 2 }))];
  const errors = momentsOf(result).map(({ outputs }, n) =>
    Math.abs(outputs.y - momentsOf(serial)[n].outputs.y),
  );
  expect(Math.max(...errors.slice(0, 13))).toBeLessThan(1e-10);
  expect(errors[13]).toBeGreaterThan(1e-8);
  expect(result.notices).toEqual([expect.stringContaining('stopped after 2 iterations')]);
  // Two sweeps over 8 slices cannot gain more than a factor of 4.
  const { cores, speedUp } = result.parareal.speedUps.at(-1);
  expect([cores, speedUp > 0 && speedUp < 4]).toEqual([8, true]);
});

test('it resumes from any frame', () => {
  const settings = sliced(forced(), tight);
  const whole = solve(settings);
  const [frames, { mesh }] = [framesOf(whole), whole.events.find(({ kind }) => kind === 'mesh')];
  frames.forEach(({ checkpoint }, k) => {
    const moments = frames.slice(0, k + 1).flatMap((frame) => frame.moments);
    const events = [{ frame: { moments } }];
    const job = { kind: 'solve', case: caseSchema.parse(settings), resume: { mesh, moments, checkpoint } };
    const { summary } = runJob(job, (event) => events.push(event));
    expect(apart({ events }, whole)).toBeLessThan(1e-9);
    expect(summary.outputs.mean).toBeCloseTo(whole.outputs.mean, 9);
  });
});

test('a step that must be halved is left to a serial solve', () => {
  const settings = ode('2000*max(0, t - 1) - exp(u)', { end: 2, steps: 8 });
  const [serial, result] = [solve(settings), solve(sliced(settings, { slices: 4, tolerance: 1e-10 }))];
  expect(momentsOf(serial).length).toBeGreaterThan(9);
  expect(apart(result, serial)).toBeLessThan(1e-8);
  expect(result.notices).toEqual([expect.stringContaining('solved serially')]);
});

test('it takes no more slices than steps, and refuses step control', () => {
  expect(solve(sliced(forced({ steps: 3 }))).parareal.slices).toBe(3);
  expect(solve(sliced(forced({ steps: 1 }))).parareal).toMatchObject({ slices: 1, speedUps: [] });
  expect(() => solve(sliced(forced({ tolerance: 1e-3 })))).toThrow('needs equal steps');
});
