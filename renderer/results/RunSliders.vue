<script setup lang="ts">
/** The ways through the chosen run: its iterates or points, and its frames. */
import { useResults } from '../state/results.ts';
import FrameSlider from './FrameSlider.vue';
import IterateSlider from './IterateSlider.vue';

const results = useResults();
</script>

<template>
  <div v-if="results.run?.kind !== 'train'" class="sliders">
    <IterateSlider v-if="!results.timeline || results.last !== undefined" />
    <FrameSlider v-if="results.timeline" :key="results.detail?.id" :timeline="results.timeline" />
  </div>
</template>

<style scoped>
.sliders > * {
  gap: 10px;
  height: 30px;
  padding-left: 6px;
  border-top: 1px solid var(--border);
}
.sliders :deep(.count) {
  min-width: 76px;
  font-variant-numeric: tabular-nums;
  text-align: right;
  white-space: nowrap;
}
.sliders :deep(.follow) {
  width: 44px;
  height: 22px;
}
</style>
