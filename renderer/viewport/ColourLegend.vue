<script setup lang="ts">
import { computed, useTemplateRef, watchPostEffect } from 'vue';
import { formatNumber } from '../text/numbers.ts';
import { colourMaps, mapBytes, ticksOf, type Colouring } from './colour-scale.ts';

const { title, scale, map } = defineProps<Colouring>();
const strip = useTemplateRef('strip');

watchPostEffect(() => {
  if (!strip.value) return;
  const bytes = mapBytes(map);
  strip.value.width = bytes.length / 4;
  strip.value.getContext('2d')?.putImageData(new ImageData(bytes, strip.value.width), 0, 0);
});
/** Long labels take turns, so that they do not run together. */
const ticks = computed(() => {
  const all = ticksOf(scale);
  const stride = Math.ceil((all.length * Math.max(...all.map(({ label }) => label.length + 1))) / 42);
  return all.filter((_, position) => position % stride === 0);
});
const extreme = (value: number): string =>
  formatNumber(Math.abs(value) < 1e-9 * (scale.high - scale.low) ? 0 : value, 4);
</script>

<template>
  <figure aria-label="Legend">
    <figcaption>
      <strong class="truncated">{{ title }}</strong>
      <span class="muted">{{ extreme(scale.least) }} to {{ extreme(scale.most) }}</span>
    </figcaption>
    <div class="colours">
      <canvas ref="strip" height="1" />
      <svg v-if="scale.least < scale.low" class="low" width="8" height="10" aria-hidden="true">
        <path d="M0,5L8,0V10Z" :fill="colourMaps[map](0)" />
      </svg>
      <svg v-if="scale.most > scale.high" class="high" width="8" height="10" aria-hidden="true">
        <path d="M8,5L0,0V10Z" :fill="colourMaps[map](1)" />
      </svg>
    </div>
    <ol>
      <li v-for="{ fraction, label } in ticks" :key="fraction" :style="{ left: `${100 * fraction}%` }">
        <span class="tick" />{{ label }}
      </li>
    </ol>
  </figure>
</template>

<style scoped>
figure {
  flex: 0 1 320px;
  min-width: 0;
  padding: 0 20px;
  font-size: 11px;
  font-variant-numeric: tabular-nums;
}
figcaption {
  display: flex;
  justify-content: space-between;
  gap: 8px;
  white-space: nowrap;
}
strong {
  font-weight: 600;
}
.colours,
ol {
  position: relative;
}
.colours {
  height: 10px;
  margin-top: 2px;
}
.colours > * {
  position: absolute;
}
canvas {
  width: 100%;
  height: 100%;
}
.low {
  right: 100%;
}
.high {
  left: 100%;
}
ol {
  height: 18px;
}
li {
  position: absolute;
  padding-top: 3px;
  white-space: nowrap;
  translate: -50%;
}
.tick {
  position: absolute;
  top: 0;
  left: calc(50% - 0.5px);
  width: 1px;
  height: 3px;
  background: var(--muted);
}
</style>
