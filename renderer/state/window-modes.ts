/** The POD modes of the run on show, over a window of its time. */
import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import type { Graph } from '../chart/graph.ts';
import { modeGraphs } from '../chart/mode-graphs.ts';
import { scalarsOf, titleOf, withOwnNames } from '../viewport/scalars.ts';
import type { ChartTab } from './charts.ts';
import { useDisplay } from './display.ts';
import { usePreview } from './preview.ts';
import { rememberedPerCase } from './project.ts';
import { useResults } from './results.ts';
import { useView } from './view.ts';
import { ask } from './workspace.ts';

export const useWindowModes = defineStore('windowModes', () => {
  const [results, preview, view, display] = [useResults(), usePreview(), useView(), useDisplay()];
  const chosenField = rememberedPerCase('modesField', '');
  const from = rememberedPerCase('modesFrom', 0);
  /** Null for the end of the run. */
  const until = rememberedPerCase<number | null>('modesTo', null);
  const centred = rememberedPerCase('modesCentred', true);
  const asked = ref<symbol>();
  const picked = ref(0);

  const end = computed(() => results.timeline?.frames.at(-1)?.time ?? 0);
  const to = computed({
    get: () => Math.min(until.value ?? Infinity, end.value),
    set: (time) => (until.value = time < end.value ? time : null),
  });
  const found = computed(() => results.windowModes);
  const choices = computed(() => {
    const { design, case: settings } = results.shown ?? {};
    const own = design?.fields.filter((each) => !each.wallsOnly && !found.value?.fields.includes(each));
    return (
      (settings && withOwnNames(own, settings))?.map((each) => ({ name: each.name, title: titleOf(each) })) ??
      []
    );
  });
  const field = computed({
    get: () => (choices.value.find(({ name }) => name === chosenField.value) ?? choices.value.at(0))?.name,
    set: (name = '') => (chosenField.value = name),
  });
  const count = computed(() => found.value?.window?.coefficients.length ?? 0);

  /** Setting it also draws it in the view. */
  const mode = computed({
    get: () => Math.min(picked.value, count.value - 1),
    set(position) {
      picked.value = position;
      const [{ title }] = scalarsOf(found.value?.fields.slice(position) ?? []);
      [view.field, preview.preferred] = [title, false];
      if (view.interval) display.curves = [title];
    },
  });
  watch(
    () => found.value?.fields.findIndex(({ name }) => name === view.scalar?.field.name) ?? -1,
    (position) => position >= 0 && position < count.value && (picked.value = position),
  );

  async function find(): Promise<void> {
    const [runId, ticket] = [results.detail?.id, Symbol()];
    if (runId === undefined || field.value === undefined) return;
    const question = { field: field.value, from: from.value, to: to.value, centred: centred.value };
    asked.value = ticket;
    try {
      const answer = await ask('analyse', { runId, question: { kind: 'window', ...question } });
      if (asked.value !== ticket || results.detail?.id !== runId) return;
      results.addWindowModes(answer);
      // An optimization's frames may lie on another shape than the iterate on show.
      if (results.frame === undefined) results.pickFrame((results.timeline?.frames.length ?? 1) - 1);
      mode.value = 0;
    } catch (error) {
      if (asked.value === ticket) throw error;
    } finally {
      if (asked.value === ticket) asked.value = undefined;
    }
  }

  async function stop(): Promise<void> {
    asked.value = undefined;
    await ask('stopJob', { kind: 'analysis' });
  }

  /** What travels has its modes in pairs, so each is drawn with its neighbour. */
  function graphs(): Graph[] {
    const first = mode.value - (mode.value % 2);
    const pair = [first, first + 1].filter((position) => position < count.value);
    return found.value?.window ? modeGraphs(found.value.window, pair) : [];
  }

  const cursor: ChartTab['cursor'] = ({ xTitle }) => {
    const { times = [], coefficients = [], energies = [], energy = 1 } = found.value?.window ?? {};
    if (xTitle === 'Mode') return { at: [mode.value + 1, energies[mode.value] / energy] };
    const frame = times.indexOf(results.moment?.time ?? NaN);
    return frame < 0 ? undefined : { at: [times[frame], coefficients[mode.value][frame]], rule: true };
  };

  return { choices, field, from, to, centred, asked, count, mode, find, stop, graphs, cursor };
});
