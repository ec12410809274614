/** The trained model of the run on show: where its sliders are, and what it predicts there. */
import { watchDebounced } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Prediction, Query } from '../../main/workspace/api.ts';
import type { Case } from '../../solver/case/schema.ts';
import { caseAt, nameInputs } from '../explore/inputs.ts';
import { fingerprint } from '../forms/values.ts';
import { coalesce } from './coalesce.ts';
import { useDraft } from './draft.ts';
import { useMessages } from './messages.ts';
import { usePreview } from './preview.ts';
import { perCase, rememberedPerCase, useProject } from './project.ts';
import { useResults } from './results.ts';
import { useSolver } from './solver.ts';
import { ask, failureOf } from './workspace.ts';

interface Sliders {
  point?: number[];
  /** Absent for the end. */
  time?: number;
}

/** A prediction, and the model that made it. */
type Answer = Prediction & { runId: number; version: number };

/** After this long without a move, work that would hold up the sliders may begin. */
export const restMilliseconds = 250;

export const useExplore = defineStore('explore', () => {
  const [project, results, draft, preview] = [useProject(), useResults(), useDraft(), usePreview()];
  const [solver, messages] = [useSolver(), useMessages()];
  /** By run. */
  const sliders = rememberedPerCase<Record<number, Sliders | undefined>>('sliders', {});
  const answer = perCase(shallowRef<Answer>(), undefined);
  const bounded = perCase(shallowRef<Answer>(), undefined);
  const checked = perCase(shallowRef<Answer & { known: boolean }>(), undefined);
  const failure = perCase(ref<string>(), undefined);

  const run = computed(() =>
    results.detail?.kind === 'train' && results.detail.id === results.run?.id ? results.detail : undefined,
  );
  const model = computed(() => run.value?.training?.model);
  /** Changes when the model is replaced. */
  const modelKey = computed(
    () => model.value && `${project.generation} ${run.value?.id} ${run.value?.modelVersion}`,
  );
  const inputs = computed(() =>
    run.value && model.value ? nameInputs(run.value.case, model.value.inputs) : [],
  );
  const own = computed(() => sliders.value[run.value?.id ?? 0] ?? {});
  const point = computed(() => {
    const usual = model.value?.inputs.map(({ value }) => value) ?? [];
    return own.value.point?.length === usual.length && own.value.point.every(Number.isFinite)
      ? own.value.point
      : usual;
  });
  const time = computed(() => own.value.time);
  const solves = computed(() => run.value?.training?.snapshots.filter(({ converged }) => converged) ?? []);

  const ofRun = (found: Answer | undefined): Answer | undefined =>
    found?.runId === run.value?.id ? found : undefined;
  const isHere = (found: Answer | undefined): boolean =>
    fingerprint(ofRun(found)?.point) === fingerprint(point.value);
  const isFresh = (found: Answer | undefined): boolean =>
    isHere(found) && found?.version === run.value?.modelVersion;
  /** The newest, which may lag behind the sliders. */
  const prediction = computed(() => ofRun(isFresh(bounded.value) ? bounded.value : answer.value));
  /** In time: the step that is nearest to the slider. */
  const step = computed(() => {
    const times = prediction.value?.history?.times;
    const gaps = times?.map((each) => Math.abs(each - (time.value ?? times[times.length - 1])));
    return gaps?.indexOf(gaps.reduce((a, b) => Math.min(a, b)));
  });
  const check = computed(() => ofRun(checked.value) && checked.value);
  const working = computed(() => ['running', 'queued'].includes(results.run?.status ?? ''));

  /** Undefined if there is no model, or the request gave way to a newer one of its lane. */
  async function predict(query: Query, lane?: string): Promise<Answer[] | undefined> {
    const [{ generation }, { id: runId, modelVersion: version } = {}] = [project, run.value];
    if (runId === undefined || version === undefined) return undefined;
    const found = await ask('predict', { ...query, runId, lane });
    return generation === project.generation
      ? found?.map((each) => ({ ...each, runId, version }))
      : undefined;
  }

  /** A failure is shown in the panel, unless its model has gone meanwhile. */
  async function attempt(work: () => Promise<unknown>): Promise<void> {
    const key = modelKey.value;
    try {
      await work();
    } catch (error) {
      if (key === modelKey.value) failure.value = failureOf(error).message;
    }
  }

  const follow = coalesce(() =>
    attempt(async () => {
      const query = { points: [point.value], time: time.value, fields: true };
      const [found] = (model.value && (await predict(query, 'sliders'))) ?? [];
      if (!ofRun(found)) return;
      const { shown, ...figures } = found;
      [answer.value, failure.value] = [figures, undefined];
      if (shown) results.showPrediction({ runId: found.runId, point: found.point, time: query.time, shown });
      // The next one is not fetched before this one has been drawn.
      await new Promise(requestAnimationFrame);
    }),
  );

  function set(changes: Sliders): void {
    if (!run.value) return;
    const kept = Object.entries(sliders.value).filter(([id]) =>
      project.runs.some((each) => each.id === Number(id)),
    );
    sliders.value = { ...Object.fromEntries(kept), [run.value.id]: { ...own.value, ...changes } };
    preview.preferred = false;
  }

  /** By their positions in a point. */
  const move = (...values: [position: number, value: number][]): void =>
    set({ point: values.reduce((moved, [position, value]) => moved.with(position, value), point.value) });

  /** A point that the basis has learnt already is only compared. */
  async function checkAndEnrich(): Promise<void> {
    const points = [point.value];
    const known = solves.value.some(
      (each) => each.role !== 'check' && fingerprint(each.point) === fingerprint(points[0]),
    );
    checked.value = undefined;
    const found = (await solver.occupy('predict', () => predict({ points, check: true })))?.at(0);
    checked.value = found && { ...found, known };
    // Where the reduced model fails, it has most to learn.
    if (found && !known && (found.check || !found.converged))
      await ask('enrichModel', { runId: found.runId, points });
  }

  async function adopt(): Promise<void> {
    if (!run.value || !model.value) return;
    if (!(await draft.flush())) return draft.reveal();
    draft.edit(
      caseAt(draft.value as Case, run.value.case, model.value.inputs, point.value),
      'Use the explored design',
    );
    messages.note('The case now has these values. Undo takes them back.');
  }

  watch(() => fingerprint([modelKey.value, point.value, time.value]), follow, { immediate: true });
  watchDebounced(
    () => fingerprint([modelKey.value, point.value]),
    () =>
      run.value?.case.reduction?.bound &&
      attempt(
        async () => (bounded.value = (await predict({ points: [point.value], bound: true }, 'bound'))?.at(0)),
      ),
    { debounce: restMilliseconds, immediate: true },
  );

  return {
    run,
    model,
    modelKey,
    inputs,
    point,
    time,
    step,
    solves,
    prediction,
    /** Whether the prediction is that of the sliders and the model as they stand. */
    current: computed(() => isFresh(prediction.value)),
    /** Whether a bound is likely to follow once the sliders rest. */
    bounds: computed(() => ofRun(bounded.value)?.errorBound !== undefined),
    failure,
    check,
    checkedHere: computed(() => isHere(check.value)),
    working,
    predict,
    attempt,
    set,
    move,
    checkAndEnrich,
    adopt,
  };
});
