<script setup lang="ts">
/** The plots that the chosen run has, one at a time. */
import { computed } from 'vue';
import { rememberedPerProject, useProject } from '../state/project.ts';
import { useResults } from '../state/results.ts';
import { frictionGraph, pressureGraph, sectionGraphs } from './airfoil-graphs.ts';
import ConvergenceChart from './ConvergenceChart.vue';
import type { Graph } from './graph.ts';
import GraphPanel from './GraphPanel.vue';
import { sweepGraphs } from './sweep-graphs.ts';

interface Tab {
  title: string;
  /** Absent for the convergence chart. */
  graphs?(): Graph[];
  stacked?: boolean;
  perPoint?: boolean;
}

const [project, results] = [useProject(), useResults()];
const chosenPoint = rememberedPerProject('point', '');

const pointNames = computed(() => Object.keys(results.shown?.case.points ?? {}));
const point = computed({
  get: () => pointNames.value.find((name) => name === chosenPoint.value) ?? pointNames.value.at(0) ?? '',
  set: (name) => (chosenPoint.value = name),
});

const surfaceTabs = computed((): Tab[] => {
  if (results.shown?.case.geometry.kind !== 'airfoil') return [];
  const { design, start } = results.shown;
  const prefix = point.value && `${point.value}.`;
  const has = (name: string): boolean => design.fields.some((field) => field.name === prefix + name);
  return [
    has('cp') && {
      title: 'Pressure',
      perPoint: true,
      graphs: (): Graph[] => [pressureGraph(design, start, prefix)],
    },
    has('cf') && {
      title: 'Friction',
      perPoint: true,
      graphs: (): Graph[] => [frictionGraph(design, start, prefix)],
    },
    { title: 'Section', stacked: true, graphs: (): Graph[] => sectionGraphs(design, start) },
  ].filter((tab) => tab !== false);
});

const tabs = computed((): Tab[] => {
  const { detail } = results;
  const sweep = detail?.sweep;
  const title = detail?.case.physics.kind === 'compressible' ? 'Polars' : 'Outputs';
  return [
    { title: 'Convergence' },
    ...(sweep ? [{ title, graphs: (): Graph[] => sweepGraphs(sweep, detail.case) }] : []),
    ...surfaceTabs.value,
  ];
});

/** By the kind of run. Until one is chosen, an optimization shows its progress and the others their result. */
const chosen = rememberedPerProject<Record<string, string>>('charts', {});
const kind = computed(() => results.detail?.kind ?? '');
const tab = computed(
  () =>
    tabs.value.find(({ title }) => title === chosen.value[kind.value]) ??
    tabs.value.at(kind.value === 'optimize' ? 0 : 1) ??
    tabs.value[0],
);
const graphs = computed(() => tab.value.graphs?.());
const tall = computed(() => tabs.value.length > 1 || project.entry?.case.geometry.kind === 'airfoil');
</script>

<template>
  <section class="charts" :class="{ tall }" aria-label="Plots">
    <div class="bar" role="toolbar" aria-label="Plot">
      <h2 v-if="tabs.length === 1">{{ tab.title }}</h2>
      <button
        v-for="{ title } in tabs.length > 1 ? tabs : []"
        :key="title"
        type="button"
        :aria-pressed="title === tab.title"
        @click="chosen = { ...chosen, [kind]: title }"
      >
        {{ title }}
      </button>
    </div>
    <GraphPanel v-if="graphs" :graphs="graphs" :stacked="tab.stacked ?? false">
      <select v-if="tab.perPoint && pointNames.length > 0" v-model="point" aria-label="Operating point">
        <option v-for="name in pointNames" :key="name">{{ name }}</option>
      </select>
    </GraphPanel>
    <ConvergenceChart v-else />
  </section>
</template>

<style scoped>
.charts {
  display: grid;
  grid-template: 32px minmax(0, 1fr) / auto minmax(0, 1fr);
  height: clamp(150px, 25vh, 280px);
  border-top: 1px solid var(--border);
}
.tall {
  height: clamp(200px, 39vh, 440px);
}
/* After the tabs come a chart's legend and then its plot. */
.charts > :deep(:nth-child(3)) {
  grid-column: 1 / -1;
}
.charts > :deep(p) {
  place-self: center;
  padding: 0 12px 24px;
}
[role='toolbar'] {
  gap: 0;
  padding: 0 0 0 6px;
}
h2 {
  padding: 0 6px;
}
[role='toolbar'] button:is(:enabled, :hover:enabled) {
  height: 100%;
  padding: 0 6px;
  border: 0;
  border-radius: 0;
  background: none;
  color: var(--muted);
}
[role='toolbar'] button[aria-pressed='true']:enabled {
  box-shadow: inset 0 -2px var(--accent);
  color: var(--text);
}
</style>
