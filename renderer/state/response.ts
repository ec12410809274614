/** The plots of a trained model: what they are of, and the predictions that they are drawn from. */
import { useTimeoutFn } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Graph } from '../chart/graph.ts';
import { objectiveName, resultsOf, type NamedInput } from '../explore/inputs.ts';
import { gridCounts, gridPoints, type Response } from '../explore/response.ts';
import { fingerprint } from '../forms/values.ts';
import { restMilliseconds, useExplore } from './explore.ts';
import { useLayout } from './layout.ts';
import { perCase, rememberedPerCase } from './project.ts';
import { useSteps } from './steps.ts';

/** A batch holds the sliders up for about this long. */
const batchSeconds = 0.04;

export const useResponse = defineStore('response', () => {
  const [explore, steps, layout] = [useExplore(), useSteps(), useLayout()];
  /** By name. What the model lacks gives way to its first. */
  const choices = rememberedPerCase<Partial<Record<'output' | 'x' | 'y' | 'signal', string>>>('response', {});
  /** Whether its tab is on show. */
  const watched = ref(false);
  const busy = ref(false);
  const found = perCase(shallowRef<Response & { runId?: number; key: string }>(), undefined);
  let finished: string | undefined;

  const choose = (key: keyof typeof choices.value, name: string): void =>
    void (choices.value = { ...choices.value, [key]: name });
  const among = (names: string[], key: keyof typeof choices.value): string =>
    names.find((name) => name === choices.value[key]) ?? names.at(0) ?? '';

  const outputs = computed(() => {
    const { model, prediction, solves } = explore;
    const sample = prediction?.converged ? prediction : solves.at(0);
    const names = model && sample ? [...resultsOf(model, sample).keys()] : [];
    const asked = [objectiveName, model?.objective, ...Object.keys(explore.run?.case.outputs ?? {})];
    // Those that a physics reports unasked, such as a volume, come last.
    return [...new Set([...asked.flatMap((name) => names.filter((own) => own === name)), ...names])];
  });
  const output = computed(() => among(outputs.value, 'output'));
  const axes = computed((): NamedInput[] => {
    const [x = explore.inputs.at(0), y] = (['x', 'y'] as const).map((key) =>
      explore.inputs.find(({ name }) => name === choices.value[key]),
    );
    return [...new Set([x, y])].filter((axis) => axis !== undefined);
  });
  /** A move along an axis of the plot leaves it as it is. */
  const key = computed(() => {
    const positions = axes.value.map(({ position }) => position);
    return fingerprint([explore.modelKey, positions, explore.point.filter((_, k) => !positions.includes(k))]);
  });
  const wanted = computed(() =>
    watched.value && !steps.settingUp && layout.shown('charts') && output.value ? key.value : undefined,
  );
  /** The last one stays until the next is there. */
  const response = computed(() => (found.value?.runId === explore.run?.id ? found.value : undefined));

  async function fill(): Promise<void> {
    const [{ model, point: held, run }, own, begun] = [explore, axes.value, wanted.value];
    if (!model || begun === undefined || (finished === begun && found.value?.key === begun)) return;
    const known = new Map<string, Map<string, number>>();
    const batch = Math.min(100, Math.ceil(batchSeconds / model.onlineSeconds));
    for (const count of gridCounts(own.length, model.onlineSeconds)) {
      const points = gridPoints(own, held, count);
      const lacking = points.filter((point) => !known.has(point.join()));
      while (lacking.length > 0) {
        const answers = await explore.predict({ points: lacking.splice(0, batch) }, 'response');
        if (!answers || begun !== wanted.value) return;
        for (const each of answers)
          known.set(each.point.join(), new Map([...Object.entries(each.outputs), ...resultsOf(model, each)]));
      }
      const results = points.map((point) => known.get(point.join()) ?? new Map<string, number>());
      found.value = { axes: own, held, count, results, runId: run?.id, key: begun };
    }
    finished = begun;
  }

  const { start, isPending } = useTimeoutFn(
    async () => {
      const begun = wanted.value;
      busy.value = true;
      await explore.attempt(fill);
      if (begun === wanted.value) busy.value = false;
    },
    restMilliseconds,
    { immediate: false },
  );
  watch(wanted, () => start());

  const signals = computed(() => Object.keys(explore.prediction?.history?.outputs ?? {}));
  const signal = computed(() => among(signals.value, 'signal'));
  const history = computed((): Graph | undefined => {
    const { times, outputs: values } = explore.prediction?.history ?? {};
    if (!times || !values || !signal.value) return undefined;
    const points = times.map((time, step): [number, number] => [time, values[signal.value][step]]);
    return { xTitle: 'Time', yTitle: signal.value, curves: [{ title: '', colour: 'var(--accent)', points }] };
  });

  return {
    watched,
    outputs,
    output,
    axes,
    response,
    /** Whether the plot is still that of other values. */
    stale: computed(() => response.value?.key !== key.value),
    busy: computed(() => busy.value || isPending.value),
    signals,
    signal,
    history,
    choose,
  };
});
