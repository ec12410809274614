<script setup lang="ts">
/** The output that an objective or a constraint is about. Choosing a common one adds it to the case. */
import { computed } from 'vue';
import { useDraft } from '../state/draft.ts';
import { usePreview } from '../state/preview.ts';
import { goalNames, providing } from './common-outputs.ts';
import { fingerprint } from './values.ts';

/** `place` puts the chosen name in a case. */
const {
  name,
  place,
  further = [],
} = defineProps<{
  name: string | undefined;
  absent: string;
  /** Formulas to offer after the outputs. */
  further?: string[];
  place: (value: unknown, name: string) => unknown;
}>();
const [draft, preview] = [useDraft(), usePreview()];
const names = computed(() => [...goalNames(preview.scene), ...further]);
const chosen = computed(() => names.value.find((each) => each === name) ?? '');

/** The outputs that the arrow keys only pass over are not kept. */
let last: { before: unknown; after: string } | undefined;

function choose(event: Event): void {
  const next = (event.target as HTMLSelectElement).value;
  const before = last?.after === fingerprint(draft.value) ? last.before : draft.value;
  draft.edit(place(providing({ ...preview.scene, value: before }, next), next));
  last = { before, after: fingerprint(draft.value) };
}
</script>

<template>
  <select
    :value="chosen"
    aria-description="One that the case lacks is added to its outputs, under Physics."
    @change="choose"
  >
    <option v-if="!chosen" value="" disabled>{{ absent }}</option>
    <option v-for="each in names" :key="each" :value="each">{{ each }}</option>
  </select>
</template>
