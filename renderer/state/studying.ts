/** What can be asked of the design on show: its sensitivity, its basis, a case of its own, a finer mesh. */
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { DesignPlace, FinerSolve, Question, RunEntry } from '../../main/workspace/api.ts';
import { fingerprint } from '../forms/values.ts';
import { scalarsOf } from '../viewport/scalars.ts';
import { useCharts } from './charts.ts';
import { useDisplay } from './display.ts';
import { usePreview } from './preview.ts';
import { perCase, useProject } from './project.ts';
import { useResults } from './results.ts';
import { useView } from './view.ts';
import { ask } from './workspace.ts';

export const useStudying = defineStore('studying', () => {
  const [project, results, preview, view, charts] = [
    useProject(),
    useResults(),
    usePreview(),
    useView(),
    useCharts(),
  ];
  const display = useDisplay();
  const asked = perCase(shallowRef<Question>(), undefined);
  const finer = perCase(shallowRef<FinerSolve | null>(null), null);
  /** The solve on a finer mesh that was ordered last. */
  const ordered = perCase(ref<{ place: string; runId: number }>(), undefined);

  const place = computed(
    (): DesignPlace | undefined =>
      results.shown && { runId: results.shown.runId, iteration: results.shown.iteration },
  );
  const checking = computed((): RunEntry | undefined =>
    ordered.value?.place === fingerprint(place.value)
      ? project.allRuns.find(
          ({ id, status }) => id === ordered.value?.runId && (status === 'running' || status === 'queued'),
        )
      : undefined,
  );

  /** Shows the answer. */
  async function analyse(question: Question): Promise<void> {
    const at = place.value;
    if (!at) return;
    // The newest iterate would move on before the answer comes.
    if (results.run?.status === 'running') results.picked = at.iteration ?? null;
    asked.value = question;
    try {
      const answer = await ask('analyse', { ...at, question });
      if (asked.value !== question) return;
      results.addExtras(at, answer);
      preview.preferred = false;
      view.field = scalarsOf(answer.fields)[0].title;
      if (view.interval) display.curves = scalarsOf(answer.fields.slice(0, 3)).map(({ title }) => title);
      if (answer.singularValues) charts.show('Basis');
    } catch (error) {
      if (asked.value === question) throw error;
    } finally {
      if (asked.value === question) asked.value = undefined;
    }
  }

  async function stop(): Promise<void> {
    asked.value = undefined;
    await ask('stopJob', { kind: 'analysis' });
  }

  async function seed(): Promise<void> {
    if (!place.value) return;
    const { caseId, project: state } = await ask('seedCase', place.value);
    project.state = state;
    project.choose(caseId);
  }

  /** The design stays on show, and the outputs of the new run appear beside its own. */
  async function checkFiner(): Promise<void> {
    const at = place.value;
    if (!at || project.caseId === undefined) return;
    project.choose(project.caseId);
    const { caseId } = await ask('seedCase', { ...at, finer: true });
    ordered.value = { place: fingerprint(at), runId: await ask('startRun', { caseId, kind: 'solve' }) };
  }

  const solves = (): number[] =>
    project.allRuns.flatMap(({ id, kind, status }) => (kind === 'solve' && status === 'converged' ? id : []));
  watch(
    () => fingerprint([place.value, solves()]),
    async (_, __, onCleanup) => {
      let current = true;
      onCleanup(() => (current = false));
      finer.value = null;
      if (!place.value || solves().length === 0) return;
      // A run that has just been deleted has none.
      const found = await ask('finerSolve', place.value).catch(() => null);
      if (current) finer.value = found;
    },
    { immediate: true },
  );

  return { asked, finer, checking, analyse, stop, seed, checkFiner };
});
