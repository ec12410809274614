/** However a run is cut off, it goes on to the optimum of an unbroken one. */
import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { cli, scratchFolder, smallBypass, start, swageJson } from '../command-line.ts';

let folder;
let unbroken;
const optimize = ['optimize', 'case.json', '--project', 'p.swage', '--json'];

beforeEach(async () => {
  folder = scratchFolder();
  writeFileSync(join(folder, 'case.json'), JSON.stringify(smallBypass(5)));
  unbroken ??= (await swageJson(folder, 'optimize', 'case.json')).json;
});

/** Starts to optimize, and returns with the solver suspended after the given line of progress. */
async function held(line = '^ +1 ') {
  const hook = new URL('../hold-solver.js', import.meta.url).href;
  const command = start(folder, optimize, [
    'env',
    `HOLD_AT=${line}`,
    process.execPath,
    '--import',
    hook,
    cli,
  ]);
  const [, pid] = await command.said(/Holding process (\d+)\n/);
  return { ...command, solver: Number(pid) };
}

/** A process that has ended may be listed as a zombie until it is collected. */
const isRunning = (pid) =>
  new RegExp(`^ *${pid} +[^Z ]`, 'm').test(
    execFileSync('ps', ['-A', '-o', 'pid=,stat='], { encoding: 'utf8' }),
  );

async function expectResumes(earlier = []) {
  const database = new Database(join(folder, 'p.swage'));
  expect(database.pragma('integrity_check', { simple: true })).toBe('ok');
  database.close();
  const { status, json } = await swageJson(folder, 'resume', 'p.swage');
  expect([status, json.status, json.run], json.reason).toEqual([0, 'converged', 1]);
  expect(Math.abs(json.objective.final / unbroken.objective.final - 1)).toBeLessThan(1e-8);
  expect(json.objective.initial).toBe(unbroken.objective.initial);
  expect(json.history.slice(0, earlier.length)).toEqual(earlier);
  expect(json.history.map(({ iteration }) => iteration)).toEqual([...json.history.keys()]);
  for (const key of ['seconds', 'fullSolves']) {
    const costs = [...json.history, json].map((entry) => entry[key]);
    expect(costs).toEqual(costs.toSorted((a, b) => a - b));
  }
  expect(readdirSync(folder).sort()).toEqual(['case.json', 'p.swage']);
  return json;
}

describe('resume', () => {
  it.each(['eqp', 'rom', 'full'])('goes on after --max-iterations with %s', async (method) => {
    const { status, json } = await swageJson(
      folder,
      ...optimize,
      '--method',
      method,
      '--max-iterations',
      '2',
    );
    expect([status, json.status, json.history.length]).toEqual([0, 'budget', 3]);
    expect((await expectResumes(json.history)).method).toBe(method);
  });

  it('takes a budget of its own, and only reports a run that has converged', async () => {
    await swageJson(folder, ...optimize, '--max-iterations', '0');
    const { json } = await swageJson(folder, 'resume', 'p.swage', '--max-iterations', '1');
    expect(json).toMatchObject({ status: 'budget', iterations: 1 });
    const ended = await expectResumes(json.history);
    expect((await swageJson(folder, 'resume', 'p.swage')).json).toEqual(ended);
  });

  it('goes on after Ctrl-C, which reports the best design', async () => {
    const { signalAll, ended } = await held();
    signalAll('SIGINT');
    const { status, stdout } = await ended;
    const json = JSON.parse(stdout);
    expect([status, json.status]).toEqual([0, 'cancelled']);
    expect(json.objective.final / Math.min(...json.history.map(({ objective }) => objective))).toBeCloseTo(
      1,
      8,
    );
    expect(json.variables).toHaveLength(5);
    await expectResumes(json.history);
  });

  it('starts again if it was stopped before its first design', async () => {
    const { child, ended } = await held('Meshing');
    child.kill('SIGTERM');
    expect(JSON.parse((await ended).stdout).status).toBe('cancelled');
    await expectResumes();
  });

  it('goes on after the command is killed, which ends its solver too', async () => {
    const { child, solver, ended } = await held();
    child.kill('SIGKILL');
    process.kill(solver, 'SIGCONT');
    const shown = (await ended).stderr.match(/^ +\d+ +\d/gm).length - 1;
    await vi.waitFor(() => expect(isRunning(solver)).toBe(false), { timeout: 60_000 });
    const [run] = (await swageJson(folder, 'inspect', 'p.swage')).json.runs;
    expect(run).toMatchObject({ status: 'interrupted', resumable: true });
    expect(run.iterations).toBeGreaterThanOrEqual(shown);
    await expectResumes();
  });

  it('goes on after the solver dies, which is reported as a failure', async () => {
    const { solver, ended } = await held();
    process.kill(solver, 'SIGKILL');
    const { status, stdout } = await ended;
    const json = JSON.parse(stdout);
    expect([status, json.status, json.error.cause]).toEqual([1, 'failed', 'computation']);
    expect(json.error.message).toContain('ended unexpectedly');
    await expectResumes(json.history);
  });

  it('goes on after the disk took no more', async () => {
    const limited = ['sh', '-c', 'ulimit -f 1600; exec "$@"', 'sh', process.execPath, cli];
    const { status, stdout } = await start(folder, optimize, limited).ended;
    const json = JSON.parse(stdout);
    expect(status).toBe(1);
    expect(json.error.message).toMatch(/^p.swage could not be written: the disk is full/);
    expect(json.history.length).toBeGreaterThan(0);
    await expectResumes(json.history);
  });

  it('is refused while another instance writes, though the run can be seen and exported', async () => {
    const { solver, ended } = await held();
    try {
      for (const args of [['resume', 'p.swage'], optimize]) {
        const { status, json } = await swageJson(folder, ...args);
        expect([status, json.error.message]).toEqual([2, expect.stringContaining('another instance')]);
      }
      expect((await swageJson(folder, 'inspect', 'p.swage')).json.runs).toMatchObject([
        { status: 'running' },
      ]);
      expect((await swageJson(folder, 'export', 'p.swage', '--to', 'now.svg')).status).toBe(0);
    } finally {
      process.kill(solver, 'SIGCONT');
    }
    expect(JSON.parse((await ended).stdout).objective).toEqual(unbroken.objective);
  });
});
