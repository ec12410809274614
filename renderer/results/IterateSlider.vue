<script setup lang="ts">
import { computed } from 'vue';
import { usePreview } from '../state/preview.ts';
import { useResults } from '../state/results.ts';

const [results, preview] = [useResults(), usePreview()];
const last = computed(() => results.detail?.history.at(-1)?.iteration ?? 0);
const running = computed(() => results.run?.status === 'running');

function pick(event: Event): void {
  results.pick((event.target as HTMLInputElement).valueAsNumber);
  preview.preferred = false;
}
</script>

<template>
  <div class="bar slider">
    <label for="iterate" class="muted">Iteration</label>
    <input
      id="iterate"
      type="range"
      class="grow"
      min="0"
      :max="last"
      :value="results.record?.iteration ?? 0"
      :disabled="!results.record"
      @input="pick"
    />
    <span class="count">{{ results.record ? `${results.record.iteration} of ${last}` : '' }}</span>
    <button
      type="button"
      class="quiet"
      :title="running ? 'Show each iterate as it arrives' : 'Show the best design'"
      :disabled="!results.record"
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
  min-width: 60px;
  font-variant-numeric: tabular-nums;
  text-align: right;
}
button {
  width: 44px;
  height: 22px;
}
</style>
