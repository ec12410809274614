import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Connection } from '../../main/project/connection.ts';
import { RunDesigns } from '../../main/project/designs.ts';
import { dispatch } from '../../main/workspace/dispatch.ts';
import { Cancelled, Workspace } from '../../main/workspace/workspace.ts';
import { scratchFolder, slab, smallBypass } from '../command-line.ts';

function open() {
  const workspace = new Workspace({ threads: 1 });
  onTestFinished(() => workspace.dispose());
  return workspace;
}

const next = (workspace, wanted) =>
  new Promise((resolve) => workspace.onEvent((event) => wanted(event) && resolve(event)));
const finish = (workspace) => next(workspace, ({ kind }) => kind === 'finished');

describe('a run', () => {
  it('moves to a file while it goes on, and every iterate is there on reopening', async () => {
    const folder = scratchFolder();
    const [draft, path] = [join(folder, 'draft.swage'), join(folder, 'final.swage')];
    const workspace = open();
    await workspace.newProject({ case: smallBypass() });
    workspace.onEvent(({ record }) => {
      if (record?.iteration === 0) void workspace.saveProjectAs({ path: draft });
      if (record?.iteration === 2) void workspace.saveProjectAs({ path });
    });
    const runId = await workspace.startRun({ caseId: 1, kind: 'optimize' });
    expect(await finish(workspace)).toEqual({ kind: 'finished', runId });
    const before = await workspace.run({ runId });
    await workspace.closeProject({});
    expect(readdirSync(folder).sort()).toEqual(['draft.swage', 'final.swage']);

    expect((await workspace.openProject({ path: draft })).runs).toMatchObject([
      { status: 'interrupted', iterations: 2, resumable: true },
    ]);
    await workspace.openProject({ path });
    expect(await workspace.run({ runId })).toEqual({ ...before, status: 'converged' });
    const { mesh: starting } = await workspace.design({ runId, iteration: 0 });
    for (const { iteration, variables, model, sampledFraction } of before.history) {
      const { mesh, sample } = await workspace.design({ runId, iteration });
      // The graft moves in y by the sum of m_i B(i, 4)(s).
      const graft = mesh.boundaries.indexOf('graft');
      const rise = (s) =>
        [4, 6, 4].reduce((sum, c, i) => sum + variables[i] * c * s ** (i + 1) * (1 - s) ** (3 - i), 0);
      const exact = Array.from({ length: 1001 }, (_, i) => Math.abs(rise(i / 1000)));
      const moved = [...mesh.facets]
        .filter((_, position) => mesh.facetBoundary[Math.floor(position / 3)] === graft)
        .map((node) => Math.abs(mesh.nodes[2 * node + 1] - starting.nodes[2 * node + 1]));
      expect(Math.abs(Math.max(...moved) - Math.max(...exact))).toBeLessThanOrEqual(
        0.02 * Math.max(...exact) + 1e-12,
      );
      expect(sample ? sample.weights.length / mesh.elementRegion.length : 1).toBe(
        model === 'eqp' ? sampledFraction : 1,
      );
    }
    for (const [extension, mark] of Object.entries({
      csv: 'graft',
      dxf: 'ENTITIES',
      svg: '<svg',
      vtu: '<VTKFile',
    })) {
      await workspace.exportDesign({ runId, iteration: 1, path: join(folder, `out.${extension}`) });
      expect(readFileSync(join(folder, `out.${extension}`), 'utf8')).toContain(mark);
    }

    const connection = Connection.open(draft);
    onTestFinished(() => connection.close());
    const { basis, record, state } = new RunDesigns(connection, runId).resumePoint();
    expect(record.basisSize).toBeGreaterThan(0);
    expect(basis.length).toBeGreaterThan(0);
    for (const vector of basis) expect(vector).toHaveLength(state.length);
  });

  it('has ended when cancel returns, without waiting for the solver to listen', async () => {
    let solver;
    const note = (message) => (solver = message.process);
    subscribe('child_process', note);
    onTestFinished(() => void unsubscribe('child_process', note));
    const workspace = open();
    await workspace.newProject({ example: 'bypass' });
    const runId = await workspace.startRun({ caseId: 1, kind: 'optimize' });
    await next(workspace, ({ kind }) => kind === 'progress');
    solver.kill('SIGSTOP');
    await workspace.cancel({});
    expect(await workspace.run({ runId })).toMatchObject({ status: 'cancelled', resumable: true });
    expect(await once(solver, 'exit')).toEqual([null, 'SIGKILL']);
  });

  it('keeps the case it began with, and goes on beside a mesh preview', async () => {
    const workspace = open();
    await workspace.newProject({ case: slab() });
    const preview = workspace.meshCase({ caseId: 1 });
    const runId = await workspace.startRun({ caseId: 1, kind: 'solve' });
    await workspace.updateCase({ caseId: 1, case: { ...slab(), parameters: { power: 9 } } });
    await finish(workspace);
    expect(await workspace.run({ runId })).toMatchObject({
      case: slab(),
      summary: { elements: (await preview).elementRegion.length, outputs: { heat: expect.closeTo(1, 12) } },
    });
    await expect(workspace.resumeRun({ runId })).rejects.toThrow('cannot be resumed');
  });

  it('is stopped with the short jobs and the queue by cancel', async () => {
    const workspace = open();
    await workspace.newProject({ case: slab() });
    const preview = workspace.meshCase({ caseId: 1 }).catch((error) => error);
    for (let run = 0; run < 2; run++) await workspace.startRun({ caseId: 1, kind: 'solve' });
    await workspace.cancel({});
    expect(await preview).toBeInstanceOf(Cancelled);
    expect((await workspace.project({})).runs).toMatchObject([{ id: 1, status: 'cancelled' }]);
  });
});

