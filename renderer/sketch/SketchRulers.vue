<script setup lang="ts">
import { computed } from 'vue';
import { formatTick } from '../text/numbers.ts';
import { useEditor } from './editor.ts';
import { RULER, useFrame } from './frame.ts';

const [editor, frame] = [useEditor(), useFrame()];
const cursor = computed(() => editor.cursor && frame.toScreen(editor.cursor.point));
/** The upright ruler is the level one turned, so that its x is minus the screen's y. */
const rulers = computed(() =>
  [1, -1].map((sign, axis) => ({
    transform: axis === 0 ? undefined : 'rotate(-90)',
    band: { x: axis === 0 ? 0 : -frame.size[1], width: frame.size[axis] },
    marks: frame.ticks(axis, frame.fineStep).map(({ at }) => `M${sign * (Math.round(at) + 0.5)} ${RULER}v-3`),
    numbers: frame
      .ticks(axis, frame.step)
      .map(({ at, value }) => ({ value, x: sign * (Math.round(at) + 0.5) })),
    cursor: cursor.value && sign * cursor.value[axis],
  })),
);
</script>

<template>
  <g v-for="(ruler, axis) in rulers" :key="axis" :transform="ruler.transform">
    <rect v-bind="ruler.band" y="-0.5" :height="RULER + 1" />
    <path :d="ruler.marks.join('') + ruler.numbers.map(({ x }) => `M${x} 2V${RULER}`).join('')" />
    <text v-for="{ value, x } in ruler.numbers" :key="value" :x="x + 3" y="11">
      {{ formatTick(value, frame.step) }}
    </text>
    <path v-if="ruler.cursor" class="cursor" :d="`M${ruler.cursor} 0V${RULER}`" />
  </g>
  <rect x="-0.5" y="-0.5" :width="RULER + 1" :height="RULER + 1" />
</template>

<style scoped>
rect {
  fill: var(--panel);
  stroke: var(--border);
}
path {
  stroke: var(--border);
}
.cursor {
  stroke: var(--accent);
}
text {
  fill: var(--muted);
  font-size: 10px;
}
</style>
