/** The chosen run, and the one design of it that is on show. */
import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type {
  Analysis,
  DesignPlace,
  DesignView,
  Prediction,
  RunDetail,
  RunEntry,
} from '../../main/workspace/api.ts';
import type { Case } from '../../solver/case/schema.ts';
import { fingerprint } from '../forms/values.ts';
import { coalesce } from './coalesce.ts';
import { fetchDesign } from './designs.ts';
import { useFrames } from './frames.ts';
import { useMessages } from './messages.ts';
import { perCase, rememberedPerCase, useProject } from './project.ts';
import type { Reel } from './reel.ts';
import { ask, failureOf, onWorkspace } from './workspace.ts';

/** With a frame of an optimization, `iteration` is the last. */
export interface Shown extends DesignPlace {
  case: Case;
  /** Its own fields come first, then any sensitivities and modes of the basis that have been asked for. */
  design: DesignView;
  /** The starting design of an optimization of an airfoil or on an interval, from iteration 1 on. */
  start?: DesignView;
  singularValues?: number[];
}

export interface Predicted extends Required<Pick<Prediction, 'point' | 'shown'>> {
  runId: number;
  time?: number;
}

const residualsKept = 2000;
/** Of so many designs, the newest answers are kept. */
const extrasKept = 4;
const keyOf = ({ runId, iteration, frame }: DesignPlace): string => `${runId} ${iteration} ${frame}`;
const areEqual = (a: Float64Array, b: Float64Array): boolean =>
  a.length === b.length && a.every((value, at) => value === b[at]);

