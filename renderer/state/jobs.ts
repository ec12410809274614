/** Solving, optimizing and checking the gradient. */
import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { RunEntry, SweepRange } from '../../main/workspace/api.ts';
import type { Failure, GradientCheck, Method } from '../../solver/process/protocol.ts';
import { sectionOf } from '../forms/sections.ts';
import { sweepables } from '../forms/sweepable.ts';
import { fingerprint } from '../forms/values.ts';
import { leastDrag } from '../start/templates.ts';
import { useDialogs } from './dialogs.ts';
import { useDraft } from './draft.ts';
import { useMessages } from './messages.ts';
import { usePreview } from './preview.ts';
import { rememberedPerProject, useProject } from './project.ts';
import { remembered } from './remembered.ts';
import { useResults } from './results.ts';
import { useSolver } from './solver.ts';
import { ask, failureOf, onWorkspace } from './workspace.ts';

export const useJobs = defineStore('jobs', () => {
  const [project, draft, solver] = [useProject(), useDraft(), useSolver()];
  const [results, preview, messages, dialogs] = [useResults(), usePreview(), useMessages(), useDialogs()];
  const lastSweep = rememberedPerProject<SweepRange | null>('sweep', null);
  const method = remembered<Method>('method', 'eqp');
  /** As typed. */
  const limit = remembered('limit', '');
  /** With no result while the check goes on. */
  const check = rememberedPerProject<{ case: string; result?: GradientCheck } | null>('check', null);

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
    draft.section = sectionOf(['design']).title;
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
    draft.section = sectionOf(['design']).title;
    return true;
  }

  async function launch(job: () => Promise<unknown>, run?: RunEntry): Promise<void> {
    draft.reported = undefined;
    try {
      await solver.occupy('start', job);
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
    if (choices.length === 0) throw new Error('This case has nothing to sweep. Under Case, add a parameter.');
    const over = await dialogs.chooseSweep(choices);
    if (!over) return;
    lastSweep.value = over;
    await launch(() => ask('startSweep', { caseId, over }));
  }

  async function optimize(): Promise<void> {
    const caseId = await readyCase();
    if (caseId === undefined || (await offerDesign())) return;
    const request = { caseId, method: method.value, maxIterations: maxIterations() };
    requireDesign();
    await launch(() => ask('startRun', { ...request, kind: 'optimize' }));
  }

  async function resume(): Promise<void> {
    const { run } = results;
    if (!run) return;
    const request = { runId: run.id, maxIterations: maxIterations() };
    await launch(() => ask('resumeRun', request), run);
  }

  async function checkGradient(): Promise<void> {
    const caseId = await readyCase();
    if (caseId === undefined) return;
    requireDesign();
    const begun = { case: fingerprint(draft.value) };
    check.value = begun;
    try {
      const result = await solver.occupy('gradient', () => ask('checkGradient', { caseId }));
      if (result) check.value = { ...begun, result };
    } catch (error) {
      report(failureOf(error));
    }
    if (check.value === begun) check.value = null;
  }

  const stop = (): Promise<void> => (solver.task === 'preview' ? preview.stop() : solver.stop());

  onWorkspace('finished', ({ runId, failure }) => {
    if (!failure) return;
    // A path means nothing in a case that has been edited since.
    report(runId === results.detail?.id && results.outdated ? { ...failure, path: [] } : failure);
  });
  // The answer to a check goes to the page that asked, so after a reload it is asked for again.
  if (check.value && !check.value.result && !project.running) void messages.attempt(checkGradient);

  return {
    method,
    limit,
    limitValid,
    gradient,
    lastSweep,
    solve,
    sweep,
    optimize,
    resume,
    checkGradient,
    stop,
  };
});
