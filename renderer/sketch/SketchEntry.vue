<script setup lang="ts">
import { computed, ref, useId, useTemplateRef } from 'vue';
import { InputError } from '../../solver/errors.ts';
import { distance, minus } from '../../solver/geometry/point.ts';
import TextInput from '../forms/TextInput.vue';
import { readNumber, valueAt } from '../forms/values.ts';
import { useDraft } from '../state/draft.ts';
import { formatNumber } from '../text/numbers.ts';
import { useEditor } from './editor.ts';
import { radiusOf } from './figures.ts';
import { backOut } from './keys.ts';
import { tools } from './tools.ts';

const emit = defineEmits<{ done: [] }>();
const [draft, editor] = [useDraft(), useEditor()];
const [typed, input, promptId] = [ref(''), useTemplateRef('input'), useId()];
const unit = computed(() => String(valueAt(draft.value, ['unit']) || 'm'));

const prompt = computed(() => {
  const { prompts, title } = tools[editor.tool];
  if (editor.handles.length > 0) return 'Drag the selection, or type where it goes. Enter names its boundary';
  if (editor.tool === 'select' && editor.figures.length === 0)
    return 'Choose a tool above to draw the outline';
  return `${title}: ${prompts[Math.min(editor.pending.length, prompts.length - 1)]}`;
});

/** The numbers of the selection: where its first point is, and its radius. */
const fields = computed(() => {
  const { anchor, round, tool } = editor;
  if (!anchor || tool !== 'select') return [];
  const place = (['x', 'y'] as const).map((label, axis) => ({
    label,
    value: anchor[axis],
    set: (value: number) => editor.move(minus(axis === 0 ? [value, anchor[1]] : [anchor[0], value], anchor)),
  }));
  const radius = round === undefined ? undefined : radiusOf(editor.figures[round]);
  return radius ? [...place, { label: 'r', value: radius, set: editor.setRadius }] : place;
});

const readout = computed(() => {
  const [point, last] = [editor.cursor?.point, editor.pending.at(-1)];
  if (!point) return '';
  const place = point.map((value) => formatNumber(value, 7)).join(', ');
  if (!last) return place;
  const [x, y] = minus(point, last);
  return `${place} · ${formatNumber(distance(point, last), 4)} < ${formatNumber((Math.atan2(y, x) * 180) / Math.PI, 4)}°`;
});

function commit(text: string, set: (value: number) => void): void {
  editor.attempt(() => {
    const value = readNumber(text.trim());
    if (value === undefined) throw new InputError('Type a number.');
    set(value);
  });
}

function enter(): void {
  if (editor.attempt(() => editor.type(typed.value))) typed.value = '';
  else input.value?.select();
}

/** With nothing typed, these take back a point of the shape being drawn. */
function takeBack(event: KeyboardEvent): void {
  if (typed.value !== '' || editor.pending.length === 0 || event.repeat) return;
  event.stopPropagation();
  event.preventDefault();
  editor.takeBack();
}

function escape(): void {
  if (typed.value === '') editor.attempt(backOut);
  [typed.value, editor.complaint] = ['', ''];
  emit('done');
}

defineExpose({ focus: () => input.value?.focus() });
</script>

<template>
  <div class="entry">
    <div class="bar">
      <input
        ref="input"
        v-model="typed"
        type="text"
        class="typed"
        aria-label="Coordinates"
        placeholder="x, y   @dx, dy   length < angle"
        autocomplete="off"
        spellcheck="false"
        :aria-describedby="promptId"
        :aria-invalid="editor.complaint !== '' && typed !== ''"
        @keydown.enter.exact="enter"
        @keydown.escape="escape"
        @keydown.delete="takeBack"
        @keydown.z.ctrl.exact="takeBack"
        @keydown.z.meta.exact="takeBack"
      />
      <label v-for="{ label, value, set } in fields" :key="label">
        <span class="muted">{{ label }}</span>
        <TextInput
          :text="formatNumber(value, 10)"
          :aria-label="`${label === 'r' ? 'Radius' : label} of the selection`"
          @commit="commit($event, set)"
        />
      </label>
      <span class="grow truncated muted readout">{{ fields.length > 0 ? '' : readout }}</span>
      <span class="muted truncated unit" title="The unit of lengths">{{ unit }}</span>
    </div>
    <p :id="promptId" aria-live="polite" :class="editor.complaint ? 'problem' : 'help'">
      {{ editor.complaint || prompt }}
    </p>
  </div>
</template>

<style scoped>
.entry {
  padding: 4px 0;
  border-top: 1px solid var(--border);
}
.bar {
  gap: 8px;
}
input.typed {
  flex: 0 1 200px;
}
label {
  display: flex;
  flex: 0 1 96px;
  align-items: center;
  gap: 4px;
}
.readout {
  font-variant-numeric: tabular-nums;
  text-align: right;
}
.unit {
  flex: none;
  max-width: 60px;
}
p {
  padding: 3px 8px 0;
}
</style>
