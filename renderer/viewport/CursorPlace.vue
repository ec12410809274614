<script setup lang="ts">
/** Where the cursor is, for the settings that take a point. */
import { computed } from 'vue';
import { formatTick, roundStep } from '../text/numbers.ts';
import type { Point } from './bounds.ts';

/** `scale` is in pixels for a unit of length. */
const { point, scale } = defineProps<{ point: Point; scale: number }>();
const text = computed(() => {
  const step = roundStep(1 / scale);
  return point
    .map((at, axis) => `${'xyz'[axis]} ${formatTick(step * Math.round(at / step), step)}`)
    .join('   ');
});
</script>

<template>
  <p class="help">{{ text }}</p>
</template>

<style scoped>
p {
  position: absolute;
  right: 10px;
  bottom: 0;
  padding: 0 4px;
  background: var(--canvas);
  font-variant-numeric: tabular-nums;
  white-space: pre;
  pointer-events: none;
}
</style>
