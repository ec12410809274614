<script setup lang="ts">
/** The objective, chosen on the first line or typed on the second. */
import { computed, ref } from 'vue';
import { useDraft } from '../state/draft.ts';
import { usePreview } from '../state/preview.ts';
import { statisticsOf } from './common-outputs.ts';
import type { GroupField } from './fields.ts';
import FormSection from './FormSection.vue';
import InlineControl from './InlineControl.vue';
import OutputSelect from './OutputSelect.vue';
import ProblemNotes from './ProblemNotes.vue';
import { caseField, memberOf } from './sections.ts';
import { valueAt, withKey, withMember } from './values.ts';
import { memberTitle } from './wording.ts';

const { field } = defineProps<{ field: GroupField }>();
const [draft, preview] = [useDraft(), usePreview()];

const senses = ['minimize', 'maximize'].map((key) => memberOf(field, key));
/** Until there is an objective to hold it. */
const wished = ref(senses[0].key);
const sense = computed(
  () => senses.find(({ key }) => valueAt(draft.value, ['design', key])) ?? memberOf(field, wished.value),
);
const path = computed(() => ['design', sense.value.key]);
const text = computed(() => valueAt(draft.value, path.value) as string | undefined);

function place(value: unknown, objective: unknown, own = sense.value): unknown {
  const others = senses.reduce(
    (design, { key }) => withKey(design, key, undefined),
    valueAt(value, ['design']),
  );
  return withMember(value, memberOf(caseField, 'design'), withMember(others, own, objective));
}

function turn(event: Event): void {
  wished.value = (event.target as HTMLSelectElement).value;
  if (text.value) draft.edit(place(draft.value, text.value, memberOf(field, wished.value)));
}
</script>

<template>
  <FormSection title="Objective">
    <div class="parts">
      <select
        :value="sense.key"
        aria-label="Goal"
        aria-description="Whether less or more is better."
        @change="turn"
      >
        <option v-for="each in senses" :key="each.key" :value="each.key">{{ memberTitle(each) }}</option>
      </select>
      <OutputSelect
        :name="text"
        :absent="text ? 'Formula' : 'Choose…'"
        :place="place"
        :further="statisticsOf(preview.scene, sense.key === 'maximize')"
        aria-label="Objective output"
      />
    </div>
    <InlineControl
      :field="sense.field"
      :value="text"
      :path="path"
      :label="memberTitle(sense)"
      placeholder="or type a formula"
      @edit="draft.edit(place(draft.value, $event))"
    />
    <ProblemNotes :path="path" />
  </FormSection>
</template>

<style scoped>
.parts {
  display: grid;
  grid-template-columns: var(--label-width) minmax(0, 1fr);
  gap: 4px;
}
</style>
