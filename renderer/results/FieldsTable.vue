<script setup lang="ts">
/** The design fields of the design on show. Their coefficients are too many to list. */
import { computed } from 'vue';
import { useCurves } from '../state/curves.ts';
import { usePreview } from '../state/preview.ts';
import { useResults } from '../state/results.ts';
import { useView } from '../state/view.ts';
import { formatResult } from '../text/numbers.ts';
import { extentOf } from '../viewport/colour-scale.ts';
import { titleOf } from '../viewport/scalars.ts';

const { names } = defineProps<{ names: string[] }>();
const [results, view, preview, curves] = [useResults(), useView(), usePreview(), useCurves()];

const rows = computed(() =>
  (results.shown?.design.fields ?? [])
    .filter(({ name }) => names.includes(name.slice(name.lastIndexOf('.') + 1)))
    .map((field) => ({ title: titleOf({ ...field, verbatim: true }), ...extentOf(field.values, false) })),
);

function show(title: string): void {
  preview.preferred = false;
  view.field = title;
  if (view.interval && !curves.titles.includes(title)) curves.toggle(title);
}
</script>

<template>
  <table class="figures" aria-label="Design fields">
    <thead>
      <tr>
        <th v-for="title in ['Name', 'Least', 'Greatest']" :key="title" scope="col">{{ title }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ title, least = NaN, most = NaN } in rows" :key="title">
        <th scope="row">
          <button type="button" class="quiet" :title="`Show ${title} in the view`" @click="show(title)">
            {{ title }}
          </button>
        </th>
        <td>{{ formatResult(least, 5) }}</td>
        <td>{{ formatResult(most, 5) }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
button {
  min-width: 24px;
  height: 18px;
  justify-content: start;
  padding: 0;
  color: var(--accent);
}
</style>