export const useResults = defineStore('results', () => {
  const [project, messages] = [useProject(), useMessages()];
  /** Null for the newest run. */
  const chosen = rememberedPerCase<number | null>('run', null);
  /** Null for the newest iterate while the run goes on, and the best after. */
  const picked = rememberedPerCase<number | null>('iteration', null);
  /** Those that the project does not hold yet. */
  const live = shallowRef<{ runId?: number; residuals: number[] }>({ residuals: [] });
  const extras = perCase(shallowRef(new Map<string, Analysis>()), new Map());
  const detail = perCase(shallowRef<RunDetail>(), undefined);
  const loaded = perCase(shallowRef<Shown>(), undefined);
  const predicted = perCase(shallowRef<Predicted>(), undefined);
  const { timeline, pickedFrame, frame, moment, reel } = useFrames(detail, () => loadDetail());

  /** They belong to all the frames of one reel. */
  const ofReel = shallowRef<{ reel: Reel; answer: Analysis }>();
  const windowModes = computed(() => (ofReel.value?.reel === reel.value ? ofReel.value.answer : undefined));

  const run = computed(() => project.runs.find(({ id }) => id === chosen.value) ?? project.runs.at(0));

  /** The newest iterate, or point of a sweep. */
  const last = computed(() => (detail.value?.sweep?.points ?? detail.value?.history)?.at(-1)?.iteration);
  const iteration = computed(() => {
    if (!detail.value || last.value === undefined) return undefined;
    if (frame.value !== undefined) return last.value;
    const { status, best, kind } = detail.value;
    const follows = status === 'running' && kind === 'optimize';
    return Math.min(last.value, picked.value ?? (follows ? last.value : (best ?? last.value)));
  });
  const record = computed(() => detail.value?.history.find((each) => each.iteration === iteration.value));
  const point = computed(() =>
    detail.value?.sweep?.points.find((each) => each.iteration === iteration.value),
  );
  const wanted = computed((): DesignPlace | undefined => {
    const sampled = detail.value?.training?.snapshots.some(({ converged }) => converged);
    const solved = record.value ?? detail.value?.summary ?? moment.value ?? point.value?.converged ?? sampled;
    if (!detail.value || !solved) return undefined;
    return { runId: detail.value.id, iteration: iteration.value, frame: frame.value };
  });
  /** Whether it is known that there is no design to show. */
  const empty = computed(
    () => !run.value || (detail.value !== undefined && !wanted.value && detail.value.best === undefined),
  );
  const outdated = computed(() => run.value?.outdated ?? false);
  const constrained = computed(() => {
    const { design, points = {} } = detail.value?.case ?? {};
    return [design, ...Object.values(points)].some((owner) => owner?.subjectTo?.length);
  });
  const residuals = computed(() => {
    const { id, summary, history = [] } = detail.value ?? {};
    const pending = live.value.runId === id ? live.value.residuals : [];
    return (
      (summary?.periodic ?? summary)?.residuals ?? [
        ...history.flatMap((each) => each.residuals ?? []),
        ...pending,
      ]
    );
  });
  const shown = computed(() => loaded.value && withPrediction(withWindowModes(withExtras(loaded.value))));
  /** The design on show, as the workspace names it. */
  const place = computed((): DesignPlace | undefined => {
    if (!shown.value) return undefined;
    const { runId, iteration, frame, point, time } = shown.value;
    return point ? { runId, point, time } : frame === undefined ? { runId, iteration } : { runId, frame };
  });
  /** Stands for the frames or the predictions that the design on show is one of. */
  const series = computed(() => {
    const { runId, frame, point } = shown.value ?? {};
    if (point) return `${project.generation} ${runId}`;
    return frame !== undefined && runId === detail.value?.id ? reel.value : undefined;
  });
  const loading = computed(
    () => !!wanted.value && (!loaded.value || keyOf(wanted.value) !== keyOf(loaded.value)),
  );

  function withExtras(own: Shown): Shown {
    const found = extras.value.get(keyOf(own));
    if (!found) return own;
    const fields = [...own.design.fields, ...found.fields];
    return { ...own, design: { ...own.design, fields }, singularValues: found.singularValues };
  }

  function withWindowModes(own: Shown): Shown {
    if (!windowModes.value || own.frame === undefined || own.runId !== detail.value?.id) return own;
    return { ...own, design: { ...own.design, fields: [...own.design.fields, ...windowModes.value.fields] } };
  }

  function addWindowModes(answer: Analysis): void {
    ofReel.value = { reel: reel.value, answer };
  }

  function withPrediction(own: Shown): Shown {
    if (predicted.value?.runId !== own.runId) return own;
    const { shown: solution, ...at } = predicted.value;
    const mesh = { ...own.design.mesh, nodes: solution.nodes };
    return { ...own, ...at, design: { ...own.design, mesh, fields: solution.fields } };
  }

  /** It stands in for the design of its run. Nodes that have not moved stay the same array, and are not drawn anew. */
  function showPrediction(now: Predicted | undefined): void {
    const nodes = predicted.value?.shown.nodes;
    const still = now && nodes && areEqual(nodes, now.shown.nodes);
    predicted.value = still ? { ...now, shown: { ...now.shown, nodes } } : now;
  }

  function addExtras(place: DesignPlace, { fields, singularValues }: Analysis): void {
    const before = extras.value.get(keyOf(place));
    const named = new Map([...(before?.fields ?? []), ...fields].map((field) => [field.name, field]));
    const others = [...extras.value].filter(([key]) => key !== keyOf(place)).slice(1 - extrasKept);
    extras.value = new Map(others).set(keyOf(place), {
      fields: [...named.values()],
      singularValues: singularValues ?? before?.singularValues,
    });
  }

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
    (fetched) => (detail.value = fetched),
  );
  const loadDesign = loader(
    async (): Promise<Shown | undefined> => {
      const [place, from, before] = [wanted.value, detail.value, loaded.value];
      if (!place || !from) return undefined;
      const design = await (place.frame === undefined ? fetchDesign(place) : reel.value.show(place.frame));
      const own = { ...place, time: from.timeline?.frames[place.frame ?? -1]?.time, case: from.case, design };
      const curves = from.case.geometry.kind === 'airfoil' || design.mesh.dimension === 1;
      if (from.kind !== 'optimize' || !curves || !place.iteration || place.frame !== undefined) return own;
      const known = before?.runId === place.runId ? before.start : undefined;
      return { ...own, start: known ?? (await fetchDesign({ ...place, iteration: 0 })) };
    },
    (fetched) => {
      loaded.value = fetched;
      // The next design is not fetched before this one has been drawn.
      return new Promise(requestAnimationFrame);
    },
  );

  function choose(entry: RunEntry | undefined): void {
    chosen.value = entry?.id ?? null;
    picked.value = pickedFrame.value = null;
  }

  /** Picking the newest iterate of a run in progress means following it. */
  function pick(position: number | null): void {
    const following = run.value?.status === 'running' && position === last.value;
    [picked.value, pickedFrame.value] = [following ? null : position, null];
  }

  function pickFrame(position: number | null): void {
    const following = run.value?.status === 'running' && run.value.kind === 'solve';
    pickedFrame.value = following && position === (timeline.value?.frames.length ?? 0) - 1 ? null : position;
  }

  watch(run, loadDetail, { immediate: true });
  watch([() => fingerprint([wanted.value, detail.value?.modelVersion]), reel], loadDesign);
  for (const kind of ['notice', 'snapshot', 'finished'] as const) {
    onWorkspace(kind, ({ runId }) => {
      if (runId === run.value?.id) void loadDetail();
    });
  }
  onWorkspace('progress', ({ runId, residual }) => {
    if (runId === undefined || residual === undefined) return;
    const earlier = live.value.runId === runId ? live.value.residuals.slice(1 - residualsKept) : [];
    live.value = { runId, residuals: [...earlier, residual] };
  });
  onWorkspace('iteration', () => (live.value = { residuals: [] }));
  watch(
    () => project.state?.opening,
    () => (live.value = { residuals: [] }),
  );

  return {
    run,
    picked,
    detail,
    shown,
    place,
    series,
    loading,
    timeline,
    pickedFrame,
    frame,
    moment,
    last,
    iteration,
    record,
    point,
    empty,
    outdated,
    constrained,
    residuals,
    windowModes,
    addExtras,
    addWindowModes,
    choose,
    pick,
    pickFrame,
    showPrediction,
  };
});
