<script setup lang="ts">
import { computed } from 'vue';
import { useSketch } from '../state/sketch.ts';
import { useFrame } from './frame.ts';

const [sketch, frame] = [useSketch(), useFrame()];
const origin = computed(() => frame.toScreen([0, 0]));
const across = (axis: number, at: number): string =>
  axis === 0 ? `M${Math.round(at) + 0.5} 0V${frame.size[1]}` : `M0 ${Math.round(at) + 0.5}H${frame.size[0]}`;
const lines = (step: number): string =>
  [0, 1].flatMap((axis) => frame.ticks(axis, step).map(({ at }) => across(axis, at))).join('');
</script>

<template>
  <path class="fine" :d="lines(frame.fineStep)" />
  <path class="coarse" :d="lines(frame.step)" />
  <path class="zero" :d="across(0, origin[0]) + (sketch.hasAxis ? '' : across(1, origin[1]))" />
  <template v-if="sketch.hasAxis">
    <rect y="0" :transform="`translate(0 ${Math.max(0, origin[1])})`" width="100%" height="100%" />
    <path class="axis" :d="across(1, origin[1])" />
    <text :x="frame.size[0] - 6" :y="origin[1] + 13">Axis</text>
  </template>
</template>

<style scoped>
path {
  stroke: var(--rule);
}
.fine {
  opacity: 0.4;
}
.zero {
  stroke: var(--muted);
  opacity: 0.45;
}
.axis {
  stroke: var(--muted);
  stroke-dasharray: 16 4 3 4;
}
rect {
  fill: var(--app);
  opacity: 0.6;
}
text {
  fill: var(--muted);
  text-anchor: end;
}
</style>
