<script setup lang="ts">
/** Graphs side by side or one above the other, with their common legend. */
import { computed } from 'vue';
import { usePreview } from '../state/preview.ts';
import { useResults } from '../state/results.ts';
import type { Graph } from './graph.ts';
import GraphPlot from './GraphPlot.vue';

const { graphs } = defineProps<{ graphs: Graph[]; stacked: boolean }>();
const [results, preview] = [useResults(), usePreview()];
const curves = computed(() => graphs.at(0)?.curves ?? []);

function pick(position: number): void {
  results.pick(position);
  preview.preferred = false;
}
</script>

<template>
  <div class="bar">
    <ul class="keys">
      <li v-for="{ title, colour, dashed } in curves.filter((own) => own.title && !own.faint)" :key="title">
        <span class="dash" :style="{ color: colour, borderTopStyle: dashed ? 'dashed' : 'solid' }" />
        <span class="muted">{{ title }}</span>
      </li>
      <li v-if="curves.some(({ faint }) => faint)">
        <span class="dash start" /><span class="muted">Start</span>
      </li>
    </ul>
    <slot />
  </div>
  <div v-if="graphs.length > 0" class="graphs" :class="{ stacked }">
    <GraphPlot
      v-for="(graph, position) in graphs"
      :key="position"
      :graph="graph"
      :marked="results.iteration"
      @pick="pick"
    />
  </div>
  <p v-else class="muted">This case asks for no outputs.</p>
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
.start {
  opacity: 0.3;
}
</style>
