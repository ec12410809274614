<script setup lang="ts">
import { computed } from 'vue';
import { usePreview } from '../state/preview.ts';
import { useResults } from '../state/results.ts';
import { formatNumber } from '../text/numbers.ts';

const [results, preview] = [useResults(), usePreview()];
const sweep = computed(() => results.detail?.sweep);
const place = computed(() => {
  if (sweep.value && results.point) return `${sweep.value.parameter} = ${formatNumber(results.point.value)}`;
  return results.record ? `${results.record.iteration} of ${results.last}` : '';
});
const running = computed(() => results.run?.status === 'running');

function pick(event: Event): void {
  results.pick((event.target as HTMLInputElement).valueAsNumber);
  preview.preferred = false;
}
</script>

<template>
  <div class="bar slider">
    <label for="iterate" class="muted">{{ sweep ? 'Point' : 'Iteration' }}</label>
    <input
      id="iterate"
      type="range"
      class="grow"
      min="0"
      :max="results.last ?? 0"
      :value="results.iteration ?? 0"
      :disabled="results.iteration === undefined"
      @input="pick"
    />
    <span class="count">{{ place }}</span>
    <button
      v-if="!sweep || running"
      type="button"
      class="quiet"
      :title="running ? 'Show each iterate as it arrives' : 'Show the best design'"
      :disabled="results.iteration === undefined"
      :aria-pressed="results.picked === null"
      @click="results.picked = null"
    >
      {{ running ? 'Live' : 'Best' }}
    </button>
  </div>
</template>

<style scoped>
.slider {
  gap: 10px;
  padding-left: 12px;
  border-top: 1px solid var(--border);
}
.count {
  min-width: 76px;
  font-variant-numeric: tabular-nums;
  text-align: right;
}
button {
  width: 44px;
  height: 22px;
}
</style>
