<script setup lang="ts">
import { computed, ref } from 'vue';
import { clamp, type Point } from '../../solver/geometry/point.ts';
import TextInput from '../forms/TextInput.vue';
import { useEditor } from './editor.ts';
import { RULER, useFrame } from './frame.ts';
import { apart, curveLabels, halfSize, type Label } from './labels.ts';

const emit = defineEmits<{ done: [] }>();
const [editor, frame] = [useEditor(), useFrame()];
/** The area whose region is being named. */
const editing = ref<number>();

const labels = computed(() => {
  const areas = editor.survey.areas.flatMap(({ inside }, area) => {
    const text = editor.filled[area]?.name;
    return text ? [{ text, area, point: inside, place: frame.toScreen(inside) }] : [];
  });
  const curves = curveLabels(editor.figures, frame.toScreen).map((label) => ({ ...label, area: undefined }));
  return apart([...curves, ...areas].filter(({ point }) => frame.shows(point)));
});

function styleOf({ text, place }: Label): Record<string, string> {
  const half = halfSize(text);
  const [left, top] = place.map((at, axis) => clamp(at, RULER + half[axis], frame.size[axis] - half[axis]));
  return { left: `${left}px`, top: `${top}px` };
}

function open(area: number | undefined, point: Point): void {
  editor.choose('select');
  if (area === undefined) editor.naming = { point, whole: true, focus: true };
  else editing.value = area;
}

function rename(area: number, text: string): void {
  if (editing.value === area && text.trim()) editor.attempt(() => editor.nameArea(area, text.trim()));
}

function leave(): void {
  editing.value = undefined;
  emit('done');
}

const vTyping = { mounted: (box: HTMLElement): void => box.querySelector('input')?.select() };
</script>

<template>
  <div class="labels" :class="{ idle: editor.tool !== 'select' }">
    <template v-for="(label, i) in labels" :key="i">
      <span v-if="editing !== undefined && label.area === editing" v-typing :style="styleOf(label)">
        <TextInput
          :text="label.text"
          aria-label="Region name"
          @commit="rename(editing, $event)"
          @keyup.enter="leave"
          @keyup.escape="leave"
          @blur="editing = undefined"
        />
      </span>
      <button
        v-else
        type="button"
        :class="{ region: label.area !== undefined }"
        :style="styleOf(label)"
        :aria-label="`${label.area === undefined ? 'Boundary' : 'Region'} ${label.text}`"
        @click="open(label.area, label.point)"
        @keydown.enter.prevent
        @keyup.enter="open(label.area, label.point)"
      >
        <span class="truncated">{{ label.text }}</span>
      </button>
    </template>
  </div>
</template>

<style scoped>
.labels > * {
  position: absolute;
  max-width: 120px;
  translate: -50% -50%;
}
.idle > * {
  pointer-events: none;
}
button {
  height: 18px;
  padding: 0 4px;
  border-color: var(--rule);
  font-size: 11px;
  font-weight: 400;
}
.region {
  border-color: transparent;
  background: none;
  color: var(--text);
  font-style: italic;
}
.region span {
  padding-right: 2px;
}
</style>
