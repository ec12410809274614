<script setup lang="ts">
/** One predicted output over time. A click sets the time. */
import { computed } from 'vue';
import type { Range } from '../chart/graph.ts';
import { useExplore } from '../state/explore.ts';
import { useResponse } from '../state/response.ts';
import PickablePlot from './PickablePlot.vue';
import { presentPoint } from './response.ts';

const [explore, plots] = [useExplore(), useResponse()];
const graph = computed(() => {
  if (!plots.history) return undefined;
  const [line] = plots.history.curves;
  const xRange: Range = [line.points[0][0], line.points[line.points.length - 1][0]];
  return { ...plots.history, xRange, curves: [line, presentPoint(line.points[explore.step ?? 0])] };
});
</script>

<template>
  <PickablePlot v-if="graph" :graph="graph" @pick="explore.set({ time: $event[0] })" />
  <p v-else class="muted">{{ explore.prediction ? 'There is no output to plot.' : 'Loading the model…' }}</p>
</template>
