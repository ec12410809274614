<script setup lang="ts">
/** Graphs side by side or one above the other, with their common legend. */
import type { ChartTab } from '../state/charts.ts';
import { usePreview } from '../state/preview.ts';
import { useResults } from '../state/results.ts';
import type { Graph } from './graph.ts';
import GraphKeys from './GraphKeys.vue';
import GraphPlot from './GraphPlot.vue';

defineProps<{ graphs: Graph[]; stacked: boolean; cursor?: ChartTab['cursor']; seek?: ChartTab['seek'] }>();
const [results, preview] = [useResults(), usePreview()];

function pick(position: number): void {
  results.pick(position);
  preview.preferred = false;
}
</script>

<template>
  <GraphKeys :graphs="graphs" />
  <div class="graphs" :class="{ stacked }" tabindex="0" role="group" aria-label="Graphs">
    <GraphPlot
      v-for="(graph, position) in graphs"
      :key="position"
      :graph="graph"
      :marked="results.iteration"
      :cursor="cursor?.(graph)"
      @pick="pick"
      @seek="seek?.($event, position)"
    />
  </div>
</template>

<style scoped>
.graphs {
  display: grid;
  grid-auto-columns: minmax(145px, 1fr);
  grid-auto-flow: column;
  overflow-x: auto;
}
.stacked {
  grid-auto-flow: row;
}
</style>
