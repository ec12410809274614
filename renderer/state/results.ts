/** The chosen run, and the one design of it that is on show. */
import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { DesignView, RunDetail, RunEntry } from '../../main/workspace/api.ts';
import type { Case } from '../../solver/case/schema.ts';
import { fingerprint, withKey } from '../forms/values.ts';
import { coalesce } from './coalesce.ts';
import { useDraft } from './draft.ts';
import { useMessages } from './messages.ts';
import { perProject, rememberedPerProject, useProject } from './project.ts';
import { ask, failureOf, onWorkspace } from './workspace.ts';

interface Place {
  runId: number;
  /** Absent for a solve. */
  iteration?: number;
}

const residualsKept = 500;
/** A case's name has no bearing on its results. */
const substance = (value: unknown): string => fingerprint(withKey(value, 'name', undefined));

export const useResults = defineStore('results', () => {
  const [project, draft, messages] = [useProject(), useDraft(), useMessages()];
  /** Null for the newest run. */
  const chosen = rememberedPerProject<number | null>('run', null);
  /** Null for the newest iterate while the run goes on, and the best after. */
  const picked = rememberedPerProject<number | null>('iteration', null);
  const newton = rememberedPerProject<{ runId?: number; residuals: number[] }>('newton', { residuals: [] });
  const detail = perProject(shallowRef<RunDetail>(), undefined);
  const shown = perProject(shallowRef<Place & { case: Case; design: DesignView }>(), undefined);

  const run = computed(() => project.runs.find(({ id }) => id === chosen.value) ?? project.runs.at(0));

  const wanted = computed((): Place | undefined => {
    if (!detail.value) return undefined;
    const { id: runId, history, best, status, summary } = detail.value;
    const last = history.at(-1)?.iteration;
    if (last === undefined) return summary && { runId };
    return {
      runId,
      iteration: Math.min(last, picked.value ?? (status === 'running' ? last : (best ?? last))),
    };
  });
  const record = computed(() =>
    detail.value?.history.find(({ iteration }) => iteration === wanted.value?.iteration),
  );
  /** Whether it is known that there is no design to show. */
  const empty = computed(() => !run.value || (detail.value !== undefined && !wanted.value));
  const outdated = computed(() => !!detail.value && substance(detail.value.case) !== substance(draft.value));
  const constrained = computed(() => (detail.value?.case.design?.subjectTo?.length ?? 0) > 0);
  const residuals = computed(() => (newton.value.runId === run.value?.id ? newton.value.residuals : []));

  /** What comes back for a project that has been closed meanwhile is dropped. */
  function loader<Value>(fetch: () => Promise<Value>, keep: (value: Value) => unknown): () => Promise<void> {
    return coalesce(async () => {
      const { generation } = project;
      try {
        const value = await fetch();
        if (generation === project.generation) await keep(value);
      } catch (error) {
        if (generation === project.generation) messages.complain(failureOf(error).message);
      }
    });
  }

  const loadDetail = loader(
    async () => run.value && ask('run', { runId: run.value.id }),
    (loaded) => (detail.value = loaded),
  );
  const loadDesign = loader(
    async () => {
      const [place, from] = [wanted.value, detail.value];
      return place && from && { ...place, case: from.case, design: await ask('design', place) };
    },
    (loaded) => {
      shown.value = loaded;
      // The next design is not fetched before this one has been drawn.
      return new Promise(requestAnimationFrame);
    },
  );

  function choose(entry: RunEntry | undefined): void {
    chosen.value = entry?.id ?? null;
    picked.value = null;
  }

  /** Picking the newest iterate of a run in progress means following it. */
  function pick(iteration: number): void {
    const following =
      run.value?.status === 'running' && iteration === detail.value?.history.at(-1)?.iteration;
    picked.value = following ? null : iteration;
  }

  watch(run, loadDetail, { immediate: true });
  watch(() => fingerprint(wanted.value), loadDesign);
  for (const kind of ['notice', 'finished'] as const) {
    onWorkspace(kind, ({ runId }) => {
      if (runId === run.value?.id) void loadDetail();
    });
  }
  onWorkspace('progress', ({ runId, residual }) => {
    if (runId === undefined || residual === undefined) return;
    const earlier = newton.value.runId === runId ? newton.value.residuals.slice(1 - residualsKept) : [];
    newton.value = { runId, residuals: [...earlier, residual] };
  });

  return { run, picked, detail, shown, record, empty, outdated, constrained, residuals, choose, pick };
});
