<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed } from 'vue';
import IconButton from '../../controls/IconButton.vue';
import { useDisplay } from '../../state/display.ts';
import { useView } from '../../state/view.ts';
import { roundStep } from '../../text/numbers.ts';
import type { Slices } from '../model/interior.ts';
import NumberInput from '../NumberInput.vue';
import DisplayRow from './DisplayRow.vue';
import DisplaySection from './DisplaySection.vue';

const [view, display] = [useView(), useDisplay()];
const most = { slices: 20, levels: 8 };
const across = { 0: 'Across x', 1: 'Across y', 2: 'Across z', '0,1,2': 'Across all' };

function slice(changes: Partial<Slices>): void {
  display.slices = { ...display.slices, ...changes };
}
const axes = computed({
  get: () => display.slices.axes.join(),
  set: (chosen) => slice({ axes: chosen.split(',').map(Number), ...(chosen.length > 1 && { count: 1 }) }),
});

const range = computed(() => view.drawn.own?.levels ?? { values: [], low: 0, high: 1 });
const levels = computed({
  get: () => display.isoLevels[view.isoScalar?.title ?? ''] ?? range.value.values,
  set: (values) => (display.isoLevels = { ...display.isoLevels, [view.isoScalar?.title ?? '']: values }),
});
/** The sliders stop at round values. */
const step = computed(() => roundStep((range.value.high - range.value.low) / 100 || 1));

/** In the middle of the widest gap. */
function addLevel(): void {
  const ends = [range.value.low, ...levels.value, range.value.high].sort((a, b) => a - b);
  const gaps = ends.slice(1).map((end, at) => end - ends[at]);
  const widest = gaps.indexOf(Math.max(...gaps));
  levels.value = [...levels.value, step.value * Math.round((ends[widest] + gaps[widest] / 2) / step.value)];
}
const numberIn = ({ target }: Event): number => (target as HTMLInputElement).valueAsNumber;
</script>

<template>
  <DisplaySection title="Inside">
    <DisplayRow v-model="display.sliced" title="Slices">
      <NumberInput
        aria-label="Number of slices"
        style="flex: 0 0 36px"
        :value="display.slices.count"
        @commit="slice({ count: Math.min(Math.max(Math.round($event), 1), most.slices) })"
      />
      <select v-model="axes" aria-label="Direction of the slices">
        <option v-for="(title, key) in across" :key="key" :value="key">{{ title }}</option>
      </select>
    </DisplayRow>
    <DisplayRow v-if="display.sliced" title="Shift">
      <input
        type="range"
        aria-label="Shift the slices"
        min="0"
        max="1"
        step="0.01"
        :value="display.slices.offset"
        @input="slice({ offset: numberIn($event) })"
      />
    </DisplayRow>
    <DisplayRow v-model="display.isosurfaces" title="Isosurfaces">
      <select v-model="display.isoScalar" aria-label="Isosurfaces of">
        <option value="">The field on show</option>
        <option v-for="{ title } in view.scalars.filter(({ field }) => !field.wallsOnly)" :key="title">
          {{ title }}
        </option>
      </select>
      <IconButton
        :icon="Plus"
        label="Add an isosurface"
        :disabled="levels.length >= most.levels"
        @click="addLevel"
      />
    </DisplayRow>
    <DisplayRow v-for="(level, at) in display.isosurfaces ? levels : []" :key="at" :title="`Value ${at + 1}`">
      <input
        type="range"
        :aria-label="`Slide isosurface ${at + 1}`"
        :min="Math.ceil(range.low / step)"
        :max="Math.floor(range.high / step)"
        :value="Math.round(level / step)"
        @input="levels = levels.with(at, step * numberIn($event))"
      />
      <NumberInput
        :aria-label="`Value of isosurface ${at + 1}`"
        :value="level"
        @commit="levels = levels.with(at, $event)"
      />
      <IconButton
        :icon="X"
        :label="`Remove isosurface ${at + 1}`"
        :disabled="levels.length === 1"
        @click="levels = levels.toSpliced(at, 1)"
      />
    </DisplayRow>
    <DisplayRow
      v-if="view.filled"
      v-model="display.seeThrough"
      title="See through the body"
      help="Draw only its far side. Otherwise it is opaque, and can be cut."
    />
  </DisplaySection>
</template>
