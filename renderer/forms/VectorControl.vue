<script setup lang="ts">
import { computed } from 'vue';
import type { ControlEvents, ControlProps } from './control.ts';
import type { VectorField } from './fields.ts';
import ScalarControl from './ScalarControl.vue';
import { itemsOf } from './values.ts';
import { adapt } from './variants.ts';
import { componentNames } from './wording.ts';

const props = defineProps<ControlProps<VectorField> & { optional?: boolean }>();
const emit = defineEmits<ControlEvents>();

const components = computed(() =>
  itemsOf(props.value).length > 0 ? itemsOf(props.value) : itemsOf(adapt(props.field)),
);
const names = computed(() => componentNames(props.path));

function edit(position: number, component: unknown): void {
  const next = components.value.with(position, component);
  while (next.length > props.field.least && next.at(-1) === '') next.pop();
  emit('edit', props.optional && next.every((item) => item === '') ? undefined : next);
}
</script>

<template>
  <div class="vector" :class="{ stacked: field.item.text }">
    <label v-for="(component, position) in components" :key="position">
      <span aria-hidden="true">{{ names[position] }}</span>
      <ScalarControl
        :field="field.item"
        :value="component"
        :path="[...path, position]"
        :label="`${label} ${names[position]}`"
        @edit="edit(position, $event)"
      />
    </label>
  </div>
</template>

<style scoped>
.vector {
  display: flex;
  gap: 3px 6px;
  min-width: 0;
}
.stacked {
  flex-direction: column;
}
label {
  display: flex;
  flex: 1;
  align-items: center;
  gap: 4px;
  min-width: 0;
  color: var(--muted);
}
</style>
