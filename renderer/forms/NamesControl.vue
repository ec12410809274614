<script setup lang="ts">
/** A box for each name, and an empty one for the next. */
import { computed } from 'vue';
import type { ControlEvents, ControlProps } from './control.ts';
import type { NamesField } from './fields.ts';
import ScalarControl from './ScalarControl.vue';

const props = defineProps<ControlProps<NamesField>>();
const emit = defineEmits<ControlEvents>();

const names = computed((): unknown[] => {
  const { least, most } = props.field;
  const given: unknown[] = [props.value || []].flat();
  return Array.from(
    { length: Math.min(Math.max(given.length + 1, least), most) },
    (_, at) => given[at] ?? '',
  );
});

function edit(position: number, name: unknown): void {
  const { least, most, bare } = props.field;
  const all = names.value.with(position, name);
  const given = all.filter((each) => each !== '');
  if (least === most && given.length > 0) emit('edit', all);
  else emit('edit', bare && given.length <= 1 ? (given[0] ?? '') : given);
}
</script>

<template>
  <div class="names">
    <ScalarControl
      v-for="(name, position) in names"
      :key="position"
      :field="{ ...field.item, description: field.description, absent: field.absent }"
      :value="name"
      :path="position === 0 && !Array.isArray(value) && field.least < field.most ? path : [...path, position]"
      :label="position === 0 ? label : `${label} ${position + 1}`"
      :placeholder="position > 0 && field.least < field.most ? 'another' : undefined"
      @edit="edit(position, $event)"
    />
  </div>
</template>

<style scoped>
.names {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(84px, 1fr));
  gap: 3px 4px;
}
</style>
