import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { scratchFolder, slab, smallBypass, start, swage, swageJson } from '../command-line.ts';

let folder;
const write = (name, content) =>
  writeFileSync(join(folder, name), Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 2));
const read = (name) => readFileSync(join(folder, name), 'utf8');

beforeEach(() => {
  folder = scratchFolder();
  write('slab.json', slab());
});

describe('arguments', () => {
  it('prints the version, the help and the examples', async () => {
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    expect(await swage(folder, '--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
    expect((await swage(folder, 'optimize', '--help')).stdout).toMatch(/--max-iterations[^]*--json/);
    expect((await swageJson(folder, 'examples')).json.examples).toContainEqual(
      expect.objectContaining({ id: 'bypass', hasDesign: true }),
    );
  });

  it.each([
    [[], 'Name a command'],
    [['optimise', 'bypass'], 'Did you mean optimize?'],
    [['optimize', 'bypass', '--method', 'fast'], 'eqp, rom, full'],
    [['optimize', 'bypass', '--max-iterations', '2.5'], 'whole number'],
    [['solve', 'bypass', '--threads', '0'], 'from 1 to 64'],
    [['solve', 'bypas'], 'Did you mean "bypass"?'],
    [['solve', 'cases/absent.json'], 'cases/absent.json does not exist'],
    [['solve', 'slab.json', '--set', 'parameters.powr=2'], 'Did you mean "power"?'],
    [['solve', 'slab.json', '--project', 'slab.json'], 'slab.json is not a Swage project'],
    [['solve', 'slab.json', '--project', 'absent/p.swage'], 'The folder for absent/p.swage does not exist'],
    [['resume', 'absent.swage'], 'absent.swage does not exist'],
  ])('refuses %j', async (args, cause) => {
    const { status, json, stderr } = await swageJson(folder, ...args);
    expect(status).toBe(2);
    expect(json.error).toMatchObject({ cause: 'input', message: expect.stringContaining(cause) });
    expect(stderr).toContain(cause);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(readdirSync(folder)).toEqual(['slab.json']);
    expect(JSON.parse(read('slab.json'))).toEqual(slab());
  });
});

describe('solve', () => {
  it('gives the exact answer, with every --set applied, and progress on standard error', async () => {
    const settings = ['--set', 'parameters.power=6', '--set', 'physics.conductivity=4', '--threads', '1'];
    const { status, json, stderr } = await swageJson(folder, 'solve', 'slab.json', ...settings);
    expect(status).toBe(0);
    expect(json).toMatchObject({ converged: true, outputs: { heat: expect.closeTo(0.5, 12) } });
    for (const key of ['unknowns', 'elements', 'seconds']) expect(json[key]).toBeGreaterThan(0);
    expect(stderr).toMatch(/^Meshing\n/);
    expect(readdirSync(folder)).toEqual(['slab.json']);
  });

  it('reads UTF-16 from a path in another script, and prints a table', async () => {
    mkdirSync(join(folder, 'мои 案例'));
    write(
      'мои 案例/плита.json',
      Buffer.from(`\uFEFF${read('slab.json').replaceAll('\n', '\r\n')}`, 'utf16le'),
    );
    const { stdout } = await swage(folder, 'solve', 'мои 案例/плита.json', '--project', 'мои 案例/ü.swage');
    expect(stdout).toMatch(/^ {2}heat {2}1$/m);
    expect(readdirSync(join(folder, 'мои 案例')).sort()).toEqual(['ü.swage', 'плита.json']);
  });

  it('places a fault that the solver finds, and leaves no project behind', async () => {
    const faulty = slab();
    faulty.geometry.regions[0].at = [7, 8];
    write('faulty.json', faulty);
    const line =
      read('faulty.json')
        .split('\n')
        .findIndex((text) => text.includes('"at"')) + 1;
    const { status, json } = await swageJson(folder, 'solve', 'faulty.json', '--project', 'p.swage');
    expect(status).toBe(2);
    expect(json.error).toMatchObject({ file: 'faulty.json', line, path: ['geometry', 'regions', 0, 'at'] });
    expect(json.error.message).toMatch(
      new RegExp(`^faulty.json:${line}:9: geometry.regions\\[0\\].at: .*\\(7, 8\\)`),
    );
    expect(existsSync(join(folder, 'p.swage'))).toBe(false);
  });

  it('finishes and saves when nobody reads its output', async () => {
    const { child, ended } = start(folder, ['solve', 'slab.json', '--project', 'p.swage']);
    child.stdout.destroy();
    child.stderr.destroy();
    expect((await ended).status).toBe(0);
    expect((await swageJson(folder, 'inspect', 'p.swage')).json.runs).toMatchObject([
      { status: 'converged' },
    ]);
  });
});

describe('optimize', () => {
  it('reports the exact optimum with the sign of the user, and cumulative costs', async () => {
    const { status, json } = await swageJson(folder, 'optimize', 'slab.json');
    expect(status).toBe(0);
    expect(json).toMatchObject({
      status: 'converged',
      method: 'eqp',
      objective: { initial: 3, final: expect.closeTo(6, 5) },
      initialOutputs: { heat: expect.closeTo(1, 10) },
      outputs: { heat: expect.closeTo(2, 5) },
      variables: [expect.closeTo(6, 5)],
    });
    expect(json.history.map(({ iteration }) => iteration)).toEqual([...json.history.keys()]);
    expect(json.history[0]).toMatchObject({ model: 'full', basisSize: 0, sampledFraction: 1, fullSolves: 1 });
    for (const key of ['seconds', 'fullSolves']) {
      const costs = [...json.history, json].map((entry) => entry[key]);
      expect(costs).toEqual(costs.toSorted((a, b) => a - b));
    }
  });

  it('ends with status 1 if no design is feasible', async () => {
    const impossible = ['--set', 'design.subjectTo[0]=heat >= 5', '--method', 'full'];
    expect(await swageJson(folder, 'optimize', 'slab.json', ...impossible)).toMatchObject({
      status: 1,
      json: { status: 'infeasible', method: 'full' },
    });
  });

  it('is cancelled by a signal to npm, and works in the folder that npm was called from', async () => {
    const npm = ['npm', '--prefix', process.cwd(), 'run', '-s', 'swage', '--'];
    const { child, said, ended } = start(
      folder,
      ['optimize', 'bypass', '--project', 'p.swage', '--json'],
      npm,
    );
    await said(/Meshing/);
    child.kill('SIGINT');
    const { status, stdout } = await ended;
    expect([status, JSON.parse(stdout).status]).toEqual([0, 'cancelled']);
    expect(readdirSync(folder).sort()).toEqual(['p.swage', 'slab.json']);
  });

  it('checks gradients', async () => {
    write('bypass.json', smallBypass());
    const { status, json } = await swageJson(folder, 'check-gradient', 'bypass.json');
    expect(status).toBe(0);
    expect(json.relativeError).toBeLessThan(1e-6);
  });
});

describe('a project', () => {
  it('gains a run from each command, keeps the earlier ones, and exports any of them', async () => {
    write('bypass.json', smallBypass());
    const project = ['--project', 'p.swage'];
    const { json: first } = await swageJson(
      folder,
      'optimize',
      'bypass.json',
      '--max-iterations',
      '3',
      ...project,
    );
    expect(first).toMatchObject({ status: 'budget', run: 1, iterations: 3 });
    const exported = async (...args) => {
      expect((await swage(folder, 'export', 'p.swage', '--to', 'out.csv', ...args)).status).toBe(0);
      return read('out.csv');
    };
    const best = await exported();

    await swage(folder, 'solve', 'bypass.json', ...project);
    expect((await swage(folder, 'solve', 'slab.json', '--set', 'mesh.size=1e-9', ...project)).status).toBe(2);
    expect((await swageJson(folder, 'inspect', 'p.swage')).json).toMatchObject({
      kind: 'project',
      repairs: [],
      cases: [{ id: 1 }],
      runs: [
        { id: 1, status: 'budget', iterations: 3, objective: first.objective.final },
        { id: 2, status: 'converged', iterations: 0 },
      ],
    });
    expect(await exported('--run', '1', '--iteration', String(first.bestIteration))).toBe(best);
    const starting = await exported('--run', '1', '--iteration', '0');
    expect(starting).not.toBe(best);
    expect(await exported()).toBe(starting);

    for (const [args, cause] of [
      [['--to', 'out.csv', '--run', '7'], 'has no run 7. Its runs are 1, 2.'],
      [['--to', 'out.csv', '--run', '1', '--iteration', '4'], 'has no iteration 4'],
      [['--to', 'p.swage'], '.csv, .dat, .dxf, .svg, .vtu'],
      [['--to', 'absent/out.svg'], 'The folder for absent/out.svg does not exist'],
    ]) {
      expect(await swage(folder, 'export', 'p.swage', ...args)).toMatchObject({
        status: 2,
        stdout: '',
        stderr: expect.stringContaining(cause),
      });
    }
    expect(read('out.csv')).toBe(starting);
    expect(readdirSync(folder).sort()).toEqual(['bypass.json', 'out.csv', 'p.swage', 'slab.json']);
  });
});

describe('inspect', () => {
  it('shows a case with its repairs, and keeps control characters from the terminal', async () => {
    write('old.json', Buffer.from(JSON.stringify({ ...slab(), name: 'Düse\x1b[2J' }), 'latin1'));
    const { stdout } = await swage(folder, 'inspect', 'old.json');
    expect(stdout).toContain('Düse\uFFFD[2J');
    expect(stdout).toMatch(/Repaired: .*Windows-1252/);
  });
});
