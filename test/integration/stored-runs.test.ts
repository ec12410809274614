import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { dispatch } from '../../main/workspace/dispatch.ts';
import { Workspace } from '../../main/workspace/workspace.ts';
import { scratchFolder, swageJson } from '../command-line.ts';
import { completed } from '../stored-runs.ts';

const fixture = 'test/fixtures/format-3.swage';
let folder;
let path;
let workspace;

beforeEach(async () => {
  folder = scratchFolder();
  path = join(folder, 'p.swage');
  copyFileSync(fixture, path);
  workspace = new Workspace({ threads: 1 });
  onTestFinished(() => workspace.dispose());
  await workspace.openProject({ path });
});

const near = (value) => expect.closeTo(value, 6);

describe('a project saved in format 3', () => {
  it('predicts in one process, drops the requests that were overtaken, and outlives a crash', async () => {
    const children = [];
    const note = ({ process }) => children.push(process);
    subscribe('child_process', note);
    onTestFinished(() => void unsubscribe('child_process', note));
    const heat = async (power, lane) =>
      (await workspace.predict({ runId: 1, points: [[power, 2]], lane }))?.[0].outputs.heat;

    const asked = [heat(1.2, 'slider'), heat(2.4, 'slider'), heat(3), heat(6, 'slider')];
    expect(await Promise.all(asked)).toEqual([near(0.2), undefined, near(0.5), near(1)]);
    const { fields } = await workspace.design({ runId: 1, point: [8, 2] });
    expect([fields[0].values[0], children.length]).toEqual([near(2), 1]);
    expect((await dispatch(workspace, 'predict', { runId: 1, points: [[1]] })).failure.message).toContain(
      'power, k',
    );
    await expect(workspace.predict({ runId: 2, points: [[1, 1]] })).rejects.toThrow('unfinished');

    children[0].kill('SIGKILL');
    expect(await heat(9)).toEqual(near(1.5));
    await workspace.closeProject({});
    expect(children.map(({ killed }) => killed)).toEqual([true, true]);
    expect(readFileSync(path).equals(readFileSync(fixture))).toBe(true);
  });

  it('goes on with a training from its snapshots', async () => {
    const before = (await workspace.run({ runId: 2 })).training.snapshots;
    const { training, fullSolves } = await completed(workspace, () => workspace.resumeRun({ runId: 2 }));
    expect(training.snapshots.slice(0, 2)).toEqual(before);
    expect([training.snapshots.length, fullSolves, training.model.samples]).toEqual([5, 5, 4]);
  });

  it('goes on with a solve in time, and exports its history, a frame and the series', async () => {
    const { timeline, summary } = await completed(workspace, () => workspace.resumeRun({ runId: 3 }));
    expect(timeline.frames.map(({ step }) => step)).toEqual([0, 2, 4, 6, 8]);
    expect(summary.outputs.heat).toEqual(near(6));
    async function exported(name, frame) {
      await workspace.exportDesign({ runId: 3, frame, path: join(folder, name) });
      return readFileSync(join(folder, name), 'utf8');
    }
    const numbers = (text) =>
      text
        .trim()
        .split('\n')
        .slice(1)
        .map((row) => row.split(',').map(Number));
    const nine = (row) => Array.from({ length: 9 }, (_, at) => row(at));
    expect(numbers(await exported('history.csv'))).toEqual(
      nine((step) => [step, step / 4, near(0.75 * step)]),
    );
    expect(numbers(await exported('one.csv', 1))).toEqual(nine((node) => [node / 8, near(1.5)]));
    expect(await exported('a&b.pvd')).toContain('<DataSet timestep="2" file="a&#38;b-frames/0004.vtu"/>');
    expect(readdirSync(join(folder, 'a&b-frames'))).toHaveLength(5);
    await workspace.exportReport({ runId: 3, path: join(folder, 'r.html') });
    expect(readFileSync(join(folder, 'r.html'), 'utf8')).toMatch(/u against x.*heat against Time/s);
  });

  it('is evaluated from the command line, with a warning outside the range, and enriched', async () => {
    const flags = ['--set', 'parameters.power=12', '--gradient', '--enrich', '--threads', '1'];
    const { json, stderr } = await swageJson(folder, 'evaluate', 'p.swage', ...flags);
    expect(json).toMatchObject({
      converged: true,
      unknowns: 8,
      elements: 4,
      outputs: { heat: near(4) },
      gradients: { heat: [near(1 / 3), expect.closeTo(-4, 4)] },
      inputs: { power: 12, k: 1 },
    });
    expect(stderr).toContain('Warning: power = 12 is outside');
    const { modelVersion, training } = await workspace.run({ runId: 1 });
    expect([modelVersion, training.snapshots.at(-1)]).toMatchObject([2, { role: 'added', point: [12, 1] }]);
  });
});
