/** The window's stores, on the real workspace. */
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { createPinia, disposePinia, setActivePinia } from 'pinia';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { dispatch } from '../../main/workspace/dispatch.ts';
import { userFolders } from '../../main/workspace/user-folders.ts';
import { Workspace } from '../../main/workspace/workspace.ts';
import { useContents } from '../../renderer/state/contents.ts';
import { useDraft } from '../../renderer/state/draft.ts';
import { changeLabel, useHistory } from '../../renderer/state/history.ts';
import { useProject } from '../../renderer/state/project.ts';
import { useSteps } from '../../renderer/state/steps.ts';
import { ask } from '../../renderer/state/workspace.ts';
import { scratchFolder, slab } from '../command-line.ts';

let workspace;
vi.mock('../../renderer/bridge/connect.ts', () => ({
  connect: async () => ({
    call: (name, request) => dispatch(workspace, name, structuredClone(request)),
    onEvent: (listener) => workspace.onEvent(listener),
  }),
}));

async function launch(path?: string) {
  const own = (workspace = new Workspace({ folders: userFolders() }));
  const pinia = setActivePinia(createPinia());
  onTestFinished(() => (disposePinia(pinia), own.dispose()));
  await (path ? own.openProject({ path }) : own.newProject({ case: slab() }));
  await useProject().load();
  const [project, draft, history] = [useProject(), useDraft(), useHistory()];
  const drag = (...values) => {
    for (const conductivity of values)
      draft.edit({ ...draft.value, physics: { ...draft.value.physics, conductivity } });
    history.endStep();
  };
  const stored = async () => (await draft.flush(), (await own.project({})).cases.map((entry) => entry.case));
  return { project, draft, drag, stored, contents: useContents(), steps: useSteps() };
}

describe('undo', () => {
  it('takes back a whole gesture, in its own case', async () => {
    const { project, draft, drag, stored, contents } = await launch();
    drag(2, 3, 4);
    drag(5, 4);
    await contents.duplicateCase(1);
    expect([project.caseId, draft.undoLabel]).toEqual([2, undefined]);
    await contents.renameCase(1, 'First');
    drag(7);
    project.choose(1);
    expect(draft.undoLabel).toBe('Rename case');
    draft.undo();
    expect(draft.undoLabel).toBe('Change conductivity');
    draft.undo();
    expect([draft.undoLabel, draft.redoLabel]).toEqual([undefined, 'Change conductivity']);
    expect(await stored()).toMatchObject([slab(), { name: 'Slab (2)', physics: { conductivity: 7 } }]);
    draft.redo();
    expect((await stored())[0].physics.conductivity).toBe(4);
  });

  it('agrees with a plain list of values, whether or not they are valid or stored yet', async () => {
    const actions = fc.array(fc.constantFrom('undo', 'redo', 'flush', 2, 3, 4, ''), { maxLength: 25 });
    const { draft, drag, stored } = await launch();
    let [values, position] = [[1], 0];
    const property = fc.asyncProperty(actions, async (list) => {
      for (const action of list) {
        if (action === 'flush') await draft.flush();
        else if (action === 'undo' || action === 'redo') {
          draft[action]();
          position = Math.max(0, Math.min(values.length - 1, position + (action === 'undo' ? -1 : 1)));
        } else {
          drag(action);
          if (action !== values[position]) values = [...values.slice(0, ++position), action];
        }
        expect(draft.value.physics.conductivity).toBe(values[position]);
      }
      const [{ physics }] = await stored();
      if (values[position] !== '') expect(physics.conductivity).toBe(values[position]);
    });
    await fc.assert(property, { seed: 5, numRuns: 20 });
  });

  it('brings back an imported file that is gone from the disk', async () => {
    const { draft, stored } = await launch();
    const path = join(scratchFolder(), 'part.su2');
    const versions = [];
    for (const width of [1, 2]) {
      const points = `NPOIN= 3\n0 0\n${width} 0\n0 1\n`;
      const marker = 'NMARK= 1\nMARKER_TAG= cold\nMARKER_ELEMS= 3\n3 0 1\n3 1 2\n3 2 0\n';
      writeFileSync(path, `NDIME= 2\nNELEM= 1\n5 0 1 2\n${points}${marker}`);
      await draft.change(1, 'Import', () => ask('importGeometry', { caseId: 1, path }));
      versions.push(await stored());
    }
    rmSync(path);
    expect(versions[0]).not.toEqual(versions[1]);
    expect(versions[1][0]).toMatchObject({ design: slab().design, outputs: slab().outputs });
    for (const [direction, expected] of [
      ['undo', versions[0]],
      ['undo', [slab()]],
      ['redo', versions[0]],
      ['redo', versions[1]],
    ]) {
      draft[direction]();
      expect(await stored()).toEqual(expected);
    }
  });

  it.each([
    [{ mesh: { size: 1 } }, { mesh: { size: 1, sizeOn: {} } }, 'Add size on'],
    [{ design: {} }, {}, 'Remove design'],
    [{ geometry: { curves: [1] } }, { geometry: { curves: [1, 2] } }, 'Change curves'],
    [{ physics: { kind: 'a', b: 1 } }, { physics: { kind: 'b' } }, 'Change physics'],
  ])('names the step %#', (before, after, label) => expect(changeLabel(before, after)).toBe(label));
});

it('reopens a project on its case and step, with the edits that have errors', async () => {
  const path = join(scratchFolder(), 'p.swage');
  const first = await launch();
  await first.contents.duplicateCase(1);
  first.steps.step = 'Mesh';
  first.project.choose(1);
  first.steps.step = 'Physics';
  first.drag('');
  await first.contents.renameCase(1, 'Unfinished');
  await ask('saveProjectAs', { path });
  await workspace.dispose();

  const { project, steps, draft } = await launch(path);
  expect([project.entry.case.name, steps.step, draft.refused]).toEqual(['Unfinished', 'Physics', true]);
  project.choose(2);
  expect([steps.step, draft.refused]).toEqual(['Mesh', false]);
});
