<script setup lang="ts">
import { computed } from 'vue';
import { formatNumber, roundStep } from '../text/numbers.ts';

/** `scale` is in pixels for a unit of length. */
const { scale, unit } = defineProps<{ scale: number; unit: string }>();
const longestPixels = 110;
const length = computed(() => roundStep(longestPixels / scale));
</script>

<template>
  <figure aria-label="Scale" :style="{ width: `${longestPixels}px` }">
    <figcaption class="truncated">{{ formatNumber(length) }} {{ unit }}</figcaption>
    <div :style="{ width: `${length * scale}px` }" />
  </figure>
</template>

<style scoped>
figure {
  flex: none;
  font-size: 11px;
}
div {
  height: 6px;
  border: 1px solid var(--text);
  border-top: 0;
}
</style>
