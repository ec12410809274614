<script setup lang="ts">
/** How the result on show is drawn. */
import { computed } from 'vue';
import { useMessages } from '../state/messages.ts';
import { usePicture } from '../state/picture.ts';
import { usePreview } from '../state/preview.ts';
import { useResults } from '../state/results.ts';
import { useView } from '../state/view.ts';
import ColourSection from './display/ColourSection.vue';
import CompareSection from './display/CompareSection.vue';
import DisplayRow from './display/DisplayRow.vue';
import DisplaySection from './display/DisplaySection.vue';
import FormSection from './display/FormSection.vue';
import InteriorSection from './display/InteriorSection.vue';
import PlotSection from './display/PlotSection.vue';
import SpanRow from './display/SpanRow.vue';
import VectorSection from './display/VectorSection.vue';

const [view, preview, results] = [useView(), usePreview(), useResults()];
const [picture, messages] = [usePicture(), useMessages()];
const drawn = computed(() => (preview.active ? undefined : view.drawn.own));
</script>

<template>
  <section aria-label="Display">
    <DisplaySection v-if="preview.active" title="Results">
      <p v-if="results.empty" class="muted">
        There is no result to show. Solve or optimize the case under Run.
      </p>
      <button v-else type="button" @click="preview.preferred = false">Show the result</button>
    </DisplaySection>
    <template v-else-if="view.interval">
      <DisplaySection v-if="results.series" title="Graphs"><SpanRow /></DisplaySection>
      <CompareSection />
    </template>
    <template v-else-if="drawn?.wish.mesh">
      <ColourSection v-if="view.colouring" v-bind="view.colouring" />
      <VectorSection v-if="view.vector" />
      <InteriorSection v-if="view.solid" />
      <FormSection :bounds="drawn.bounds" :extent="drawn.extent" />
      <PlotSection :mesh="drawn.wish.mesh" :bounds="drawn.bounds" />
      <CompareSection />
    </template>
    <DisplaySection title="Picture">
      <DisplayRow title="Size">
        <select v-model="picture.magnification" aria-label="Size of the picture">
          <option v-for="times in [1, 2, 3, 4]" :key="times" :value="times">{{ times }} × screen</option>
        </select>
        <button type="button" :disabled="!picture.ready" @click="messages.attempt(picture.exportPicture)">
          Export PNG
        </button>
      </DisplayRow>
    </DisplaySection>
  </section>
</template>
