<script setup lang="ts">
import { computed, ref } from 'vue';
import { useResults } from '../state/results.ts';
import { formatResult } from '../text/numbers.ts';
import LinePlot from './LinePlot.vue';
import type { Plot, Trace } from './traces.ts';

const { plot } = defineProps<{ plot: Plot }>();
const results = useResults();
const hovered = ref<number>();

const history = computed(() => results.detail?.history ?? []);
const marked = computed(() => results.record && history.value.indexOf(results.record));

function reading({ values, axis, marksOnly }: Trace): string {
  const value = values[hovered.value ?? marked.value ?? values.length - 1];
  return marksOnly || value == null ? '' : formatResult(value, axis === 'log' ? 2 : 8);
}

function pick(position: number): void {
  if (history.value.length > 0) results.pick(history.value[position].iteration);
}
</script>

<template>
  <ul v-if="plot.x.length > 0" class="keys">
    <li v-for="trace in plot.traces" :key="trace.title">
      <span :class="trace.marksOnly ? 'ring' : 'dash'" :style="{ color: `var(--${trace.colour})` }" />
      <span class="muted">{{ trace.title }}</span> {{ reading(trace) }}
    </li>
  </ul>
  <LinePlot
    v-if="plot.x.length > 0"
    :plot="plot"
    :marked="marked"
    :aria-label="`${plot.traces[0].title}, ${plot.x.length} points`"
    @pick="pick"
    @hover="hovered = $event"
  />
  <p v-else-if="results.detail?.summary || results.point" class="muted">
    The residuals of this run were not kept.
  </p>
  <p v-else class="muted">The objective appears here as a run optimizes, and the residual as it solves.</p>
</template>
