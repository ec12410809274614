import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Workspace } from '../../main/workspace/workspace.ts';
import { caseSchema } from '../../solver/case/schema.ts';
import { writeVtu } from '../../solver/formats/vtu.ts';
import { runJob } from '../../solver/process/jobs.ts';
import { gradientError, solve } from '../jobs.ts';
import { completed } from '../stored-runs.ts';
import { legsIn, spinning } from '../voyages.ts';

const warm = (time, pitch = '150*t') => ({
  ...spinning(1, 0.3, pitch),
  mesh: { size: 0.4 },
  physics: { kind: 'heat', conductivity: 0.01, capacity: 1, boundaries: { box: 'insulated' } },
  time: { end: 1, steps: 8, initial: { T: 'exp(x + y)' }, ...time },
  outputs: {
    heat: { integral: 'T' },
    drift: { amplitude: 'heat' },
    spot: { value: 'T', at: [0.6, 0.1] },
    mean: { mean: 'spot' },
  },
});

test('heat is kept and does not move with the mesh, under step control and from a turned start too', () => {
  const { motion, ...resting } = warm({});
  const result = solve(warm({ tolerance: 1e-3 }, '70 + 60*t'));
  expect(legsIn(result)).toBeGreaterThan(2);
  expect(result.outputs.drift).toBeLessThan(1e-12);
  expect(result.outputs.spot).toBeCloseTo(solve(resting).outputs.spot, 1.5);
});

test('frames are stored and exported on their own meshes, and a stopped run goes on to the same end', async () => {
  const [workspace, folder] = [new Workspace({ threads: 1 }), mkdtempSync(join(tmpdir(), 'swage-'))];
  onTestFinished(() => workspace.dispose().then(() => rmSync(folder, { recursive: true })));
  const settings = warm({ steps: 24, frames: 12 });
  const whole = solve(settings);
  await workspace.newProject({ case: settings });
  const begin = () => workspace.startRun({ caseId: 1, kind: 'solve' });
  const { id: runId, status } = await completed(workspace, begin, ({ frame }) => frame === 3);
  const run =
    status === 'cancelled'
      ? await completed(workspace, () => workspace.resumeRun({ runId }))
      : await workspace.run({ runId });
  expect(run.timeline.moments.map(({ outputs }) => outputs.spot)).toEqual(
    whole.events
      .flatMap(({ frame }) => frame?.moments ?? [])
      .map(({ outputs }) => expect.closeTo(outputs.spot, 9)),
  );

  await workspace.exportDesign({ runId, path: join(folder, 'all.pvd') });
  const views = await Promise.all([0, 12].map((frame) => workspace.design({ runId, frame })));
  const meshes = whole.events.flatMap(({ mesh }) => mesh ?? []);
  expect(views.map(({ mesh }) => mesh.elements)).toEqual([meshes[0].elements, meshes.at(-1).elements]);
  expect(views[1].mesh.elements).not.toEqual(views[0].mesh.elements);
  expect((await workspace.design({ runId })).mesh).toEqual(views[1].mesh);
  expect(readFileSync(join(folder, 'all-frames', '0012.vtu'))).toEqual(
    Buffer.from(writeVtu(views[1].mesh, views[1].fields)),
  );
});

test('a solve goes on from any frame, within a leg or at its end', () => {
  const settings = warm({ steps: 6 }, '100*t');
  const whole = solve(settings);
  whole.events.forEach(({ frame }, k) => {
    if (!frame) return;
    const { mesh } = whole.events.slice(0, k).findLast((event) => event.mesh);
    const job = {
      kind: 'solve',
      case: caseSchema.parse(settings),
      resume: { mesh, moments: [], checkpoint: frame.checkpoint },
    };
    expect(runJob(job, () => {}).summary.outputs.mean).toBeCloseTo(whole.outputs.mean, 10);
  });
});

test.each([
  [() => solve(warm({ periodic: {} })), /periodic solution needs a mesh that keeps its edges/],
  [() => solve(warm({ parareal: {} })), /Parareal needs a mesh/],
  [() => gradientError(warm({})), /gradient needs a mesh/],
  [() => solve({ ...warm({}), motion: { bodies: [{ on: 'pitch' }], spread: 'springs' } }), /"pitch"/],
  [() => solve(warm({}, '180')), /Draw the parts closer/],
])('what flips cannot do is refused: %#', (work, message) => {
  expect(work).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) }),
  );
});
