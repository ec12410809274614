<script setup lang="ts">
/** A mesh of one dimension, and its fields as graphs over it. */
import { Maximize } from '@lucide/vue';
import { useElementSize } from '@vueuse/core';
import { computed, ref, useTemplateRef } from 'vue';
import type { Mesh } from '../../../solver/mesh/mesh.ts';
import type { Graph } from '../../chart/graph.ts';
import GraphKeys from '../../chart/GraphKeys.vue';
import GraphPlot from '../../chart/GraphPlot.vue';
import { layOut } from '../../chart/layout.ts';
import IconButton from '../../controls/IconButton.vue';
import { useCurves } from '../../state/curves.ts';
import { usePreview } from '../../state/preview.ts';
import { useView } from '../../state/view.ts';
import { formatCount, formatNumber, formatTick, roundStep } from '../../text/numbers.ts';
import ViewNotice from '../ViewNotice.vue';
import { reframed, valueAt } from './curves.ts';
import MeshStrip from './MeshStrip.vue';

defineProps<{ mesh: Mesh; caption?: string }>();
const [view, curves, preview] = [useView(), useCurves(), usePreview()];
const stage = useTemplateRef('stage');
const { width } = useElementSize(stage);
/** The x that is read. */
const probe = ref<number>();
const keySteps = 50;

const strip = computed((): Graph => ({
  ...curves.axis,
  bare: true,
  ...(curves.graphs.length === 0 && { leftPixels: 24 }),
}));
const stripped = computed(
  () =>
    curves.graphs.length === 0 ||
    view.layers.edges ||
    view.layers.names ||
    (view.layers.sample && view.subject?.sample),
);
const layout = computed(() => layOut(strip.value, width.value, 1));
const length = computed(() => curves.sight[1] - curves.sight[0]);
/** A round length of at most a pixel. */
const grain = computed(() => roundStep(length.value / layout.value.box.width));
const readings = computed(() =>
  curves.lines.map((lines) => valueAt(lines[lines.length - 1], probe.value ?? NaN)),
);

function read(x: number): void {
  probe.value = Math.min(
    Math.max(grain.value * Math.round(x / grain.value), curves.sight[0]),
    curves.sight[1],
  );
}

const reframe = (how: Parameters<typeof reframed>[2]): unknown =>
  (curves.sight = reframed(curves.sight, curves.whole, how));
const xOf = ({ clientX }: MouseEvent): number =>
  layout.value.fromPixel(clientX - (stage.value?.getBoundingClientRect().left ?? 0));

function onMove(event: PointerEvent): void {
  if (event.buttons) reframe({ shift: (-event.movementX * length.value) / layout.value.box.width });
  read(xOf(event));
}

function onWheel(event: WheelEvent): void {
  const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 40);
  read(xOf(event));
  reframe({ factor: Math.exp(pixels / 500), about: probe.value });
}

/** At the edge of the view it pans. */
function step(way: number): void {
  const [low, high] = curves.sight;
  const x = probe.value === undefined ? (low + high) / 2 : probe.value + (way * length.value) / keySteps;
  reframe({ shift: Math.min(x - low, 0) + Math.max(x - high, 0) });
  read(x);
}

const zoom = (factor: number): unknown =>
  reframe({ factor, about: probe.value ?? curves.sight[0] + length.value / 2 });
const fit = (): unknown => (curves.sight = curves.whole);
const keys = new Map<string, () => unknown>([
  ['arrowleft', (): void => step(-1)],
  ['arrowright', (): void => step(1)],
  ['+', (): unknown => zoom(0.8)],
  ['=', (): unknown => zoom(0.8)],
  ['-', (): unknown => zoom(1.25)],
  ['f', fit],
]);

function onKey(event: KeyboardEvent): void {
  const act = keys.get(event.key.toLowerCase());
  if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  act();
}
</script>

<template>
  <div class="interval">
    <ViewNotice class="notice" data-screen-only />
    <div
      ref="stage"
      class="stage"
      :class="{ stale: preview.active && !preview.current }"
      tabindex="0"
      role="application"
      aria-label="View of the design. Arrow keys move the reading; plus and minus zoom; F fits."
      @pointerdown="stage?.setPointerCapture($event.pointerId)"
      @pointermove="onMove"
      @pointerleave="probe = undefined"
      @blur="probe = undefined"
      @wheel.prevent="onWheel"
      @keydown="onKey"
    >
      <GraphPlot
        v-for="(graph, position) in curves.graphs"
        :key="graph.yTitle"
        class="field"
        :graph="graph"
        :cursor="probe === undefined ? undefined : { at: [probe, readings[position]], rule: true }"
      />
      <GraphPlot v-if="stripped" v-slot="{ layout: own }" class="strip" :graph="strip" aria-label="Mesh">
        <MeshStrip :mesh="mesh" :layout="own" />
      </GraphPlot>
    </div>
    <div class="foot">
      <strong v-if="caption">{{ caption }}</strong>
      <p role="group" aria-label="Probe" aria-live="polite" class="grow truncated" data-screen-only>
        <template v-if="probe !== undefined">
          <span class="muted">x</span> {{ formatTick(probe, grain) }}
          <template v-for="(title, position) in curves.titles" :key="title">
            {{ ' ' }}<span class="muted name">{{ title }}</span> {{ formatNumber(readings[position], 5) }}
          </template>
        </template>
      </p>
      <GraphKeys v-if="curves.lines.some((lines) => lines.length > 1)" :graphs="curves.graphs" />
      <span class="muted" data-screen-only>{{ formatCount(mesh.elementRegion.length, 'element') }}</span>
      <IconButton :icon="Maximize" label="Fit everything" data-screen-only @click="fit" />
    </div>
  </div>
</template>

<style scoped>
.interval,
.stage {
  display: flex;
  flex-direction: column;
  min-height: 0;
}
.interval > .notice {
  position: static;
  margin: 8px 8px 0;
}
.stage {
  flex: 1;
  justify-content: safe center;
  padding-top: 8px;
  overflow: hidden auto;
  cursor: crosshair;
  touch-action: none;
  user-select: none;
}
.stale {
  opacity: 0.45;
}
.field {
  flex: 1 0 72px;
}
.strip {
  flex: 0 0 74px;
}
.foot {
  display: flex;
  flex: none;
  align-items: center;
  gap: 12px;
  height: 28px;
  padding: 0 8px 0 14px;
  font-size: 11px;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
strong {
  font-weight: 500;
}
.name {
  margin-left: 8px;
}
.foot .keys {
  flex: 0 1 auto;
}
</style>
