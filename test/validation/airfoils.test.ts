/** Airfoils at the default mesh sizes, against published values, and the bundled airfoil designs. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder, swageJson } from '../command-line.ts';
import { example, relative, section } from '../jobs.ts';

/** Prints the result, so that a run of the validation gives the figures of docs/accuracy.md. */
async function run(folder, command, settings, ...flags) {
  writeFileSync(join(folder, 'case.json'), JSON.stringify(settings));
  const { status, json } = await swageJson(folder, command, 'case.json', ...flags);
  console.info(JSON.stringify({ ...json, history: undefined, variables: undefined }));
  expect(status).toBe(0);
  return json;
}

const outputsOf = async (settings, folder = scratchFolder()) =>
  (await run(folder, 'solve', settings)).outputs;

describe('published flows', () => {
  it('NACA 2412 at Mach 0.2 has no drag', async () => {
    const { cl, cd } = await outputsOf(example('naca2412'));
    expect(relative(cl, 0.514)).toBeLessThan(0.015);
    expect(Math.abs(cd)).toBeLessThan(3e-4);
  });

  it('NACA 0012 at Mach 0.8 (Vassberg and Jameson 2010)', async () => {
    const { cl, cd } = await outputsOf(section('0012', { mach: 0.8, alpha: 1.25 }, 1));
    expect(relative(cl, 0.352)).toBeLessThan(0.04);
    expect(relative(cd, 0.0227)).toBeLessThan(0.04);
  });

  it('NACA 0012 at Re 5000 (Swanson), and on a finer mesh', async () => {
    const laminar = (refine) => outputsOf(section('0012', { mach: 0.5, reynolds: 5000 }, refine));
    const [usual, fine] = [await laminar(1), await laminar(1.7)];
    expect(relative(usual.cd, 0.0555)).toBeLessThan(0.02);
    expect(relative(fine.cd, 0.0555)).toBeLessThan(0.02);
    expect(relative(usual.cd, fine.cd)).toBeLessThan(0.005);
  });

  it("NACA 0012 at Re 6e6 and 10 degrees (NASA's CFL3D)", async () => {
    const settings = section(
      '0012',
      { mach: 0.15, alpha: 10, reynolds: 6e6, turbulence: 'spalart-allmaras' },
      1,
    );
    const { cl, cd } = await outputsOf({ ...settings, geometry: { ...settings.geometry, farField: 500 } });
    expect(relative(cl, 1.091)).toBeLessThan(0.02);
    expect(relative(cd, 0.0123)).toBeLessThan(0.06);
  });
});

describe('the gradients', () => {
  const laminar = {
    ...example('transonic-drag'),
    physics: { kind: 'compressible', mach: 0.5, alpha: 'incidence', reynolds: 5000 },
  };
  it.each([
    ['airfoil-inverse', example('airfoil-inverse')],
    ['transonic-drag', example('transonic-drag')],
    ['a laminar design', { ...laminar, mesh: { refine: 0.6 } }],
    ['turbulent-two-point', example('turbulent-two-point')],
  ])('of %s', async (_, settings) => {
    expect((await run(scratchFolder(), 'check-gradient', settings)).relativeError).toBeLessThan(1e-5);
  });
});

describe('the designs', () => {
  /** The optimum, and the case with its exported section and its incidences. */
  async function optimized(name) {
    const [folder, settings] = [scratchFolder(), example(name)];
    const result = await run(folder, 'optimize', settings, '--project', 'p.swage');
    expect(result.status).toBe('converged');
    expect((await swageJson(folder, 'export', 'p.swage', '--to', 'best.dat')).status).toBe(0);
    const geometry = { kind: 'airfoil', file: 'best.dat', farField: settings.geometry.farField };
    return { ...result, folder, settings, exported: { ...settings, geometry } };
  }

  it('airfoil-inverse takes no more solves than Wen and Zahr (2023)', async () => {
    const { history } = await optimized('airfoil-inverse');
    expect(history.find(({ objective }) => objective < 1e-7).fullSolves).toBeLessThanOrEqual(11);
  });

  it('transonic-drag loses its shock, also when meshed afresh', async () => {
    const { outputs, initialOutputs: start, variables, folder, exported } = await optimized('transonic-drag');
    expect(outputs.cd).toBeLessThan(0.2 * start.cd);
    for (const [value, least] of [
      [outputs.cl, start.cl],
      [outputs.area, start.area],
      [outputs.thickness, 0.11],
    ]) {
      expect(value).toBeGreaterThan(least * (1 - 1e-6));
    }
    const afresh = await outputsOf({ ...exported, parameters: { incidence: variables.at(-1) } }, folder);
    expect(afresh.cd).toBeLessThan(0.3 * start.cd);
    expect(relative(afresh.cl, start.cl)).toBeLessThan(0.02);
  });

  it('turbulent-two-point keeps its gain on a finer mesh', async () => {
    const {
      outputs,
      initialOutputs: start,
      variables,
      folder,
      settings,
      exported,
    } = await optimized('turbulent-two-point');
    const kept = ['cruise.cl', 'climb.cl', 'thickness'];
    expect(outputs.cd).toBeLessThan(0.97 * start.cd);
    for (const name of kept) expect(outputs[name]).toBeGreaterThan(start[name] * (1 - 1e-6));

    const points = structuredClone(settings.points);
    [points.cruise.parameters.incidence, points.climb.parameters.incidence] = variables.slice(-2);
    const mesh = { refine: 0.9 };
    const before = await outputsOf({ ...settings, mesh });
    const after = await outputsOf({ ...exported, points, mesh }, folder);
    expect(after.cd).toBeLessThan(0.97 * before.cd);
    for (const name of kept) expect(after[name]).toBeGreaterThan(0.995 * before[name]);
  });
});
