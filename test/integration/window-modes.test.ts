import { describe, expect, test } from 'vitest';
import { caseSchema } from '../../solver/case/schema.ts';
import { nodalMass } from '../../solver/discretization/nodal-mass.ts';
import { dot } from '../../solver/linalg/vector.ts';
import { runJob } from '../../solver/process/jobs.ts';
import { disc, rectangle } from '../jobs.ts';
import { travellingWave } from '../parareal-cases.ts';

function meshed(geometry, mesh) {
  const settings = caseSchema.parse(travellingWave(geometry, mesh));
  const events = [];
  runJob({ kind: 'mesh', case: settings }, (event) => events.push(event));
  return { case: settings, mesh: events.find(({ kind }) => kind === 'mesh').mesh };
}
const atNodes = ({ nodes, dimension }, read) =>
  Float64Array.from({ length: nodes.length / dimension }, (_, n) => read(...nodes.subarray(n * dimension)));

describe('the modes of a travelling wave', () => {
  // Nodes crowd on the left and frames at the start, which only the right weights make up for.
  const job = meshed(rectangle(0, 0, 1, 0.3), { size: 0.08, sizeOn: { left: 0.02 } });
  const times = Array.from({ length: 61 }, (_, n) => (n < 40 ? n / 160 : 0.25 + (0.75 * (n - 40)) / 20));
  const frames = times.map((t) => atNodes(job.mesh, (x) => 2 + 3 * Math.sin(2 * Math.PI * (x - t))));
  const modes = (more) =>
    runJob(
      { kind: 'analysis', ...job, field: { name: 'u', components: 1 }, times, frames, ...more },
      () => {},
    );

  test('are two of equal energy, which with the mean give every frame', () => {
    const { fields, window } = modes({ centred: true });
    expect(window.energies).toEqual([expect.closeTo(2.25, 1.5), expect.closeTo(2.25, 1.5)]);
    expect(window.energies[0] + window.energies[1]).toBeCloseTo(window.energy, 10);
    const [first, second, mean] = fields.map(({ values }) => values);
    frames.forEach((values, n) => {
      const [a, b] = window.coefficients.map((own) => own[n]);
      const errors = values.map((value, i) => Math.abs(mean[i] + a * first[i] + b * second[i] - value));
      expect(Math.max(...errors)).toBeLessThan(1e-9);
    });
  });

  test('are three with the mean left in', () => {
    expect(modes({ centred: false }).window.energies).toEqual(
      [4, 2.25, 2.25].map((own) => expect.closeTo(own, 1.5)),
    );
  });

  test('are none if it stands still', () => {
    expect(() => modes({ centred: true, frames: times.map(() => frames[0]) })).toThrow('does not change');
  });
});

test.each([
  ['an interval', { kind: 'interval', from: 0, to: 3 }, false, (x) => x * x, 81 / 5],
  ['a disc', disc(), false, (x) => x, 1 / 4],
  ['a cylinder', rectangle(0, 0, 1, 1), true, (_, y) => y, 1 / 2],
])('the mass gives the mean square over %s', (_, geometry, axisymmetric, read, exact) => {
  const { mesh } = meshed(geometry, { size: 0.3 });
  const values = atNodes(mesh, read);
  expect(dot(values, nodalMass(mesh, 1, axisymmetric)(values))).toBeCloseTo(exact, 4);
});
