import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { inspect } from '../../main/cli/inspect.ts';
import { Connection } from '../../main/project/connection.ts';
import { Project } from '../../main/project/project.ts';
import { userFolders } from '../../main/workspace/user-folders.ts';
import { Cancelled, Workspace } from '../../main/workspace/workspace.ts';
import { scratchFolder, slab, swage } from '../command-line.ts';

function open(folders = userFolders()) {
  const workspace = new Workspace({ threads: 1, folders });
  onTestFinished(() => workspace.dispose());
  return workspace;
}

const finish = (workspace, id) =>
  new Promise((resolve) =>
    workspace.onEvent((event) => event.kind === 'finished' && event.runId === id && resolve(event)),
  );
const powered = (power) => ({ ...slab(), parameters: { power: { value: power, range: [1, 9] } } });

/** Case 1 has the solve 1, and case 2 the optimization 2, which stopped after iteration 2. */
function oldProject() {
  const path = join(scratchFolder(), 'old.swage');
  copyFileSync('test/fixtures/format-1.swage', path);
  return path;
}

describe('the queue', () => {
  it('takes runs in turn, each with its case as it was, while previews go on beside them', async () => {
    const solvers = [];
    const note = (message) => solvers.push(message.process);
    subscribe('child_process', note);
    onTestFinished(() => void unsubscribe('child_process', note));
    const workspace = open();
    await workspace.newProject({ case: slab() });
    await workspace.startRun({ caseId: 1, kind: 'optimize' });
    solvers[0].kill('SIGSTOP');

    const { caseId } = await workspace.newCase({ case: powered(6) });
    await workspace.startRun({ caseId, kind: 'solve' });
    await workspace.startRun({ caseId: 1, kind: 'solve' });
    await workspace.updateCase({ caseId, case: powered(9) });
    await workspace.startSweep({ caseId, over: { parameter: 'power', from: 1.5, to: 1.5, count: 1 } });
    await workspace.stopRun({ runId: 3 });
    await expect(workspace.resumeRun({ runId: 1 })).rejects.toThrow('running already');

    const [older, newer] = await Promise.allSettled(
      [1, caseId].map((id) => workspace.meshCase({ caseId: id })),
    );
    expect([older.reason, newer.value.dimension]).toEqual([expect.any(Cancelled), 2]);
    expect(await workspace.project({})).toMatchObject({
      queue: [2, 4],
      runs: [
        { status: 'running' },
        { status: 'queued', outdated: true },
        { status: 'queued', outdated: false },
      ],
    });

    await workspace.stopRun({ runId: 1 });
    await workspace.resumeRun({ runId: 1 });
    expect((await workspace.project({})).queue).toEqual([4, 1]);
    await workspace.stopRun({ runId: 1 });
    await finish(workspace, 4);
    expect((await workspace.project({})).runs.map(({ status }) => status)).toEqual([
      'cancelled',
      'converged',
      'converged',
    ]);
    expect((await workspace.run({ runId: 2 })).summary.outputs.heat).toBeCloseTo(2, 12);
    expect((await workspace.run({ runId: 4 })).sweep.points[0].outputs.heat).toBeCloseTo(0.5, 12);
    await workspace.dispose();
    expect(solvers.filter(({ killed }) => !killed)).toEqual([]);
  });

  it('loses the runs of a case that is deleted, and no others', async () => {
    const workspace = open();
    await workspace.newProject({ case: slab() });
    await expect(workspace.deleteCase({ caseId: 1 })).rejects.toThrow('needs one case');
    await workspace.newCase({ copyOf: 1 });
    for (const caseId of [1, 1, 2, 2, 2]) await workspace.startRun({ caseId, kind: 'solve' });
    await workspace.deleteRun({ runId: 4 });
    expect(await workspace.deleteCase({ caseId: 1 })).toMatchObject({
      cases: [{ id: 2, case: { name: 'Slab (2)' } }],
      runs: [
        { id: 3, status: 'running' },
        { id: 5, status: 'queued' },
      ],
    });
    await expect(workspace.deleteRun({ runId: 4 })).rejects.toThrow('has no run 4');
  });
});

