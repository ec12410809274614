<script setup lang="ts">
import { MousePointerClick } from '@lucide/vue';
import { computed } from 'vue';
import type { Mesh } from '../../../solver/mesh/mesh.ts';
import IconButton from '../../controls/IconButton.vue';
import { facedBoundaries } from '../../forms/names.ts';
import { usePlotting } from '../../state/plotting.ts';
import { useView } from '../../state/view.ts';
import { formatNumber } from '../../text/numbers.ts';
import { centreOf, minus, sizeOf, type Bounds } from '../bounds.ts';
import type { Path } from '../model/plots.ts';
import NumberInput from '../NumberInput.vue';
import DisplayRow from './DisplayRow.vue';
import DisplaySection from './DisplaySection.vue';

const { mesh, bounds } = defineProps<{ mesh: Mesh; bounds: Bounds }>();
const [view, plotting] = [useView(), usePlotting()];
const boundaries = computed(() => facedBoundaries(mesh));
const line = computed(() => (plotting.path && 'from' in plotting.path ? plotting.path : undefined));
const ends = { from: 'From', to: 'To' };

/** Lengthwise through the middle. */
function firstLine(): Path {
  const [axis, centre] = [minus(bounds.high, bounds.low).indexOf(sizeOf(bounds)), centreOf(bounds)];
  return { from: centre.with(axis, bounds.low[axis]), to: centre.with(axis, bounds.high[axis]) };
}

/** A boundary by its name, true for a line, and false for nothing. */
const along = computed({
  get: () =>
    plotting.path && 'boundary' in plotting.path ? plotting.path.boundary : line.value !== undefined,
  set: (chosen) =>
    plotting.plot(typeof chosen === 'string' ? { boundary: chosen } : chosen ? firstLine() : null),
});
const start = computed(() =>
  view.drawn.own?.plot?.[0]?.point.map((at) =>
    formatNumber(Math.abs(at) < 1e-6 * sizeOf(bounds) ? 0 : at, 4),
  ),
);
</script>

<template>
  <DisplaySection title="Profile">
    <DisplayRow title="Along">
      <select v-model="along" aria-label="Plot along">
        <option :value="false">Nothing</option>
        <option :value="true">A line</option>
        <optgroup v-if="boundaries.length > 0" label="Boundaries">
          <option v-for="name in boundaries" :key="name" :value="name">{{ name }}</option>
        </optgroup>
      </select>
      <IconButton
        :icon="MousePointerClick"
        label="Click the ends of a line"
        :aria-pressed="plotting.clicks"
        @click="plotting.clicks ? plotting.stopClicks() : (plotting.clicks = true)"
      />
    </DisplayRow>
    <p v-if="plotting.clicks" class="help" role="status">
      Click the {{ plotting.first ? 'end' : 'start' }} of the line in the view.
    </p>
    <template v-if="line">
      <DisplayRow v-for="(title, end) in ends" :key="end" :title="title">
        <NumberInput
          v-for="(at, axis) in line[end]"
          :key="axis"
          :aria-label="`${title} ${'xyz'[axis]}`"
          :value="at"
          :digits="4"
          @commit="plotting.plot({ ...line, [end]: line[end].with(axis, $event) })"
        />
      </DisplayRow>
    </template>
    <p v-else-if="plotting.path && start" class="help">
      {{ view.solid ? 'Where the plane of the cut meets it, from' : 'From' }} ({{ start.join(', ') }}).
    </p>
    <DisplayRow v-if="plotting.path" title="Against">
      <select v-model="plotting.against" aria-label="Profile against">
        <option :value="null">Distance</option>
        <option v-for="axis in mesh.dimension" :key="axis" :value="axis - 1">{{ 'xyz'[axis - 1] }}</option>
      </select>
    </DisplayRow>
  </DisplaySection>
</template>
