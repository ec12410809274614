<script setup lang="ts">
/** Graphs side by side or one above the other, with their common legend. */
import { computed } from 'vue';
import { usePreview } from '../state/preview.ts';
import { useResults } from '../state/results.ts';
import type { Graph } from './graph.ts';
import GraphPlot from './GraphPlot.vue';
import { keysOf } from './layout.ts';

const { graphs } = defineProps<{ graphs: Graph[]; stacked: boolean }>();
const [results, preview] = [useResults(), usePreview()];
const keys = computed(() => keysOf(...graphs));

function pick(position: number): void {
  results.pick(position);
  preview.preferred = false;
}
</script>

<template>
  <ul v-if="keys.length > 0" class="keys">
    <li v-for="{ title, colour, dashed, faint, rings } in keys" :key="title">
      <span :class="[rings ? 'ring' : 'dash', { faint, dashed }]" :style="{ color: colour }" />
      <span class="muted">{{ title }}</span>
    </li>
  </ul>
  <div class="graphs" :class="{ stacked }">
    <GraphPlot
      v-for="(graph, position) in graphs"
      :key="position"
      :graph="graph"
      :marked="results.iteration"
      @pick="pick"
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
.dashed {
  border-top-style: dashed;
}
.faint {
  opacity: 0.3;
}
</style>
