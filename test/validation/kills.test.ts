/** A hundred kills of the solver, of the command, or of both, and no run loses its way. */
import { afterAll, expect, it } from 'vitest';
import { smallBypass } from '../command-line.ts';
import { example, rectangle } from '../jobs.ts';
import { survives } from '../kills.ts';

const plate = example('hole-in-plate', { mesh: { size: 150, sizeOn: { hole: 2 } } });
plate.design.shape[0].count = 4;

const shortened = {
  geometry: rectangle(0, 0, 4, 1),
  mesh: { size: 0.3 },
  physics: {
    kind: 'heat',
    conductivity: 1,
    source: 1,
    boundaries: { top: 'insulated', bottom: 'insulated', left: { temperature: 0 }, right: 'insulated' },
  },
  outputs: { area: { integral: 1 }, hottest: { value: 'T', at: [4, 0.5] } },
  design: {
    shape: [{ kind: 'bspline', on: 'right', count: 2, direction: [1, 0], ends: 'slide', bounds: [-3.6, 0] }],
    minimize: 'hottest',
    subjectTo: ['area >= initial(area) / 10'],
  },
};
const by = (method, settings) => ({ settings, command: ['optimize', '--method', method] });
const all = [];

it.each(
  [
    ['a flow by eqp', 14, by('eqp', smallBypass(5))],
    ['a flow by rom', 10, by('rom', smallBypass(5))],
    ['a flow by full', 12, by('full', smallBypass(5))],
    ['a smooth maximum by eqp', 14, by('eqp', plate)],
    ['a smooth maximum by full', 12, by('full', plate)],
    ['a remeshed shape by rom', 10, by('rom', shortened)],
    ['a remeshed shape by full', 8, by('full', shortened)],
    ['a sweep', 10, { settings: smallBypass(), command: ['sweep', '--over', 'viscosity=0.04:0.02:20'] }],
    ['a migration', 10, { fixture: 'test/fixtures/format-1.swage' }],
  ].map((row, seed) => [...row, seed + 1]),
)('%s, killed %i times', async (name, count, scenario, seed) => {
  const { kills, error, unbroken } = await survives(scenario, count, seed);
  if (scenario.settings === shortened) expect(unbroken.history.some(({ remeshed }) => remeshed)).toBe(true);
  all.push(...kills);
  console.log(`${name}: within ${error.toExponential(1)} of the unbroken run`);
});

afterAll(() => {
  const counted = (wanted) => all.filter(wanted).length;
  console.log({
    kills: all.length,
    ofSolverAlone: counted(({ killed }) => killed === 'solver'),
    inWrite: counted(({ inWrite }) => inWrite),
    beforeIterates: counted(({ beforeIterates }) => beforeIterates),
  });
});
