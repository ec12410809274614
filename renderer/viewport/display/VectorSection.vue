<script setup lang="ts">
import { computed } from 'vue';
import { useDisplay } from '../../state/display.ts';
import { useView } from '../../state/view.ts';
import { titleOf } from '../scalars.ts';
import DisplayRow from './DisplayRow.vue';
import DisplaySection from './DisplaySection.vue';

const [view, display] = [useView(), useDisplay()];
const vector = computed({ get: () => view.vector?.name ?? '', set: (name) => (display.vector = name) });
const titles = { streamlines: 'Streamlines', arrows: 'Arrows' };
</script>

<template>
  <DisplaySection title="Vectors">
    <DisplayRow v-for="(title, kind) in titles" :key="kind" v-model="display[kind]" :title="title">
      <input
        type="range"
        :aria-label="`Density of the ${kind}`"
        title="Fewer or more"
        min="-1.5"
        max="1.5"
        step="0.25"
        :value="display.crowding[kind]"
        @input="
          display.crowding = {
            ...display.crowding,
            [kind]: ($event.target as HTMLInputElement).valueAsNumber,
          }
        "
      />
    </DisplayRow>
    <DisplayRow v-if="display.streamlines || display.arrows" title="Of">
      <select v-model="vector" aria-label="Vectors of">
        <option v-for="field in view.vectors" :key="field.name" :value="field.name">
          {{ titleOf(field) }}
        </option>
      </select>
    </DisplayRow>
  </DisplaySection>
</template>