describe('cases and runs', () => {
  it('take names and notes, which are no change, and inspect shows them', async () => {
    const [workspace, path, name] = [open(), oldProject(), "<b>'; DROP TABLE runs; --"];
    const { cases } = await workspace.openProject({ path });
    await workspace.labelCase({ caseId: 1, name, note: 'Two\nlines' });
    await workspace.labelRun({ runId: 1, name: '=1+1' });
    expect((await workspace.labelRun({ runId: 1, note: 'Exact' })).runs).toMatchObject([
      { name: '=1+1', note: 'Exact', outdated: false },
      { name: undefined, outdated: false },
    ]);
    const { physics } = cases[0].case;
    const outdated = async (changes) => {
      const changed = { ...cases[0].case, name, physics: { ...physics, ...changes } };
      return (await workspace.updateCase({ caseId: 1, case: changed })).runs.map((run) => run.outdated);
    };
    expect(await outdated({ conductivity: 7 })).toEqual([true, false]);
    const boundaries = Object.fromEntries(Object.entries(physics.boundaries).reverse());
    expect(await outdated({ boundaries })).toEqual([false, false]);

    const { data, lines } = await inspect(path);
    expect(data).toMatchObject({
      cases: [{ name, note: 'Two\nlines' }, { note: null }],
      runs: [{ name: '=1+1', note: 'Exact' }, { name: null }],
    });
    expect(lines).toContain('Note on run 1: Exact');
    expect(lines.join('\n')).toContain('=1+1');
  });

  it('keep their shapes, their best design and a way to resume when they are compacted', async () => {
    const [workspace, path] = [open(), oldProject()];
    await workspace.openProject({ path });
    const designs = () =>
      Promise.all([0, 1, 2].map((iteration) => workspace.design({ runId: 2, iteration })));
    const [before, sizes] = [await designs(), await workspace.projectSizes({})];
    expect(sizes.file).toBe(statSync(path).size);
    // One field and the state, of 8 bytes a number, at least.
    expect(sizes.runs[1].droppable).toBeGreaterThanOrEqual(8 * (before[1].fields[0].values.length + 257));
    expect((await workspace.compactProject({ dropFields: false })).runs).toEqual(sizes.runs);

    const after = await workspace.compactProject({ dropFields: true });
    const [solve, { bytes, droppable }] = sizes.runs;
    expect(after.runs).toEqual([solve, { id: 2, bytes: bytes - droppable, droppable: 0 }]);
    expect(await designs()).toEqual([before[0], { ...before[1], fields: [] }, before[2]]);
    expect((await workspace.compactProject({ dropFields: true })).runs).toEqual(after.runs);
    await Promise.all([finish(workspace, 2), workspace.resumeRun({ runId: 2 })]);
    expect((await workspace.run({ runId: 2 })).history.at(-1).objective).toBeCloseTo(0.443175, 6);

    const whole = statSync(path).size;
    await workspace.deleteRun({ runId: 2 });
    expect(statSync(path).size).toBeLessThan(whole);
  });

  it('are listed, 50 of them, without a field or a history being read', async () => {
    const path = oldProject();
    const project = new Project(Connection.open(path));
    const { record, mesh, state, checkpoint } = project.reopenRun(2);
    const solution = { nodes: mesh.nodes, fields: [], state };
    project.write(() => {
      for (let count = 2; count < 50; count++) {
        const runId = project.beginRun(2, 'optimize', 'eqp');
        for (const iteration of [0, 1])
          project.addIterate(runId, { record: { ...record, iteration }, solution, checkpoint }, mesh);
      }
    });
    project.close();

    const rows = vi.spyOn(Connection.prototype, 'rows');
    onTestFinished(() => rows.mockRestore());
    const workspace = open();
    expect((await workspace.openProject({ path })).runs).toHaveLength(50);
    const read = (pattern) => rows.mock.calls.filter(([, sql]) => pattern.test(sql)).length;
    expect(read(/\b(arrays|solutions|meshes|record|checkpoint)\b/)).toBe(0);
    await workspace.run({ runId: 50 });
    expect([read(/\brecord\b/), read(/\barrays\b/)]).toEqual([1, 0]);
  });
});

