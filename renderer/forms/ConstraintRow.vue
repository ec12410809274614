<script setup lang="ts">
/** A constraint, chosen on the first line or typed on the second. Each follows the other. */
import { X } from '@lucide/vue';
import { computed } from 'vue';
import IconButton from '../controls/IconButton.vue';
import { constraintText, readConstraint, type Constraint } from './constraints.ts';
import { leaveRow, type ControlEvents, type ControlProps } from './control.ts';
import type { Field } from './fields.ts';
import InlineControl from './InlineControl.vue';
import OutputSelect from './OutputSelect.vue';
import ProblemNotes from './ProblemNotes.vue';
import TextInput from './TextInput.vue';
import { withValueAt } from './values.ts';

const props = defineProps<ControlProps<Field>>();
const emit = defineEmits<ControlEvents & { remove: [] }>();

const relations = { '==': 'equals', '<=': 'is at most', '>=': 'is at least' };
const parts = computed(() => readConstraint(props.value));
const place = (value: unknown, output: string): unknown =>
  withValueAt(value, props.path, constraintText({ relation: '==', ...parts.value, output }));

function relate(own: Constraint, event: Event): void {
  const relation = (event.target as HTMLSelectElement).value as Constraint['relation'];
  emit('edit', constraintText({ ...own, relation }));
}

function limit(own: Constraint, typed: string): void {
  emit('edit', constraintText({ ...own, limit: typed.trim() || undefined }));
}
</script>

<template>
  <li class="row">
    <div class="parts">
      <OutputSelect :name="parts?.output" absent="Formula" :place="place" :aria-label="`${label} output`" />
      <template v-if="parts">
        <select :value="parts.relation" :aria-label="`${label} relation`" @change="relate(parts, $event)">
          <option v-for="(words, relation) in relations" :key="relation" :value="relation">
            {{ words }}
          </option>
        </select>
        <TextInput
          :text="parts.limit ?? ''"
          placeholder="initial value"
          :aria-label="`${label} limit`"
          aria-description="A number. If empty, the value that the output has at the start."
          @commit="limit(parts, $event)"
        />
      </template>
    </div>
    <IconButton :icon="X" :label="`Remove ${label}`" @click="(leaveRow($event), emit('remove'))" />
    <InlineControl
      v-bind="props"
      :field="{ ...field, description: 'Two formulas with <=, >= or == between.' }"
      @edit="emit('edit', $event)"
    />
    <ProblemNotes :path="path" />
  </li>
</template>

<style scoped>
.row {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  gap: 3px 2px;
  padding: 4px 0;
  border-bottom: 1px solid var(--rule);
}
.row > :deep(.problem) {
  grid-column: 1 / -1;
}
.parts {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  gap: 4px;
}
</style>
