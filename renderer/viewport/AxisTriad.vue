<script setup lang="ts">
import { computed } from 'vue';
import { axesOf, type Angles } from './camera.ts';

const { angles } = defineProps<{ angles: Angles }>();
const tones = ['bad', 'good', 'busy'];

/** The nearest is drawn last. */
const arms = computed(() => {
  const [right, up, toward] = axesOf(angles);
  return tones
    .map((tone, axis) => ({ tone, name: 'xyz'[axis], x: right[axis], y: -up[axis], depth: toward[axis] }))
    .filter(({ depth }) => Math.abs(depth) < 0.99)
    .sort((a, b) => a.depth - b.depth);
});
</script>

<template>
  <svg viewBox="-36 -36 72 72" width="72" height="72" role="img" aria-label="Axes">
    <path class="casing" :d="arms.map(({ x, y }) => `M0,0L${21 * x},${21 * y}`).join('')" />
    <g v-for="{ tone, name, x, y } in arms" :key="name" :class="tone">
      <path :d="`M0,0L${21 * x},${21 * y}`" />
      <text :x="21 * x + (8 * x) / Math.hypot(x, y)" :y="21 * y + (8 * y) / Math.hypot(x, y)">
        {{ name }}
      </text>
    </g>
  </svg>
</template>

<style scoped>
svg {
  position: absolute;
  bottom: 0;
  left: 4px;
  pointer-events: none;
}
path {
  fill: none;
  stroke: currentColor;
  stroke-width: 1.75;
  stroke-linecap: round;
}
.casing {
  stroke: var(--canvas);
  stroke-width: 4;
}
text {
  fill: currentColor;
  stroke: var(--canvas);
  stroke-width: 3;
  paint-order: stroke;
  font-weight: 600;
  text-anchor: middle;
  dominant-baseline: middle;
}
</style>
