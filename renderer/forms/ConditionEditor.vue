<script setup lang="ts">
/** The condition of one boundary, for use outside the panel. It edits the case itself. */
import { computed, provide, useId } from 'vue';
import { useDraft } from '../state/draft.ts';
import ConditionRow from './ConditionRow.vue';
import { idPrefix } from './control.ts';
import type { RecordField } from './fields.ts';
import { caseField, memberOf } from './sections.ts';
import { valueAt } from './values.ts';
import { resolved } from './variants.ts';
import { variantHelp } from './wording.ts';

const { boundary } = defineProps<{ boundary: string }>();
const draft = useDraft();
provide(idPrefix, useId());

const field = computed(() => {
  const physics = resolved(memberOf(caseField, 'physics').field, valueAt(draft.value, ['physics']));
  return physics && (memberOf(physics, 'boundaries').field as RecordField).item;
});
const variant = computed(
  () => field.value && resolved(field.value, valueAt(draft.value, ['physics', 'boundaries', boundary])),
);
</script>

<template>
  <div v-if="field" class="condition">
    <ul>
      <ConditionRow :key="boundary" :field="field" :boundary="boundary" label="Condition" />
    </ul>
    <p v-if="variant" class="help">{{ variantHelp(variant) }}</p>
  </div>
</template>

<style scoped>
.condition :deep(.row) {
  border: 0;
}
</style>
