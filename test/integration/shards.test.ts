import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { beforeEach, expect, it } from 'vitest';
import { Connection } from '../../main/project/connection.ts';
import { Project } from '../../main/project/project.ts';
import { positionsIn } from '../../solver/process/shards.ts';
import { datFile } from '../airfoil-samples.ts';
import { scratchFolder, slab, smallBypass, start, swageJson } from '../command-line.ts';

let folder: string;
const run = async (...args: string[]) => (await swageJson(folder, ...args)).json;
const merge = (...names: string[]) => run('merge', ...names, '--to', 'all.swage');

function stored(name: string, read) {
  const project = new Project(Connection.open(join(folder, name)));
  try {
    return read(project);
  } finally {
    project.close();
  }
}

beforeEach(() => {
  folder = scratchFolder();
  writeFileSync(join(folder, 'slab.json'), JSON.stringify(slab()));
});

it('gives each value to one shard, and each shard nearly as many', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 60 }), fc.nat(940), (count, more) => {
      const values = Array(count + more).fill(0);
      const parts = Array.from({ length: count }, (_, at) =>
        positionsIn({ parameter: 'a', values, shard: { index: at + 1, count } }),
      );
      expect(parts.flat()).toEqual([...values.keys()]);
      for (const { length } of parts) expect(Math.abs(length - values.length / count)).toBeLessThan(1);
    }),
    { seed: 1, numRuns: 30 },
  );
});

it("runs a job array from a folder that has moved, on the whole sweep's mesh", async () => {
  const [foil, array] = ["it's $(touch a) `touch b`.dat", "ジョブ 'x' $HOME\n%j"];
  writeFileSync(join(folder, foil), datFile());
  const sweep = [
    'sweep',
    foil,
    '--over',
    'alpha=0:4:3',
    '--set',
    'mesh.refine=0.3',
    '--set',
    'physics.order=1',
  ];
  const whole = await run(...sweep, '--project', 'whole.swage');
  const written = await run(...sweep, '--slurm', '--to', array, '--shards', '2', '--time', '1:30:00');
  expect(readFileSync(join(folder, written.script), 'utf8')).toMatch(/--array=1-2\n[^]*--time=1:30:00\n/);
  expect((await run(...sweep, '--slurm', '--to', array)).error.message).toContain('other than this sweep');
  rmSync(join(folder, foil));

  // Slurm runs a copy.
  copyFileSync(join(folder, written.script), join(folder, 'copy'));
  expect((await start(folder, [], ['env', 'SLURM_ARRAY_TASK_ID=2', 'sh', 'copy']).ended).status).toBe(0);
  renameSync(join(folder, array), join(folder, 'moved'));
  expect((await start(folder, ['1'], ['sh', 'moved/sweep.sbatch']).ended).status).toBe(0);
  expect(readdirSync(folder).sort()).toEqual(['copy', 'moved', 'slab.json', 'whole.swage']);

  expect(await merge('moved/shard-2.swage', 'moved/shard-1.swage')).toMatchObject({
    complete: true,
    sweeps: [{ status: 'converged', meshes: 1 }],
  });
  const meshOf = (name) => stored(name, (project) => project.design(1, 2).mesh);
  expect(meshOf('all.swage')).toEqual(meshOf('whole.swage'));
  expect(stored('all.swage', (project) => project.run(1).sweep.points)).toMatchObject(
    whole.points.map(({ value, outputs }) => ({ value, outputs: { cl: expect.closeTo(outputs.cl, 7) } })),
  );
});

it('reports missing shards, and takes them later or solves their values', async () => {
  const shard = (k) =>
    run('sweep', 'slab.json', '--over', 'power=3:15:5', '--shard', `${k}/3`, '--project', `${k}.swage`);
  const [first] = [await shard(1), await shard(3)];
  const before = readFileSync(join(folder, '1.swage'));
  expect(await shard(1)).toEqual(first);
  expect(await merge('3.swage', '1.swage', '1.swage')).toMatchObject({
    complete: false,
    sweeps: [{ status: 'interrupted', missingValues: [9, 12], missingShards: [2] }],
  });
  expect(readFileSync(join(folder, '1.swage')).equals(before)).toBe(true);
  copyFileSync(join(folder, 'all.swage'), join(folder, 'resumed.swage'));
  await run('resume', 'resumed.swage');
  await shard(2);
  await merge('1.swage', '2.swage', 'all.swage');
  for (const name of ['all.swage', 'resumed.swage']) {
    const [runs, joined] = stored(name, (project) => [project.state().runs, project.run(1)]);
    expect([runs.length, joined.status, joined.fullSolves]).toEqual([1, 'converged', 5]);
    expect(joined.sweep.points.map(({ outputs }) => outputs.heat)).toEqual(
      [1, 2, 3, 4, 5].map((heat) => expect.closeTo(heat, 9)),
    );
  }
});

it('copies other runs whole and once, and nothing if a source is damaged', async () => {
  writeFileSync(join(folder, 'graft.json'), JSON.stringify(smallBypass()));
  await run('optimize', 'graft.json', '--max-iterations', '2', '--project', 'a.swage');
  copyFileSync(new URL('../fixtures/format-1.swage', import.meta.url), join(folder, 'old.swage'));
  const { copiedRuns } = await merge('old.swage', 'a.swage');
  expect(copiedRuns).toBe(stored('old.swage', (project) => project.state().runs.length) + 1);
  expect((await merge('a.swage', 'old.swage')).copiedRuns).toBe(0);
  const contents = (id) => (project) => [
    { ...project.run(id), id: 0, caseId: 0 },
    [0, 1, 2].map((iteration) => project.design(id, iteration)),
    project.reopenRun(id),
  ];
  expect(stored('all.swage', contents(copiedRuns))).toEqual(stored('a.swage', contents(1)));

  const database = new Database(join(folder, 'a.swage'));
  database.exec('UPDATE arrays SET checksum = checksum + 1');
  database.close();
  const { error } = await run('merge', 'old.swage', 'a.swage', '--to', 'new.swage');
  expect(error.message).toMatch(/^a.swage is damaged/);
  expect(existsSync(join(folder, 'new.swage'))).toBe(false);
});

it.each([
  [['--shard', '0/2'], 'K from 1 to N'],
  [['--slurm', '--shards', '4'], 'more shards (4) than values (3)'],
  [['--slurm', '--partition', 'a\ntouch b'], 'no spaces or quotes'],
  [['--time', '10'], 'Add --slurm'],
])('refuses %j', async (flags, cause) => {
  expect((await run('sweep', 'slab.json', '--over', 'power=1:2:3', ...flags)).error.message).toContain(cause);
  expect(readdirSync(folder)).toEqual(['slab.json']);
});
