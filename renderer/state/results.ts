/** The chosen run, and the one design of it that is on show. */
import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { DesignView, RunDetail, RunEntry } from '../../main/workspace/api.ts';
import type { Case } from '../../solver/case/schema.ts';
import { fingerprint, withKey } from '../forms/values.ts';
import { coalesce } from './coalesce.ts';
import { fetchDesign } from './designs.ts';
import { useDraft } from './draft.ts';
import { useMessages } from './messages.ts';
import { perProject, rememberedPerProject, useProject } from './project.ts';
import { ask, failureOf, onWorkspace } from './workspace.ts';

interface Place {
  runId: number;
  /** Absent for a solve. */
  iteration?: number;
}

interface Shown extends Place {
  case: Case;
  design: DesignView;
  /** The starting design of an airfoil's optimization, from iteration 1 on. */
  start?: DesignView;
}

const residualsKept = 500;
/** A case's name has no bearing on its results, and the draft has no copies of files. */
const substance = (value: unknown): string =>
  fingerprint(withKey(withKey(value, 'name', undefined), 'files', undefined));

export const useResults = defineStore('results', () => {
  const [project, draft, messages] = [useProject(), useDraft(), useMessages()];
  /** Null for the newest run. */
  const chosen = rememberedPerProject<number | null>('run', null);
  /** Null for the newest iterate while the run goes on, and the best after. */
  const picked = rememberedPerProject<number | null>('iteration', null);
  const newton = rememberedPerProject<{ runId?: number; residuals: number[] }>('newton', { residuals: [] });
  const detail = perProject(shallowRef<RunDetail>(), undefined);
  const shown = perProject(shallowRef<Shown>(), undefined);

  const run = computed(() => project.runs.find(({ id }) => id === chosen.value) ?? project.runs.at(0));

  /** The newest iterate, or point of a sweep. */
  const last = computed(() => (detail.value?.sweep?.points ?? detail.value?.history)?.at(-1)?.iteration);
  const iteration = computed(() => {
    if (!detail.value || last.value === undefined) return undefined;
    const { status, best, kind } = detail.value;
    const follows = status === 'running' && kind === 'optimize';
    return Math.min(last.value, picked.value ?? (follows ? last.value : (best ?? last.value)));
  });
  const record = computed(() => detail.value?.history.find((each) => each.iteration === iteration.value));
  const point = computed(() =>
    detail.value?.sweep?.points.find((each) => each.iteration === iteration.value),
  );
  const wanted = computed((): Place | undefined => {
    const solved = record.value ?? detail.value?.summary ?? point.value?.converged;
    return detail.value && solved ? { runId: detail.value.id, iteration: iteration.value } : undefined;
  });
  /** Whether it is known that there is no design to show. */
  const empty = computed(
    () => !run.value || (detail.value !== undefined && !wanted.value && detail.value.best === undefined),
  );
  const outdated = computed(
    () =>
      !!detail.value &&
      (substance(detail.value.case) !== substance(draft.value) ||
        fingerprint(detail.value.case.files) !== project.copies),
  );
  const constrained = computed(() => {
    const { design, points = {} } = detail.value?.case ?? {};
    return [design, ...Object.values(points)].some((owner) => owner?.subjectTo?.length);
  });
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
    async (): Promise<Shown | undefined> => {
      const [place, from, before] = [wanted.value, detail.value, shown.value];
      if (!place || !from) return undefined;
      const loaded = { ...place, case: from.case, design: await fetchDesign(place) };
      if (from.kind !== 'optimize' || from.case.geometry.kind !== 'airfoil' || !place.iteration)
        return loaded;
      const known = before?.runId === place.runId ? before.start : undefined;
      return { ...loaded, start: known ?? (await fetchDesign({ ...place, iteration: 0 })) };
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
  function pick(position: number): void {
    const following = run.value?.status === 'running' && position === last.value;
    picked.value = following ? null : position;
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

  return {
    run,
    picked,
    detail,
    shown,
    last,
    iteration,
    record,
    point,
    empty,
    outdated,
    constrained,
    residuals,
    choose,
    pick,
  };
});
