<script setup lang="ts">
/** A graph in which a place can be clicked or dragged. The sliders do the same from the keyboard. */
import { useElementSize } from '@vueuse/core';
import { computed, useTemplateRef } from 'vue';
import type { Graph, Range } from '../chart/graph.ts';
import GraphPlot from '../chart/GraphPlot.vue';
import { layOut } from '../chart/layout.ts';
import { roundStep } from '../text/numbers.ts';

/** The slot lies behind the curves. The event has a value for each axis whose range the graph gives. */
const { graph } = defineProps<{ graph: Graph & { xRange: Range } }>();
const emit = defineEmits<{ pick: [values: number[]] }>();
const { width, height } = useElementSize(useTemplateRef('holder'));
const box = computed(() => layOut(graph, width.value, height.value).box);

function pick(event: PointerEvent): void {
  const holder = event.currentTarget as HTMLElement;
  const { left, top } = holder.getBoundingClientRect();
  const { x, y, width: across, height: down } = box.value;
  const fractions = [(event.clientX - left - x) / across, 1 - (event.clientY - top - y) / down];
  if (
    event.type === 'pointerdown' &&
    event.button === 0 &&
    fractions.every((own) => Math.abs(own - 0.5) <= 0.5)
  )
    holder.setPointerCapture(event.pointerId);
  if (!holder.hasPointerCapture(event.pointerId)) return;
  const values = [graph.xRange, ...(graph.yRange ? [graph.yRange] : [])].map(([low, high], axis) => {
    const step = roundStep((high - low) / 200);
    const value = step * Math.round((low + fractions[axis] * (high - low)) / step);
    return Math.min(high, Math.max(low, Number(value.toPrecision(14))));
  });
  emit('pick', values);
}
</script>

<template>
  <div ref="holder" class="holder" @pointerdown="pick" @pointermove="pick">
    <div
      class="behind"
      :style="{ left: `${box.x}px`, top: `${box.y}px`, width: `${box.width}px`, height: `${box.height}px` }"
    >
      <slot />
    </div>
    <GraphPlot :graph="graph" />
  </div>
</template>

<style scoped>
.holder {
  position: relative;
  display: grid;
  min-width: 0;
  cursor: crosshair;
  touch-action: none;
  user-select: none;
}
.behind {
  position: absolute;
}
.holder :deep(circle) {
  cursor: inherit;
}
.holder :deep(circle.rings) {
  fill: currentColor;
  stroke: var(--panel);
}
</style>
