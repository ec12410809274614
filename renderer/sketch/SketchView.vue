<script setup lang="ts">
import { useResizeObserver } from '@vueuse/core';
import { computed, onBeforeUnmount, shallowRef, useTemplateRef, watch } from 'vue';
import type { Span } from '../../solver/geometry/piece.ts';
import { plus } from '../../solver/geometry/point.ts';
import { useDraft } from '../state/draft.ts';
import { useProject } from '../state/project.ts';
import { useSketch } from '../state/sketch.ts';
import { formatCount } from '../text/numbers.ts';
import BoundaryMenu from './BoundaryMenu.vue';
import BoundaryPopover from './BoundaryPopover.vue';
import { useEditor } from './editor.ts';
import { shapeOf } from './figures.ts';
import { useFrame } from './frame.ts';
import { useGestures } from './gestures.ts';
import { actionFor } from './keys.ts';
import { curveLabels } from './labels.ts';
import { curveParts } from './parts.ts';
import SketchEntry from './SketchEntry.vue';
import SketchGrid from './SketchGrid.vue';
import SketchLabels from './SketchLabels.vue';
import SketchRulers from './SketchRulers.vue';
import SketchShapes from './SketchShapes.vue';
import SketchTools from './SketchTools.vue';

const [project, draft, sketch, editor, frame] = [
  useProject(),
  useDraft(),
  useSketch(),
  useEditor(),
  useFrame(),
];
const [sheet, canvas, entry] = [useTemplateRef('sheet'), useTemplateRef('canvas'), useTemplateRef('entry')];
const { box, hovered, cancel, listeners } = useGestures();
/** What the pop-over is about. */
const marked = shallowRef<readonly Span[]>([]);
const focus = (): void => canvas.value?.focus();

const verdict = computed(() => {
  const { faults, areas } = editor.survey;
  const counts = [...Map.groupBy(faults, ({ kind }) => kind)].map(([kind, { length }]) =>
    formatCount(length, kind),
  );
  const filled = editor.filled.filter(Boolean).length;
  if (counts.length > 0 || areas.length === 0) return { text: counts.join(', '), bad: true };
  const holes = areas.length > filled ? `, ${formatCount(areas.length - filled, 'hole')}` : '';
  return { text: `${formatCount(filled, 'filled area')}${holes}`, bad: filled === 0 };
});
const labels = computed(() => curveLabels(sketch.figures, (point) => point));
const popover = computed(() => {
  const { left = 0, top = 0 } = (editor.naming && sheet.value?.getBoundingClientRect()) ?? {};
  const parts = editor.naming && curveParts(draft.value, sketch.figures, editor.naming.point);
  return editor.naming && parts?.length
    ? { parts, client: plus([left, top], frame.toScreen(editor.naming.point)) }
    : undefined;
});

function openBoundary(name: string): void {
  const label = labels.value.find(({ text }) => text === name);
  if (!label) return;
  editor.choose('select');
  frame.reveal([label.point]);
  editor.naming = { point: label.point, whole: true, focus: true };
}

function onKey(event: KeyboardEvent): void {
  if (/^[\d.@(+-]$/.test(event.key) && !event.metaKey && event.ctrlKey === event.altKey)
    return entry.value?.focus();
  const action = actionFor(event);
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  if (!cancel()) editor.attempt(action);
}

function reset(): void {
  editor.pending = [];
  editor.choose('select');
}

useResizeObserver(sheet, ([{ contentRect }]) => frame.resize([contentRect.width, contentRect.height]));
watch(
  () => `${project.generation} ${project.entry?.id}`,
  () => (reset(), frame.fit()),
  { immediate: true },
);
// Curves that come from elsewhere, such as the forms, may all be out of sight.
watch(
  () => sketch.figures,
  (figures) => {
    cancel();
    const spans = figures.flatMap((figure) => shapeOf(figure).spans);
    if (spans.length > 0 && !spans.some(frame.meets)) frame.fit();
  },
);
onBeforeUnmount(() => (cancel(), reset()));
</script>

<template>
  <section aria-label="Sketcher">
    <SketchTools @done="focus">
      <BoundaryMenu :names="[...new Set(labels.map(({ text }) => text))]" @choose="openBoundary" />
    </SketchTools>
    <div ref="sheet" class="sheet">
      <svg
        ref="canvas"
        role="application"
        aria-label="Sketch"
        tabindex="0"
        :class="{ aiming: editor.tool !== 'select', over: hovered.curves.length + hovered.points.length > 0 }"
        v-on="listeners"
        @keydown="onKey"
      >
        <SketchGrid />
        <SketchShapes :hovered="hovered" :box="box" :marked="popover ? marked : []" />
        <SketchRulers />
      </svg>
      <SketchLabels @done="focus" />
      <p v-show="verdict.text" role="status" aria-label="Outline" :class="verdict.bad ? 'problem' : 'help'">
        {{ verdict.text }}
      </p>
    </div>
    <SketchEntry ref="entry" @done="focus" />
    <BoundaryPopover
      v-if="popover && editor.naming"
      :key="`${editor.naming.point} ${editor.naming.focus}`"
      v-bind="popover"
      :whole="editor.naming.whole"
      :focus="editor.naming.focus"
      :home="canvas"
      @mark="marked = $event.spans ?? []"
      @close="editor.naming = undefined"
    />
  </section>
</template>

<style scoped>
section {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
}
.sheet {
  position: relative;
  overflow: hidden;
  background: var(--canvas);
  user-select: none;
}
.sheet > svg {
  position: absolute;
  width: 100%;
  height: 100%;
  outline-width: 1px;
  font-size: 11px;
  touch-action: none;
}
.sheet > svg:not(:focus-visible) {
  outline: none;
}
.aiming {
  cursor: crosshair;
}
.over {
  cursor: move;
}
p {
  position: absolute;
  right: 6px;
  bottom: 6px;
  padding: 2px 6px;
  border-radius: 4px;
  background: var(--panel);
  pointer-events: none;
}
</style>