describe('a project that was never saved', () => {
  it('is offered after a crash, by nobody while it is open, and leaves nothing once it is saved', async () => {
    const [workspace, unsaved] = [open(), join(userFolders().data, 'unsaved')];
    await workspace.newProject({ case: slab() });
    expect(existsSync(unsaved)).toBe(false);
    for (let count = 0; count < 2; count++) await workspace.startRun({ caseId: 1, kind: 'optimize' });
    const {
      path,
      unsaved: { id },
    } = await workspace.updateCase({ caseId: 1, case: powered(5) });
    expect(path).toBeUndefined();
    expect((await open().recentProjects({})).unsaved).toEqual([]);
    await expect(open().discardUnsaved({ id })).rejects.toThrow('another instance');

    // What a kill leaves is the files as they are now, with no lock held.
    const folder = scratchFolder();
    cpSync(unsaved, join(folder, 'unsaved'), { recursive: true });
    const next = open({ config: folder, data: folder });
    expect((await next.recentProjects({})).unsaved).toMatchObject([{ id, name: 'Slab', cases: 1, runs: 2 }]);
    expect(await next.recoverProject({ id })).toMatchObject({
      cases: [{ case: powered(5) }],
      runs: Array(2).fill({ status: 'interrupted', resumable: true }),
    });
    expect(await next.saveProjectAs({ path: join(folder, 'p.swage') })).not.toHaveProperty('unsaved');
    expect(readdirSync(join(folder, 'unsaved'))).toEqual([]);

    await workspace.closeProject({});
    await workspace.discardUnsaved({ id });
    expect(readdirSync(unsaved)).toEqual([]);
  });

  it('can still be worked on where the user has no folders', async () => {
    const file = join(scratchFolder(), 'file');
    writeFileSync(file, '');
    const [workspace, notices] = [open({ config: file, data: file }), []];
    workspace.onEvent(({ message }) => message && notices.push(message));
    await workspace.setPreferences({ values: { theme: '"dark"' } });
    await workspace.newProject({ case: slab() });
    for (const power of [4, 5]) await workspace.updateCase({ caseId: 1, case: powered(power) });
    expect(notices).toEqual([expect.stringContaining('save it soon')]);
    expect((await workspace.project({})).unsaved).toEqual({});
  });
});

describe('what the window remembers', () => {
  const remember = async (workspace, values) =>
    workspace.remember({ opening: (await workspace.project({})).opening, values });

  it('lies in the project, but migrates no file and keeps no writer out', async () => {
    const [viewer, path] = [open(), oldProject()];
    const { opening } = await viewer.openProject({ path });
    await remember(viewer, { case: '1', '1.step': '"Mesh"', '2.step': '"Run"' });
    await viewer.saveProjectAs({ path: `${path}.swage` });
    expect(readFileSync(path).equals(readFileSync('test/fixtures/format-1.swage'))).toBe(true);
    await viewer.closeProject({});

    const writer = open();
    await viewer.openProject({ path: `${path}.swage` });
    await viewer.remember({ opening, values: { case: '"of the project before"' } });
    await remember(viewer, { '1.step': '"Design"' });
    await vi.waitUntil(
      async () => (await writer.openProject({ path: `${path}.swage` })).remembered['1.step'] === '"Design"',
      60_000,
    );
    expect((await writer.deleteCase({ caseId: 2 })).remembered).toEqual({ case: '1', '1.step': '"Design"' });
  });

  it("of the user outlives a launch and a damaged file, and is none of the command line's business", async () => {
    const [first, second] = [oldProject(), oldProject()];
    writeFileSync(`${first}.json`, JSON.stringify(slab()));
    expect((await swage(scratchFolder(), 'solve', `${first}.json`, '--threads', '1')).status).toBe(0);
    expect(existsSync(process.env.SWAGE_HOME)).toBe(false);

    mkdirSync(userFolders().config, { recursive: true });
    writeFileSync(join(userFolders().config, 'preferences.json'), '{"theme":');
    await open().setPreferences({ values: { theme: '"dark"' } });
    await open().setPreferences({ values: { panes: '{}' } });
    expect(await open().preferences({})).toEqual({ theme: '"dark"', panes: '{}' });
    const workspace = open();
    for (const path of [first, second, first, `${first}.json`]) await workspace.openProject({ path });
    rmSync(second);
    expect((await open().recentProjects({})).recent).toMatchObject([
      { path: first, missing: false },
      { path: second, missing: true },
    ]);
    await workspace.forgetRecent({ path: second });
    expect((await workspace.recentProjects({})).recent).toHaveLength(1);
  });
});
