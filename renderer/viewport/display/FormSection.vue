<script setup lang="ts">
import { computed, ref } from 'vue';
import { useDisplay } from '../../state/display.ts';
import { useView } from '../../state/view.ts';
import { sizeOf, type Bounds } from '../bounds.ts';
import NumberInput from '../NumberInput.vue';
import DisplayRow from './DisplayRow.vue';
import DisplaySection from './DisplaySection.vue';

/** `bounds` are those of the mesh, and `extent` is the one in the picture. */
const { bounds } = defineProps<{ bounds: Bounds; extent?: number }>();
const [view, display] = [useView(), useDisplay()];
const forms = {
  extruded: { title: 'Extruded', extent: 'Depth' },
  revolved: { title: 'Revolved', extent: 'Degrees' },
  raised: { title: 'Raised by the field', extent: 'Height' },
};
const problem = ref('');
/** A mirror across y would only double a revolved body. */
const axes = computed(() => [...'xyz'].slice(0, view.solid ? 3 : display.form === 'revolved' ? 1 : 2));

function extend(value: number): void {
  if (!display.form) return;
  const most = display.form === 'revolved' ? 360 : 1000 * sizeOf(bounds);
  const fits = value > 0 && value <= most;
  problem.value = fits
    ? ''
    : `${forms[display.form].extent} must be more than 0, and at most ${Number(most.toPrecision(3))}.`;
  if (fits) display.extents = { ...display.extents, [display.form]: value };
}

/** At zero if the mesh ends there or turns about it, and otherwise at the mesh's low side. */
function firstPlace(axis: number): number {
  const geometry = view.subject?.case.geometry;
  const turns = axis === 1 && geometry && 'axisymmetric' in geometry && geometry.axisymmetric;
  const ends = [bounds.low, bounds.high].some((end) => Math.abs(end[axis]) < 1e-9 * sizeOf(bounds));
  return turns || ends ? 0 : bounds.low[axis];
}

function mirror(axis: number, at: number | null): void {
  display.mirrors = display.mirrors.with(axis, at);
}
</script>

<template>
  <DisplaySection title="Form">
    <template v-if="!view.solid">
      <DisplayRow title="Drawn">
        <select v-model="display.form" aria-label="Drawn as" @change="problem = ''">
          <option :value="null">Flat</option>
          <option v-for="({ title }, kind) in forms" :key="kind" :value="kind">{{ title }}</option>
        </select>
      </DisplayRow>
      <DisplayRow v-if="display.form" :title="forms[display.form].extent">
        <NumberInput :aria-label="forms[display.form].extent" :value="extent" @commit="extend" />
      </DisplayRow>
      <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
    </template>
    <DisplayRow
      v-for="(name, axis) in axes"
      :key="name"
      :title="`Mirror in ${name}`"
      :model-value="display.mirrors[axis] !== null"
      @update:model-value="mirror(axis, $event ? firstPlace(axis) : null)"
    >
      <span class="muted" aria-hidden="true">at {{ name }} =</span>
      <NumberInput
        :aria-label="`Place of the mirror in ${name}`"
        :value="display.mirrors[axis] ?? undefined"
        @commit="mirror(axis, $event)"
      />
    </DisplayRow>
  </DisplaySection>
</template>
