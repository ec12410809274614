<script setup lang="ts">
import { computed } from 'vue';
import { useDraft } from '../state/draft.ts';
import AddButton from './AddButton.vue';
import ConstraintRow from './ConstraintRow.vue';
import type { ControlEvents, ControlProps } from './control.ts';
import type { ListField } from './fields.ts';
import { namedAt, namesFor } from './names.ts';
import ProblemNotes from './ProblemNotes.vue';
import TableRow from './TableRow.vue';
import { itemsOf } from './values.ts';

const props = defineProps<ControlProps<ListField>>();
const emit = defineEmits<ControlEvents>();
const items = computed(() => itemsOf(props.value));
const draft = useDraft();
/** A list of names has each at most once. */
const most = computed(() =>
  namedAt(props.path).length > 0 ? namesFor(draft.value, props.path).length : props.field.most,
);
</script>

<template>
  <ul v-if="items.length > 0">
    <component
      :is="path.at(-1) === 'subjectTo' ? ConstraintRow : TableRow"
      v-for="(item, position) in items"
      :key="position"
      :field="field.item"
      :value="item"
      :path="[...path, position]"
      :label="`${label} ${position + 1}`"
      v-bind="items.length > field.least ? {} : { fixed: true }"
      @edit="emit('edit', items.with(position, $event))"
      @remove="emit('edit', items.toSpliced(position, 1))"
    />
  </ul>
  <ProblemNotes :path="path" :except="[...items.keys()]" />
  <AddButton v-if="items.length < most" :label="label" :field="field" :path="path" />
</template>
