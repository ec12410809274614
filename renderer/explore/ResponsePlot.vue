<script setup lang="ts">
/** An output over one input as a curve, or over two as a map. A click moves the sliders. */
import { computed, onBeforeUnmount, useTemplateRef, watchPostEffect } from 'vue';
import { useExplore } from '../state/explore.ts';
import { useResponse } from '../state/response.ts';
import { colourScale, mapBytes, type Colouring } from '../viewport/colour-scale.ts';
import ColourLegend from '../viewport/ColourLegend.vue';
import { resultsOf } from './inputs.ts';
import PickablePlot from './PickablePlot.vue';
import { curveGraph, interpolate, mapGraph, valuesOf } from './response.ts';

const [explore, plots] = [useExplore(), useResponse()];
const canvas = useTemplateRef('canvas');
const pixels = 128;
plots.watched = true;
onBeforeUnmount(() => (plots.watched = false));

const samples = computed(() => explore.solves.filter(({ role }) => role !== 'check'));
const graph = computed(() => {
  const [{ response, output }, { model, prediction }] = [plots, explore];
  if (!response || !model) return undefined;
  const [{ position, range }, second] = response.axes;
  if (second) return { ...mapGraph(response, samples.value, explore.point), xRange: range };
  const [x, y] = prediction
    ? [prediction.point[position], resultsOf(model, prediction).get(output) ?? NaN]
    : [range[0], NaN];
  const xRange: typeof range = [Math.min(range[0], x), Math.max(range[1], x)];
  return { ...curveGraph(response, output, samples.value, [x, y]), xRange };
});
const values = computed(() =>
  plots.response?.axes.length === 2 ? valuesOf(plots.response, plots.output) : undefined,
);
const colouring = computed((): Colouring | undefined => {
  const scale = values.value && colourScale(values.value, false);
  return scale && { title: plots.output, scale, map: scale.diverging ? 'Blue to red' : 'Viridis' };
});

watchPostEffect(() => {
  if (!canvas.value || !values.value || !colouring.value || !plots.response) return;
  const [{ low, high }, colours] = [colouring.value.scale, mapBytes(colouring.value.map)];
  const image = new ImageData(pixels, pixels);
  for (let at = 0; at < pixels ** 2; at++) {
    const fractions = [at % pixels, pixels - 1 - Math.floor(at / pixels)].map((own) => (own + 0.5) / pixels);
    const share = (interpolate(values.value, plots.response.count, fractions) - low) / (high - low);
    const first = 4 * Math.round(share * (colours.length / 4 - 1));
    if (Number.isFinite(share)) image.data.set(colours.subarray(first, first + 4), 4 * at);
  }
  canvas.value.getContext('2d')?.putImageData(image, 0, 0);
});

function pick(place: number[]): void {
  const axes = plots.response?.axes ?? [];
  explore.move(...axes.map(({ position }, k): [number, number] => [position, place[k]]));
}
</script>

<template>
  <div v-if="graph" class="response" :class="{ map: colouring, stale: plots.stale }" :aria-busy="plots.busy">
    <PickablePlot class="plot" :graph="graph" @pick="pick">
      <canvas v-if="colouring" ref="canvas" :width="pixels" :height="pixels" />
    </PickablePlot>
    <div class="key">
      <ColourLegend v-if="colouring" v-bind="colouring" />
      <ul class="keys muted">
        <li><span class="dot present" />Present point</li>
        <li><span :class="colouring ? 'dot sample' : 'tick'" />Training points</li>
      </ul>
    </div>
  </div>
  <p v-else class="muted">
    {{ plots.output ? 'Predicting…' : 'This case has no outputs. Add one under Physics, and train again.' }}
  </p>
</template>

<style scoped>
.response {
  position: relative;
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
}
.map {
  grid-template-columns: minmax(0, 1fr) max(200px, 28%);
}
.key {
  position: absolute;
  top: 0;
  right: 0;
}
.map .key {
  position: static;
  align-content: center;
}
.map .keys {
  justify-content: start;
  max-height: none;
  padding: 6px 20px 0;
}
.stale :deep(:is(canvas, .curve)) {
  opacity: 0.45;
}
canvas {
  display: block;
  width: 100%;
  height: 100%;
}
.map :deep(.rule) {
  display: none;
}
.map :deep(circle:not(.rings)) {
  r: 2px;
  stroke: var(--text);
  stroke-width: 0.75;
}
.present {
  color: var(--sample);
}
.sample {
  border: 1px solid var(--text);
  color: var(--canvas);
}
.tick {
  height: 8px;
  border-left: 1.5px solid;
}
</style>