describe('the open project', () => {
  it('stays open when another cannot be opened, and replaces no file unasked', async () => {
    const path = join(scratchFolder(), 'notes.swage');
    writeFileSync(path, 'my notes');
    const workspace = open();
    const state = await workspace.newProject({ case: slab() });
    await expect(workspace.openProject({ path })).rejects.toThrow('is not a Swage project');
    await expect(workspace.saveProjectAs({ path })).rejects.toThrow('exists already');
    expect(await workspace.project({})).toEqual(state);
    expect(readFileSync(path, 'utf8')).toBe('my notes');
    expect(await workspace.saveProjectAs({ path, overwrite: true })).toEqual({ ...state, path });
  });

  it.each([
    ['constructor', {}, 'no such call'],
    ['run', { runId: '1' }, 'run.runId'],
    ['run', { runId: 1 }, 'No project is open'],
    ['newProject', { example: '../../package' }, 'There is no file or example'],
    ['newProject', { case: { ...slab(), mesh: { sise: 1 } } }, 'Did you mean "size"?'],
  ])('answers the bad call %s %# with its cause', async (name, request, cause) => {
    expect(await dispatch(open(), name, request)).toMatchObject({
      ok: false,
      failure: { cause: 'input', message: expect.stringContaining(cause) },
    });
  });
});

describe('a project saved in format 1', () => {
  it('opens whole, and is not changed by being read', async () => {
    const folder = scratchFolder();
    const path = join(folder, 'format-1.swage');
    copyFileSync('test/fixtures/format-1.swage', path);
    const { mtimeMs } = statSync(path);
    const workspace = open();
    const { cases, runs } = await workspace.openProject({ path });
    expect(cases.map((entry) => entry.case.name)).toEqual([
      'Slab',
      'Section that holds the most heat for its area',
    ]);
    expect(runs).toMatchObject([
      { id: 1, caseId: 1, kind: 'solve', status: 'converged' },
      { id: 2, caseId: 2, kind: 'optimize', method: 'eqp', status: 'budget', iterations: 2, resumable: true },
    ]);

    expect((await workspace.run({ runId: 1 })).summary.outputs.heat).toBeCloseTo(1, 12);
    const { mesh, fields } = await workspace.design({ runId: 1 });
    expect(fields[0].values).toHaveLength(mesh.nodes.length / 2);
    fields[0].values.forEach((value, node) =>
      expect(value).toBeCloseTo(1.5 * (1 - mesh.nodes[2 * node] ** 2), 12),
    );

    const { history } = await workspace.run({ runId: 2 });
    expect(history.map(({ objective }) => objective)).toEqual([
      0.4155479538530718, 0.4228770798927003, 0.44317512949454996,
    ]);
    const designs = await Promise.all(
      history.map(({ iteration }) => workspace.design({ runId: 2, iteration })),
    );
    expect(designs.map(({ sample }) => sample?.weights.length)).toEqual([undefined, 33, undefined]);
    const connection = Connection.open(path);
    const { basis, state, checkpoint } = new RunDesigns(connection, 2).resumePoint();
    connection.close();
    expect([basis.length, basis[0].length, state.length]).toEqual([10, 257, 257]);
    expect(JSON.parse(checkpoint)).toHaveProperty('optimizer');

    expect(statSync(path).mtimeMs).toBe(mtimeMs);
    expect(readdirSync(folder)).toEqual(['format-1.swage']);
  });

  it('resumes its run', async () => {
    const path = join(scratchFolder(), 'format-1.swage');
    copyFileSync('test/fixtures/format-1.swage', path);
    const workspace = open();
    await workspace.openProject({ path });
    await Promise.all([finish(workspace), workspace.resumeRun({ runId: 2 })]);
    const { status, history } = await workspace.run({ runId: 2 });
    expect(status).toBe('converged');
    expect(history.at(-1).objective).toBeCloseTo(0.443175, 6);
  });
});
