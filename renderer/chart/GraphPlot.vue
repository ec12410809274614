<script setup lang="ts">
import { useElementSize } from '@vueuse/core';
import { computed, useId, useTemplateRef } from 'vue';
import type { Cursor, Graph } from './graph.ts';
import { layOut } from './layout.ts';

/** `marked` and `pick` give positions among the points of a curve with dots. `seek` gives the x of any click. */
const { graph, marked, cursor } = defineProps<{ graph: Graph; marked?: number; cursor?: Cursor }>();
const emit = defineEmits<{ pick: [position: number]; seek: [x: number] }>();
const { width, height } = useElementSize(useTemplateRef('holder'));
const clipId = useId();
const layout = computed(() => layOut(graph, width.value, height.value));
const dot = computed(() => cursor && layout.value.toPixel(cursor.at));

function seek({ clientX, currentTarget }: MouseEvent): void {
  emit('seek', layout.value.fromPixel(clientX - (currentTarget as Element).getBoundingClientRect().left));
}
</script>

<template>
  <div ref="holder" class="graph" role="img" :aria-label="`${graph.yTitle} against ${graph.xTitle}`">
    <svg v-if="width > 0" :width="width" :height="height" @click="seek">
      <clipPath :id="clipId"><rect v-bind="layout.box" /></clipPath>
      <path
        v-for="({ path, zero }, index) in layout.rules"
        :key="index"
        :d="path"
        class="rule"
        :class="{ zero }"
      />
      <text
        v-for="({ text, x, y, anchor, title }, index) in layout.texts"
        :key="index"
        :x="x"
        :y="y"
        :text-anchor="anchor"
        :class="{ title }"
      >
        {{ text }}
      </text>
      <g
        v-for="({ path, colour, faint, dashed, rings, marks }, index) in layout.curves"
        :key="index"
        :style="{ color: colour }"
      >
        <path :d="path" class="curve" :class="{ faint, dashed }" :clip-path="`url(#${clipId})`" />
        <circle
          v-for="{ cx, cy, position, reading } in marks"
          :key="position"
          :cx="cx"
          :cy="cy"
          :r="rings || position === marked ? 4.5 : marks.length > 40 ? 1.5 : 2.5"
          :class="{ rings }"
          @click="emit('pick', position)"
        >
          <title>{{ reading }}</title>
        </circle>
      </g>
      <g v-if="dot && Number.isFinite(dot[0])" class="cursor" :clip-path="`url(#${clipId})`" data-screen-only>
        <path v-if="cursor?.rule" :d="`M${Math.round(dot[0]) + 0.5},0V${height}`" />
        <circle v-if="Number.isFinite(dot[1])" :cx="dot[0]" :cy="dot[1]" r="4" />
      </g>
      <slot :layout="layout" />
    </svg>
  </div>
</template>

<style scoped>
.graph {
  position: relative;
  overflow: hidden;
}
svg {
  position: absolute;
  font-size: 11px;
  font-variant-numeric: tabular-nums;
}
text {
  fill: var(--muted);
}
.title {
  fill: var(--text);
  font-weight: 500;
}
.rule {
  stroke: var(--rule);
}
.zero {
  stroke: var(--muted);
  stroke-opacity: 0.5;
}
.curve {
  fill: none;
  stroke: currentColor;
  stroke-width: 1.5;
  stroke-linejoin: round;
}
.faint {
  stroke-opacity: 0.3;
}
.dashed {
  stroke-dasharray: 6 2;
}
circle {
  fill: currentColor;
  stroke: transparent;
  stroke-width: 8;
  cursor: pointer;
}
.cursor {
  color: var(--accent);
  stroke: var(--muted);
  pointer-events: none;
}
.cursor circle {
  stroke: var(--canvas);
  stroke-width: 1.5;
}
.rings {
  fill: none;
  stroke: currentColor;
  stroke-width: 1.5;
}
</style>
