import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { sweepOver } from '../../main/workspace/sweeps.ts';
import { Workspace } from '../../main/workspace/workspace.ts';
import { datFile } from '../airfoil-samples.ts';
import { cli, scratchFolder, slab, smallBypass, start, swage, swageJson } from '../command-line.ts';

let folder: string;
const write = (name: string, contents: object) => writeFileSync(join(folder, name), JSON.stringify(contents));
const read = (name: string) => readFileSync(join(folder, name), 'utf8');
const sweep = (name: string, over: string, ...more: string[]) =>
  swageJson(folder, 'sweep', name, '--over', over, ...more);
const column = ({ points }, name: string) => points.map(({ outputs }) => outputs[name]);
const near = (values: number[], digits = 9) => values.map((value) => expect.closeTo(value, digits));
const coarse = ['--set', 'mesh.refine=0.3', '--set', 'physics.order=1'];

async function opened(name: string) {
  const workspace = new Workspace();
  onTestFinished(() => workspace.dispose());
  await workspace.openStored(join(folder, name));
  return workspace;
}

beforeEach(() => {
  folder = scratchFolder();
  write('slab.json', slab());
  writeFileSync(join(folder, 'foil.dat'), datFile());
});

it('spaces the values evenly, without the noise of rounding', () => {
  const values = (from: number, to: number, count: number) =>
    sweepOver({ parameter: 'a', from, to, count }).values;
  expect(values(0.1, 0.5, 5)).toEqual([0.1, 0.2, 0.3, 0.4, 0.5]);
  expect(values(0.2, -0.1, 4)).toEqual([0.2, 0.1, 0, -0.1]);
  expect(values(2, 2, 1)).toEqual([2]);
  expect(values(0, 1, 4)[1]).toBe(1 / 3);
});

