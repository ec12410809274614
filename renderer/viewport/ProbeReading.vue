<script setup lang="ts">
/** The value under the cursor, beside it; and where the cursor is, for the settings that take a point. */
import { computed } from 'vue';
import { formatNumber, formatTick, roundStep } from '../text/numbers.ts';
import type { Point } from './bounds.ts';
import type { Size } from './camera.ts';
import type { Hit } from './model/probe.ts';

/** `scale` is in pixels for a unit of length. */
const { hit, scale, size } = defineProps<{
  hit: Hit & { at: Point };
  scale: number;
  size: Size;
  title?: string;
}>();
const place = computed(() => {
  const step = roundStep(1 / scale);
  return hit.image
    .map((at, axis) => `${'xyz'[axis]} ${formatTick(step * Math.round(at / step), step)}`)
    .join('   ');
});
/** On the side of the cursor that has more room. */
const beside = computed(() => {
  const [x, y] = hit.at;
  const shifts = [x / size.width, y / size.height].map((part) => (part > 0.6 ? 'calc(-100% - 8px)' : '14px'));
  return { left: `${x}px`, top: `${y}px`, translate: shifts.join(' ') };
});
</script>

<template>
  <div role="group" aria-label="Probe" data-screen-only>
    <p v-if="hit.value !== undefined" class="value" :style="beside">
      <span class="muted">{{ title }}</span> {{ formatNumber(hit.value, 5) }}
    </p>
    <p class="help place">{{ place }}</p>
  </div>
</template>

<style scoped>
p {
  position: absolute;
  padding: 0 5px;
  background: var(--canvas);
  font-variant-numeric: tabular-nums;
  pointer-events: none;
}
.value {
  border: 1px solid var(--border);
  border-radius: 3px;
  font-size: 11px;
  white-space: nowrap;
}
.place {
  right: 10px;
  bottom: 0;
  white-space: pre;
}
</style>
