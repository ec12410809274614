<script setup lang="ts">
import { Columns2, ImageDown } from '@lucide/vue';
import { computed } from 'vue';
import IconButton from '../controls/IconButton.vue';
import BoundaryPicker from '../sketch/BoundaryPicker.vue';
import { useComparison } from '../state/comparison.ts';
import { useCurves } from '../state/curves.ts';
import { useMessages } from '../state/messages.ts';
import { usePicture } from '../state/picture.ts';
import { usePreview } from '../state/preview.ts';
import { useResults } from '../state/results.ts';
import { useView } from '../state/view.ts';

const [view, preview, results] = [useView(), usePreview(), useResults()];
const [comparison, curves, picture, messages] = [useComparison(), useCurves(), usePicture(), useMessages()];

const toggles = computed(
  () =>
    [
      { layer: 'edges', title: 'Edges', help: 'The edges of the elements', offered: true },
      { layer: 'names', title: 'Names', help: 'The names of the boundaries and regions', offered: true },
      {
        layer: 'start',
        title: 'Start',
        help: view.interval ? 'The fields of the starting design' : 'The starting shape',
        offered: !preview.active && (view.interval ? results.shown?.start : results.record) !== undefined,
      },
      {
        layer: 'sample',
        title: 'Sampled',
        help: 'The elements that the reduced model visited for this step. There are none to show where it visited them all.',
        offered: view.subject?.sample !== undefined,
      },
    ] as const,
);
</script>

<template>
  <div class="bar tools" role="toolbar" aria-label="View">
    <div class="modes">
      <button type="button" :aria-pressed="preview.active" @click="preview.preferred = true">Mesh</button>
      <button
        type="button"
        :aria-pressed="!preview.active"
        :disabled="results.empty"
        @click="preview.preferred = false"
      >
        Result
      </button>
    </div>
    <div v-if="view.interval" class="fields" role="group" aria-label="Fields">
      <button
        v-for="{ title } in view.scalars"
        :key="title"
        type="button"
        class="quiet"
        :title="`Plot ${title}`"
        :aria-pressed="curves.titles.includes(title)"
        @click="curves.toggle(title)"
      >
        {{ title }}
      </button>
    </div>
    <select
      v-else-if="view.scalar"
      aria-label="Field"
      :value="view.scalar.title"
      @change="view.field = ($event.target as HTMLSelectElement).value"
    >
      <option v-for="{ title } in view.scalars" :key="title">{{ title }}</option>
    </select>
    <BoundaryPicker v-if="preview.active && !view.interval" />
    <span class="grow" />
    <button
      v-for="{ layer, title, help, offered } in toggles"
      :key="layer"
      type="button"
      class="quiet"
      :title="help"
      :disabled="!offered"
      :aria-pressed="view.layers[layer]"
      @click="view.layers = { ...view.layers, [layer]: !view.layers[layer] }"
    >
      <span v-if="layer === 'start' || layer === 'sample'" class="key" :class="layer" />{{ title }}
    </button>
    <IconButton
      v-if="!preview.active"
      :icon="Columns2"
      :label="view.interval ? 'Compare with another design' : 'Side by side'"
      :aria-pressed="comparison.on"
      @click="comparison.on = !comparison.on"
    />
    <IconButton
      :icon="ImageDown"
      label="Export the view"
      :disabled="!picture.ready"
      @click="messages.attempt(picture.exportPicture)"
    />
  </div>
</template>

<style scoped>
.tools {
  flex-wrap: wrap;
  gap: 2px;
  padding-block: 5px 6px;
  border-bottom: 1px solid var(--border);
}
button:not(.icon) {
  height: 24px;
  padding: 0 6px;
  gap: 4px;
}
.tools select {
  min-width: 0;
  max-width: max-content;
  flex: 100 1 120px;
}
.fields {
  display: flex;
  flex-wrap: wrap;
  gap: 2px;
}
.fields button {
  min-width: 24px;
}
.modes {
  display: flex;
  margin-right: 4px;
}
.modes > :first-child {
  border-radius: 4px 0 0 4px;
}
.modes > :last-child {
  border-left: 0;
  border-radius: 0 4px 4px 0;
}
.start {
  width: 10px;
  height: 2px;
  background: var(--start-shape);
}
.sample {
  width: 9px;
  height: 8px;
  background: var(--sample);
  clip-path: polygon(0 100%, 50% 0, 100% 100%);
}
</style>
