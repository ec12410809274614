/** Small cases with exact solutions for the tests of stored models and frames. Run by itself, it makes a project. */
import { rmSync } from 'node:fs';
import { Workspace } from '../main/workspace/workspace.ts';

/** u = power (1 - x²) / 2k, so the heat is power / 3k. */
export const rod = () => ({
  name: 'Rod',
  parameters: { power: { value: 3, range: [1, 9] }, k: { value: 1, range: [0.5, 2] }, cold: 0 },
  geometry: { kind: 'interval', from: 0, to: 1 },
  mesh: { elements: 4 },
  physics: {
    kind: 'equations',
    fields: { u: { flux: ['-k * u_x'], source: 'power', mass: 'u' } },
    boundaries: { left: { u: { flux: 0 } }, right: { u: { value: 'cold' } } },
  },
  outputs: { heat: { integral: 'u' } },
  reduction: { samples: 4, checks: 1 },
});

/** Both ends are insulated, so u = power t. */
export const warmingRod = () => ({
  ...rod(),
  name: 'Warming rod',
  physics: { ...rod().physics, boundaries: { left: 'closed', right: 'closed' } },
  time: { end: 2, steps: 8, frames: 4 },
});

/** Begins a run and gives its detail at the end. It is stopped at the first event for which `stopAt` is true. */
export function completed(workspace, begin, stopAt = () => false) {
  return new Promise((resolve, reject) => {
    const unlisten = workspace.onEvent((event) => {
      if (stopAt(event)) void workspace.stopRun(event);
      if (event.kind !== 'finished') return;
      unlisten();
      if (event.failure) reject(new Error(event.failure.message));
      else resolve(workspace.run(event));
    });
    begin().catch(reject);
  });
}

/** A trained model, a training that was stopped, and a solve in time that was stopped. */
async function makeProject(path) {
  const workspace = new Workspace({ threads: 1 });
  const run = (caseId, kind, stopAt) =>
    completed(workspace, () => workspace.startRun({ caseId, kind }), stopAt);
  rmSync(path, { force: true });
  await workspace.newProject({ case: rod() });
  await run(1, 'train');
  await run(1, 'train', ({ record }) => record?.iteration === 1);
  await run(await workspace.addCase(warmingRod()), 'solve', ({ frame }) => frame === 2);
  await workspace.saveProjectAs({ path });
  await workspace.dispose();
}

if (import.meta.main) await makeProject(process.argv[2]);
