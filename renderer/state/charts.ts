/** The tabs that other stores add beneath the view, and which tab is on show. */
import { defineStore } from 'pinia';
import { computed, onScopeDispose, shallowReactive, type Component } from 'vue';
import type { Cursor, Graph } from '../chart/graph.ts';
import { rememberedPerCase } from './project.ts';
import { useResults } from './results.ts';

export interface ChartTab {
  /** Names the tab, so no two may share it. */
  title: string;
  /** Called only while the tab is on show. */
  graphs(): Graph[];
  /** One above the other, and not side by side. */
  stacked?: boolean;
  /** What to say where there is no graph. */
  empty?: string;
  /** In the tab bar, while the tab is on show. */
  tools?: Component;
  /** Drawn in place of the graphs, which are still what is exported. */
  content?: Component;
  /** Where one of its graphs is at present. It may move without the graphs being laid out again. */
  cursor?(graph: Graph): Cursor | undefined;
  /** Hears the x of a click on a graph, and the graph's position. */
  seek?(x: number, position: number): void;
  /** Gives the tab a button that closes it. */
  close?(): void;
}

export const useCharts = defineStore('charts', () => {
  const results = useResults();
  const sources = shallowReactive(new Set<() => ChartTab[]>());
  /** Titles, by the kind of run. */
  const titles = rememberedPerCase<Record<string, string>>('charts', {});
  const kind = computed(() => results.detail?.kind ?? '');

  const offered = computed(() => [...sources].flatMap((source) => source()));
  const chosen = computed((): string | undefined => titles.value[kind.value]);

  /** `source` is read reactively, for as long as the store or component that calls this lives. */
  function offer(source: () => ChartTab[]): void {
    sources.add(source);
    onScopeDispose(() => sources.delete(source), true);
  }

  function show(title: string): void {
    titles.value = { ...titles.value, [kind.value]: title };
  }

  return { offered, chosen, offer, show };
});