describe('swage sweep', () => {
  it('gives the exact heat of a slab, over a parameter or a physical value', async () => {
    const { status, json } = await sweep('slab.json', 'power=3:12:4');
    expect(status).toBe(0);
    expect(json).toMatchObject({ status: 'converged', parameter: 'power', values: [3, 6, 9, 12] });
    expect(column(json, 'heat')).toEqual(near([1, 2, 3, 4]));
    expect(column((await sweep('slab.json', 'conductivity=4:1:3')).json, 'heat')).toEqual(
      near([0.25, 0.4, 1]),
    );
  });

  it('sets the value at every operating point', async () => {
    const points = { low: { parameters: { power: 3 } }, high: { parameters: { power: 9, k: 5 } } };
    write('two.json', { ...slab(), parameters: { power: 1, k: 1 }, points });
    const { json } = await sweep('two.json', 'conductivity=1:2:2', '--set', 'physics.conductivity=k');
    expect([column(json, 'low.heat'), column(json, 'high.heat')]).toEqual([near([1, 0.5]), near([3, 1.5])]);
  });

  it("agrees with separate solves on an airfoil's file", async () => {
    for (const [name, from, to] of [
      ['alpha', -1, 3],
      ['mach', 0.2, 0.4],
    ] as const) {
      const { json } = await sweep('foil.dat', `${name}=${from}:${to}:2`, ...coarse);
      const alone = (
        await swageJson(folder, 'solve', 'foil.dat', '--set', `physics.${name}=${to}`, ...coarse)
      ).json;
      expect(json).toMatchObject({ unknowns: alone.unknowns, elements: alone.elements, fullSolves: 2 });
      for (const output of ['cl', 'cd', 'cm'])
        expect(json.points[1].outputs[output]).toBeCloseTo(alone.outputs[output], 7);
      expect(json.points[0].outputs.cl).toBeLessThan(alone.outputs.cl - 0.02);
    }
  });

  it('meshes for the greatest Reynolds number, and keeps the skin friction apart', async () => {
    const { json } = await sweep('foil.dat', 'reynolds=300:1000:2', ...coarse, '--project', 'p.swage');
    const alone = (await swageJson(folder, 'solve', 'foil.dat', '--set', 'physics.reynolds=1000', ...coarse))
      .json;
    expect(json.elements).toBe(alone.elements);
    expect(json.points[1].outputs.cd).toBeCloseTo(alone.outputs.cd, 7);
    const { fields } = await (await opened('p.swage')).design({ runId: 1, iteration: 0 });
    expect(fields.filter(({ wallsOnly }) => wallsOnly).map(({ name }) => name)).toEqual(['cf']);
  });

  it('adapts the mesh once, where a solve reports its estimated error', async () => {
    const adapt = [...coarse, '--set', 'mesh.adapt={"output": "cl", "cycles": 1}'];
    const solved = await swage(folder, 'solve', 'foil.dat', ...adapt, '--project', 'p.swage');
    const { summary } = await (await opened('p.swage')).run({ runId: 1 });
    expect(solved.stdout).toContain(`estimated error ${summary!.errorEstimates!.cl.toExponential(1)}`);
    const { json } = await sweep('foil.dat', 'alpha=1:3:3', ...adapt);
    expect(json.elements).toBe(summary!.elements);
    expect(json.points[1].outputs.cl).toBeCloseTo(summary!.outputs.cl, 7);
  });

  it('goes on past a value that does not converge, and fails only if none does', async () => {
    write('graft.json', { ...smallBypass(), mesh: { size: 0.15 } });
    const { status, json } = await sweep('graft.json', 'viscosity=1e-9:0.08:3', '--project', 'p.swage');
    expect([status, json.status]).toEqual([0, 'partial']);
    expect(json.points.map(({ converged }) => converged)).toEqual([false, true, true]);
    const alone = (await swageJson(folder, 'solve', 'graft.json', '--set', 'physics.viscosity=0.08')).json;
    for (const [name, value] of Object.entries<number>(alone.outputs))
      expect(json.points[2].outputs[name] / value).toBeCloseTo(1, 6);

    const refused = await swage(folder, 'export', 'p.swage', '--to', 'a.vtu', '--iteration', '0');
    expect(refused).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('did not converge at viscosity = 1e-9'),
    });
    await swage(folder, 'export', 'p.swage', '--to', 'table.csv');
    expect(read('table.csv').split('\n')[1]).toMatch(/^1e-9,0,+$/);
    expect(await sweep('graft.json', 'viscosity=1e-9:1e-9:1')).toMatchObject({
      status: 1,
      json: { status: 'failed', points: [{ converged: false }] },
    });
  });

  it('is a run of the project, whose table and points can be exported', async () => {
    const { stdout } = await swage(
      folder,
      'sweep',
      'slab.json',
      '--over',
      'power=-3:3:3',
      '--project',
      'p.swage',
    );
    expect(stdout).toMatch(/point +power +heat\n +0 +-3 +-1\n/);
    expect((await swageJson(folder, 'inspect', 'p.swage')).json.runs).toMatchObject([
      { kind: 'sweep', status: 'converged', parameter: 'power', resumable: false },
    ]);
    await swage(folder, 'export', 'p.swage', '--to', 'table.csv');
    const [header, ...rows] = read('table.csv').trim().split('\n');
    expect(header).toBe('power,converged,heat');
    expect(rows.map((row) => row.split(',').map(Number))).toEqual([
      near([-3, 1, -1]),
      near([0, 1, 0]),
      near([3, 1, 1]),
    ]);
    await swage(folder, 'export', 'p.swage', '--to', 'outline.csv', '--iteration', '1');
    expect(read('outline.csv')).toMatch(/^boundary,curve,x,y\n/);
    const { fields } = await (await opened('p.swage')).design({ runId: 1, iteration: 0 });
    expect(Math.min(...fields[0].values)).toBeCloseTo(-1.5, 9);
  });

  it('exports no table whose names have been changed to formulas', async () => {
    await sweep('slab.json', 'power=1:2:2', '--project', 'p.swage');
    const database = new Database(join(folder, 'p.swage'));
    database.exec(`UPDATE iterates SET record = replace(record, '"heat"', '"=1+1"')`);
    database.close();
    expect((await swage(folder, 'export', 'p.swage', '--to', 'table.csv')).status).toBe(2);
    expect(existsSync(join(folder, 'table.csv'))).toBe(false);
  });

  it('keeps the points that are done when it is stopped', async () => {
    const hook = new URL('../hold-solver.js', import.meta.url).href;
    const args = ['sweep', 'slab.json', '--over', 'power=3:6:1000', '--project', 'p.swage', '--json'];
    const command = start(folder, args, [
      'env',
      'HOLD_AT=^Point 1,',
      process.execPath,
      '--import',
      hook,
      cli,
    ]);
    await command.said(/Holding/);
    command.child.kill('SIGINT');
    const { status, stdout } = await command.ended;
    const json = JSON.parse(stdout);
    expect([status, json.status]).toEqual([0, 'cancelled']);
    const { sweep: kept } = await (await opened('p.swage')).run({ runId: 1 });
    expect(kept!.points.length).toBeGreaterThanOrEqual(2);
    expect(kept!.points).toMatchObject(json.points);
  });

  it.each([
    ['powr=1:2:2', 'Did you mean "power"?'],
    ['power=1:2', 'NAME=FROM:TO:COUNT'],
    ['power=1,5:2:3', 'NAME=FROM:TO:COUNT'],
    ['power=1:2:0.5', 'whole number from 1 to 1000'],
    ['power=1:2:1', 'at least 2'],
    ['power=1:1e999:3', 'finite'],
    ['a+b=1:2:2', 'no name of a parameter'],
    ['conductivity=1:-1:2', 'physics.conductivity: This value must be positive, but it is -1'],
  ])('refuses %s, and leaves no project', async (over, cause) => {
    const { status, json } = await sweep('slab.json', over, '--project', 'p.swage');
    expect([status, json.error.message]).toEqual([2, expect.stringContaining(cause)]);
    expect(existsSync(join(folder, 'p.swage'))).toBe(false);
  });
});
