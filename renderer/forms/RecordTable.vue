<script setup lang="ts">
/** Values by name. */
import { computed, ref } from 'vue';
import { useDraft } from '../state/draft.ts';
import { usePreview } from '../state/preview.ts';
import AddButton from './AddButton.vue';
import type { ControlEvents, ControlProps } from './control.ts';
import type { RecordField } from './fields.ts';
import { expectedKeys, namesFor } from './names.ts';
import ProblemNotes from './ProblemNotes.vue';
import TableRow from './TableRow.vue';
import TextInput from './TextInput.vue';
import { entriesOf, valueAt, withKey } from './values.ts';
import { adapt } from './variants.ts';

const props = defineProps<ControlProps<RecordField>>();
const emit = defineEmits<ControlEvents>();
const [draft, preview] = [useDraft(), usePreview()];

const expected = computed(() => expectedKeys(draft.value, props.path, preview.known));
const keys = computed(() => [...new Set([...expected.value, ...entriesOf(props.value).map(([key]) => key)])]);
const unused = computed(() =>
  namesFor(draft.value, props.path, preview.known).filter((name) => !keys.value.includes(name)),
);
/** An object cannot hold a key twice, so the second one stays in its field. */
const clash = ref<{ key: string; typed: string }>();

function rename(key: string, text: string): void {
  const typed = text.trim();
  const taken = typed !== key && valueAt(props.value, [typed]) !== undefined;
  clash.value = taken ? { key, typed } : undefined;
  if (taken || typed === key) return;
  const entries = entriesOf(props.value).map(([other, item]) => [other === key ? typed : other, item]);
  emit('edit', Object.fromEntries(entries));
}

function add(): void {
  let count = keys.value.length + 1;
  while (keys.value.includes(`name${count}`)) count++;
  emit('edit', withKey(props.value, unused.value[0] ?? `name${count}`, adapt(props.field.item)));
}

function remove(key: string): void {
  clash.value = undefined;
  emit('edit', withKey(props.value, key, undefined));
}
</script>

<template>
  <ul v-if="keys.length > 0">
    <TableRow
      v-for="(key, position) in keys"
      :key="position"
      :field="field.item"
      :value="valueAt(value, [key])"
      :path="[...path, key]"
      :label="`${label} ${key}`"
      :removable="!expected.includes(key)"
      @edit="emit('edit', withKey(value, key, $event))"
      @remove="remove(key)"
    >
      <span v-if="expected.includes(key)" class="name fixed truncated" :title="key">{{ key }}</span>
      <div v-else class="name">
        <TextInput
          :text="key"
          :suggestions="unused"
          :aria-label="`${label} ${position + 1} name`"
          :aria-invalid="clash?.key === key || undefined"
          @commit="rename(key, $event)"
        />
      </div>
    </TableRow>
  </ul>
  <p v-if="clash" class="problem" role="alert">
    There is already a row named {{ clash.typed }}, so this one is still {{ clash.key }}. Choose another name.
  </p>
  <ProblemNotes :path="path" :except="keys" />
  <AddButton v-if="expected.length === 0" :label="label" @add="add" />
</template>

<style scoped>
.fixed {
  line-height: 24px;
  font-weight: 500;
}
</style>
