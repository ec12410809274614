/** Kills, stops, a full disk and a large file. test/validation has many more kills, and read-only folders. */
import { randomBytes } from 'node:crypto';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { Connection } from '../../main/project/connection.ts';
import { Project } from '../../main/project/project.ts';
import { userFolders } from '../../main/workspace/user-folders.ts';
import { Workspace } from '../../main/workspace/workspace.ts';
import { cli, scratchFolder, slab, smallBypass, start } from '../command-line.ts';
import { survives } from '../kills.ts';

let folder;
let path;
let workspace;
beforeEach(() => {
  folder = scratchFolder();
  path = join(folder, 'p.swage');
  workspace = new Workspace({ threads: 1, folders: userFolders() });
  onTestFinished(() => workspace.dispose());
});

const finish = (begun) =>
  Promise.all([
    new Promise((resolve) => workspace.onEvent(({ kind }) => kind === 'finished' && resolve())),
    begun,
  ]);

describe('a kill', () => {
  it('at any moment leaves a run that goes on to its optimum', () =>
    survives({ settings: smallBypass(2), command: ['optimize'] }, 3, 1));

  it('loses one iteration at most, even if storing takes long', async () => {
    let solver;
    const note = (message) => (solver = message.process);
    subscribe('child_process', note);
    onTestFinished(() => void unsubscribe('child_process', note));
    await workspace.newProject({ case: slab() });
    workspace.onEvent(({ point }) => {
      if (point?.iteration !== 1) return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
      solver.kill('SIGKILL');
    });
    await finish(workspace.startSweep({ caseId: 1, over: { parameter: 'power', from: 1, to: 9, count: 9 } }));
    // Whatever the solver had sent by then would have been stored too.
    expect(await workspace.run({ runId: 1 })).toMatchObject({
      status: 'failed',
      iterations: 1,
      resumable: true,
    });
  });

  it('leaves nothing beside the project once that has been opened', async () => {
    copyFileSync('test/fixtures/format-2.swage', path);
    const left = { 'p.swage-lock': '', 'p.swage-journal': Buffer.alloc(2000), '.p.swage.tmp': 'half' };
    for (const [name, content] of Object.entries(left)) writeFileSync(join(folder, name), content);
    await workspace.openProject({ path });
    expect(readdirSync(folder)).toEqual(['p.swage']);
  });
});

it('a run that is stopped counts the solve that was cut off, also before its first design', async () => {
  await workspace.newProject({ case: smallBypass() });
  let stopsAt = ({ residual }) => residual !== undefined;
  workspace.onEvent((event) => event.kind === 'progress' && stopsAt(event) && void workspace.cancel({}));
  await finish(workspace.startRun({ caseId: 1, kind: 'optimize', method: 'full' }));
  expect(await workspace.run({ runId: 1 })).toMatchObject({
    status: 'cancelled',
    fullSolves: 1,
    history: [],
  });
  stopsAt = ({ message }) => message.startsWith('Full solve');
  await finish(workspace.resumeRun({ runId: 1 }));
  expect(await workspace.run({ runId: 1 })).toMatchObject({ fullSolves: 3, history: [{ fullSolves: 2 }] });
});

describe('a full disk', () => {
  async function expectFull(kilobytes, args, name) {
    const limited = ['sh', '-c', `ulimit -f ${2 * kilobytes}; exec "$@"`, 'sh', process.execPath, cli];
    const { status, stderr } = await start(folder, args, limited).ended;
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining(`Error: ${name} could not be written: the disk is full`),
    ]);
  }
  const contents = () =>
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]);

  it.each([
    ['a new project', 100, ['optimize', 'case.json', '--project', 'q.swage'], 'q.swage'],
    ["a migration's backup", 100, ['resume', 'p.swage'], 'The backup of p.swage'],
    ['a migration', 250, ['resume', 'p.swage'], 'p.swage'],
    ['an export', 1, ['export', 'p.swage', '--to', 'old.vtu'], 'old.vtu'],
  ])('stops %s, and every file is as it was', async (_, ...failure) => {
    copyFileSync('test/fixtures/format-1.swage', path);
    writeFileSync(join(folder, 'case.json'), JSON.stringify(slab()));
    writeFileSync(join(folder, 'old.vtu'), 'An earlier export');
    const before = contents();
    await expectFull(...failure);
    expect(contents()).toEqual(before);
  });
});

describe('a large project', () => {
  beforeEach(async () => {
    const project = new Project(Connection.open(path, { create: true }));
    const runId = project.beginRun(project.addCase(slab()), 'solve');
    const insert = "INSERT INTO arrays (run_id, type, checksum, bytes) VALUES (?, 'f64', 0, ?)";
    project.write(() => project.connection.change(insert, runId, randomBytes(40e6)));
    project.close();
    await workspace.openProject({ path });
  });

  /** Renames the case at every turn until the work is done, and returns how often. */
  async function editsDuring(work) {
    let [edits, done] = [0, false];
    const ended = work.finally(() => (done = true));
    while (!done) {
      await workspace.labelCase({ caseId: 1, name: `Edit ${++edits}` });
      await new Promise(setImmediate);
    }
    await ended;
    return edits;
  }

  it('is saved under a new name while it is edited', async () => {
    const copy = join(folder, 'q.swage');
    const edits = await editsDuring(workspace.saveProjectAs({ path: copy }));
    expect(edits).toBeGreaterThan(8);
    await workspace.closeProject({});
    expect(readdirSync(folder)).toEqual(['p.swage', 'q.swage']);
    expect((await workspace.openProject({ path: copy })).cases[0].case.name).toBe(`Edit ${edits}`);
    expect((await workspace.projectSizes({})).runs[0].bytes).toBe(40e6);
  });

  it('leaves no half of a copy if it is closed meanwhile', async () => {
    const saving = workspace.saveProjectAs({ path: join(folder, 'q.swage') });
    for (let turn = 0; turn < 4; turn++) await new Promise(setImmediate);
    await workspace.closeProject({});
    await expect(saving).rejects.toThrow('closed or moved meanwhile');
    expect(readdirSync(folder)).toEqual(['p.swage']);
  });

  it('is compacted', async () => {
    const project = new Project(Connection.open(path));
    onTestFinished(() => project.close());
    project.write(() => project.connection.change('DELETE FROM arrays'));
    const shrinking = project.connection.rebuild();
    expect(project.connection.bytes).toBeGreaterThan(30e6);
    await shrinking;
    const empty = Connection.temporary();
    onTestFinished(() => empty.close());
    expect(statSync(path).size).toBe(empty.bytes);
  });
});
