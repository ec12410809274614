<script setup lang="ts">
import { computed, ref } from 'vue';
import { remembered } from '../state/remembered.ts';
import { useResults } from '../state/results.ts';
import { formatResult } from '../text/numbers.ts';
import LinePlot from './LinePlot.vue';
import { abscissas, historyPlot, residualPlot, type Abscissa, type Trace } from './traces.ts';

const results = useResults();
const against = remembered<Abscissa>('abscissa', 'iteration');
const hovered = ref<number>();

const history = computed(() => results.detail?.history ?? []);
const plot = computed(() =>
  history.value.length > 0 ? historyPlot(history.value, against.value) : residualPlot(results.residuals),
);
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
  <div class="bar">
    <ul class="keys">
      <li v-for="trace in plot.x.length > 0 ? plot.traces : []" :key="trace.title">
        <span :class="trace.marksOnly ? 'ring' : 'dash'" :style="{ color: `var(--${trace.colour})` }" />
        <span class="muted">{{ trace.title }}</span> {{ reading(trace) }}
      </li>
    </ul>
    <select v-if="history.length > 0" v-model="against" aria-label="Plot against" title="The horizontal axis">
      <option v-for="(title, key) in abscissas" :key="key" :value="key">{{ title }}</option>
    </select>
    <span v-else-if="plot.x.length > 0" class="muted">by Newton step</span>
  </div>
  <LinePlot
    v-if="plot.x.length > 0"
    :plot="plot"
    :marked="marked"
    :aria-label="`${plot.traces[0].title}, ${plot.x.length} points`"
    @pick="pick"
    @hover="hovered = $event"
  />
  <p v-else-if="results.detail?.summary || results.point" class="muted">
    The residuals of earlier solves are not kept.
  </p>
  <p v-else class="muted">The objective appears here as a run optimizes, and the residual as it solves.</p>
</template>

<style scoped>
.ring {
  width: 9px;
  height: 9px;
  border: 1.5px solid;
  border-radius: 50%;
}
</style>
