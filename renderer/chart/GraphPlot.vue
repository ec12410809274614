<script setup lang="ts">
import { useElementSize } from '@vueuse/core';
import { computed, useId, useTemplateRef } from 'vue';
import { formatNumber } from '../text/numbers.ts';
import type { Point } from '../viewport/bounds.ts';
import { pathThrough, rangeOf, ticksIn, toSameScale, type Graph } from './graph.ts';

/** `marked` and the event give positions among the points of a curve with dots. */
const { graph, marked } = defineProps<{ graph: Graph; marked?: number }>();
const emit = defineEmits<{ pick: [position: number] }>();
const { width, height } = useElementSize(useTemplateRef('holder'));
const clipId = useId();
const margin = { left: 44, right: 6, top: 17, bottom: 18 };
const letterPixels = 6.5;
const tickPixels = { x: 36, y: 18 };
/** Narrower than this, the title of the x axis takes a line of its own. */
const narrowPixels = 300;

const spans = computed(() =>
  [graph.xRange, graph.yRange].map(
    (given, axis) =>
      given ?? rangeOf(graph.curves.flatMap(({ points }) => points.map((point) => point[axis]))),
  ),
);
const widthOf = (ticks: { label: string }[]): number =>
  letterPixels * Math.max(...ticks.map(({ label }) => label.length));

const box = computed(() => {
  const narrow = width.value < narrowPixels;
  const down = Math.max(1, height.value - margin.top - margin.bottom - (narrow ? 14 : 0));
  const left = Math.max(margin.left, 6 + widthOf(ticksIn(spans.value[1], down / tickPixels.y)));
  const right = narrow ? margin.right : margin.right + 10 + letterPixels * graph.xTitle.length;
  return { x: left, y: margin.top, width: Math.max(1, width.value - left - right), height: down };
});

const drawing = computed(() => {
  const { x: left, y: top, width: across, height: down } = box.value;
  const [xs, ys] = graph.trueShape ? toSameScale(spans.value, [across, down]) : spans.value;
  const toX = (x: number): number => left + (across * (x - xs[0])) / (xs[1] - xs[0]);
  const toY = (y: number): number => top + (down * (graph.flipped ? y - ys[0] : ys[1] - y)) / (ys[1] - ys[0]);
  return {
    xTicks: ticksIn(xs, across / tickPixels.x).map((tick) => ({
      ...tick,
      at: Math.round(toX(tick.value)) + 0.5,
    })),
    yTicks: ticksIn(ys, down / tickPixels.y).map((tick) => ({
      ...tick,
      at: Math.round(toY(tick.value)) + 0.5,
    })),
    curves: graph.curves.map((curve) => {
      const pixels = curve.points.map(([x, y]): Point => [toX(x), toY(y)]);
      const dots = (curve.dots ? pixels : []).flatMap(([cx, cy], position) =>
        Number.isFinite(cx + cy) ? [{ cx, cy, position, reading: reading(curve.points[position]) }] : [],
      );
      return { ...curve, path: pathThrough(pixels), dots };
    }),
  };
});

/** Long labels take turns, so that they do not run together. */
const xLabels = computed(() => {
  const ticks = drawing.value.xTicks;
  const longest = widthOf(ticks) + 6;
  const stride = ticks.length > 1 ? Math.ceil(longest / Math.max(1, ticks[1].at - ticks[0].at)) : 1;
  return ticks.filter((_, position) => position % stride === 0);
});

const reading = ([x, y]: Point): string =>
  `${graph.xTitle} ${formatNumber(x)}, ${graph.yTitle} ${formatNumber(y)}`;
</script>

<template>
  <div ref="holder" class="graph" role="img" :aria-label="`${graph.yTitle} against ${graph.xTitle}`">
    <svg v-if="width > 0" :width="width" :height="height">
      <clipPath :id="clipId"><rect v-bind="box" /></clipPath>
      <g v-for="{ value, label, at } in drawing.yTicks" :key="label">
        <path :d="`M${box.x},${at}h${box.width}`" class="rule" :class="{ zero: value === 0 }" />
        <text :x="box.x - 5" :y="at + 3.5" text-anchor="end">{{ label }}</text>
      </g>
      <path
        v-for="{ label, at } in drawing.xTicks"
        :key="label"
        :d="`M${at},${box.y}v${box.height}`"
        class="rule"
      />
      <text
        v-for="{ label, at } in xLabels"
        :key="label"
        :x="at"
        :y="box.y + box.height + 13"
        text-anchor="middle"
      >
        {{ label }}
      </text>
      <text :x="box.x" y="11" class="title">{{ graph.yTitle }}</text>
      <text :x="width - margin.right" :y="height - 5" text-anchor="end" class="title">
        {{ graph.xTitle }}
      </text>
      <g
        v-for="({ path, colour, faint, dashed, dots }, index) in drawing.curves"
        :key="index"
        :style="{ color: colour }"
      >
        <path :d="path" class="curve" :class="{ faint, dashed }" :clip-path="`url(#${clipId})`" />
        <circle
          v-for="{ cx, cy, position, reading: text } in dots"
          :key="position"
          :cx="cx"
          :cy="cy"
          :r="position === marked ? 4.5 : 2.5"
          @click="emit('pick', position)"
        >
          <title>{{ text }}</title>
        </circle>
      </g>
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
</style>
