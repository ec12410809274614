<script setup lang="ts">
import { useElementSize, useEventListener } from '@vueuse/core';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { onBeforeUnmount, useTemplateRef, watch } from 'vue';
import { usePalette } from '../styles/palette.ts';
import { plotData, plotOptions } from './options.ts';
import type { Plot } from './traces.ts';

/** `marked` and the events give positions among the plot's points. */
const props = defineProps<{ plot: Plot; marked?: number }>();
const emit = defineEmits<{ pick: [position: number]; hover: [position: number | undefined] }>();
const holder = useTemplateRef('holder');
const { width, height } = useElementSize(holder);
const palette = usePalette();
let chart: uPlot | undefined;

function drawMark(drawn: uPlot): void {
  if (props.marked === undefined) return;
  const x = Math.round(drawn.valToPos(props.plot.x[props.marked], 'x', true));
  drawn.ctx.save();
  drawn.ctx.fillStyle = palette.value.muted;
  drawn.ctx.fillRect(x, drawn.bbox.top, uPlot.pxRatio, drawn.bbox.height);
  drawn.ctx.restore();
}

function build(): void {
  chart?.destroy();
  if (!holder.value) return;
  const hooks: uPlot.Hooks.Arrays = {
    drawAxes: [drawMark],
    setCursor: [({ cursor }): void => emit('hover', cursor.idx ?? undefined)],
  };
  const options = {
    ...plotOptions(props.plot, palette.value),
    width: width.value,
    height: height.value,
    hooks,
  };
  chart = new uPlot(options, plotData(props.plot), holder.value);
}

function pick(): void {
  const position = chart?.cursor.idx;
  if (position != null) emit('pick', position);
}

const layout = (): string => [props.plot.wholeX, ...props.plot.traces.map(({ title }) => title)].join();
watch([holder, palette, layout], build);
// A canvas keeps the stand-in font that it was drawn with.
useEventListener(document.fonts, 'loadingdone', build);
watch([width, height], () => chart?.setSize({ width: width.value, height: height.value }));
watch(
  () => [props.plot, props.marked],
  () => chart?.setData(plotData(props.plot)),
  { flush: 'post' },
);
onBeforeUnmount(() => chart?.destroy());
</script>

<template>
  <div ref="holder" class="plot" role="img" @click="pick" />
</template>

<style scoped>
.plot {
  overflow: hidden;
}
</style>
