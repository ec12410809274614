/** Solving, optimizing, training and checking the gradient. A run that is ordered while another goes on joins the queue. */
import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { SweepRange } from '../../main/workspace/api.ts';
import type { Failure, GradientCheck, Method } from '../../solver/process/protocol.ts';
import { sweepables } from '../forms/sweepable.ts';
import { fingerprint } from '../forms/values.ts';
import { leastDrag } from '../start/templates.ts';
import { useDialogs } from './dialogs.ts';
import { useDraft } from './draft.ts';
import { useMessages } from './messages.ts';
import { usePreview } from './preview.ts';
import { rememberedPerCase, useProject } from './project.ts';
import { remembered } from './remembered.ts';
import { useResults } from './results.ts';
import { useSolver } from './solver.ts';
import { useSteps } from './steps.ts';
import { ask, failureOf, onWorkspace } from './workspace.ts';

export const useJobs = defineStore('jobs', () => {
  const [project, draft, solver, steps] = [useProject(), useDraft(), useSolver(), useSteps()];
  const [results, preview, messages, dialogs] = [useResults(), usePreview(), useMessages(), useDialogs()];
  const lastSweep = rememberedPerCase<SweepRange | null>('sweep', null);
  const method = remembered<Method>('method', 'eqp');
  /** As typed. */
  const limit = rememberedPerCase('limit', '');
  const check = rememberedPerCase<{ case: string; result: GradientCheck } | null>('check', null);

  const limitValid = computed(() => /^\s*\d{0,9}\s*$/.test(limit.value));
  const gradient = computed(() =>
    check.value?.case === fingerprint(draft.value) ? check.value.result : undefined,
  );

  function maxIterations(): number | undefined {
    if (!limitValid.value) throw new Error('The iteration limit must be a whole number, or empty for none.');
    return limit.value.trim() === '' ? undefined : Number(limit.value);
  }

  function report(failure: Failure): void {
    if (failure.path.length === 0) return messages.complain(failure.message);
    draft.reported = failure;
    void draft.reveal();
  }

  /** The id of the case, if it is fit for the solver. Otherwise the window turns to the fault. */
  async function readyCase(): Promise<number | undefined> {
    if (await draft.flush()) return project.entry?.id;
    await draft.reveal();
    messages.note('Correct the marked settings first.');
    return undefined;
  }

  function requireDesign(): void {
    if (project.entry?.case.design) return;
    steps.step = 'Design';
    throw new Error('This case has no design yet. Under Design, add a shape and say what to minimize.');
  }

  /** An airfoil that came from a file has no design. Returns whether the user was asked about one. */
  async function offerDesign(): Promise<boolean> {
    const settings = project.entry?.case;
    if (settings?.geometry.kind !== 'airfoil' || settings.physics.kind !== 'compressible' || settings.design)
      return false;
    const inviscid =
      ' Inviscid flow has drag only from shocks, so set a Reynolds number or a transonic Mach number too.';
    const answer = await dialogs.confirm({
      title: 'Add a design?',
      detail:
        'This case has none yet. A usual one is the least drag at fixed lift and area. Look it over, and press Optimize again.' +
        (settings.physics.reynolds === undefined ? inviscid : ''),
      answers: ['Add'],
    });
    if (answer !== null) draft.edit({ ...settings, design: leastDrag });
    steps.step = 'Design';
    return true;
  }

  /** `job` returns the id of its run. One that has to wait leaves the view as it is. */
  async function launch(job: () => Promise<number>): Promise<void> {
    const [{ generation }, shown] = [project, results.run];
    draft.reported = undefined;
    if (steps.settingUp) steps.step = 'Run';
    try {
      // The newest run is the one on show unless another has been chosen.
      const { picked } = results;
      results.choose(shown);
      results.picked = picked;
      const runId = await job();
      project.state = await ask('project', {});
      const run = project.runs.find(({ id }) => id === runId);
      if (run?.status === 'queued') return messages.note(`Run ${runId} waits for its turn.`);
      if (generation !== project.generation) return;
      results.choose(run);
      preview.preferred = false;
    } catch (error) {
      report(failureOf(error));
    }
  }

  async function solve(): Promise<void> {
    const caseId = await readyCase();
    if (caseId !== undefined) await launch(() => ask('startRun', { caseId, kind: 'solve' }));
  }

  async function sweep(): Promise<void> {
    const caseId = await readyCase();
    if (caseId === undefined || !project.entry) return;
    const choices = sweepables(project.entry.case);
    if (choices.length === 0)
      throw new Error('This case has nothing to sweep. Under Physics, add a parameter.');
    const over = await dialogs.chooseSweep(choices);
    if (!over) return;
    lastSweep.value = over;
    await launch(() => ask('startSweep', { caseId, over }));
  }

  async function train(): Promise<void> {
    const caseId = await readyCase();
    if (caseId !== undefined) await launch(() => ask('startRun', { caseId, kind: 'train' }));
  }

  /** `seed` is the run whose trained basis it begins with. The full model would have no use for one. */
  async function optimize(seed?: number): Promise<void> {
    const caseId = await readyCase();
    if (caseId === undefined || (await offerDesign())) return;
    const own = seed !== undefined && method.value === 'full' ? 'eqp' : method.value;
    const request = { caseId, method: own, maxIterations: maxIterations(), seed };
    requireDesign();
    await launch(() => ask('startRun', { ...request, kind: 'optimize' }));
  }

  /** The run on show, unless one is named. */
  async function resume(runId = results.run?.id): Promise<void> {
    if (runId === undefined) return;
    const request = { runId, maxIterations: maxIterations() };
    await launch(() => ask('resumeRun', request).then(() => runId));
  }

  async function checkGradient(): Promise<void> {
    const caseId = await readyCase();
    if (caseId === undefined) return;
    requireDesign();
    steps.step = 'Design';
    const begun = { case: fingerprint(draft.value) };
    check.value = null;
    try {
      const result = await solver.occupy('check-gradient', () => ask('checkGradient', { caseId }));
      if (result) check.value = { ...begun, result };
    } catch (error) {
      report(failureOf(error));
    }
  }

  /** Stops a run, which keeps its best design, or takes it out of the queue. */
  const stopRun = (runId: number): Promise<void> => ask('stopRun', { runId });

  /** Stops the run in progress, and the next one begins; or else the short jobs. */
  function stop(): Promise<void> {
    if (project.running) return stopRun(project.running.id);
    return solver.task === 'mesh' ? preview.stop() : solver.stop();
  }

  /** Empties the queue too. */
  async function stopAll(): Promise<void> {
    const runs = [...project.queue, ...(project.running ? [project.running] : [])];
    await Promise.all(runs.map(({ id }) => stopRun(id)));
  }

  onWorkspace('finished', ({ runId, failure }) => {
    if (!failure) return;
    // A path means nothing in another case, or in one that has been edited since.
    if (project.runs.some(({ id, outdated }) => id === runId && !outdated) && draft.settled) report(failure);
    else messages.complain(`Run ${runId}: ${failure.message}`);
  });

  return {
    method,
    limit,
    limitValid,
    gradient,
    lastSweep,
    solve,
    sweep,
    train,
    optimize,
    resume,
    checkGradient,
    stop,
    stopRun,
    stopAll,
  };
});
