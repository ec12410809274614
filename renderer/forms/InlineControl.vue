<script setup lang="ts">
/** The control for a value that needs no headings of its own. */
import { computed } from 'vue';
import type { ControlEvents, ControlProps } from './control.ts';
import type { Field } from './fields.ts';
import FileControl from './FileControl.vue';
import { namesFile } from './names.ts';
import NamesControl from './NamesControl.vue';
import NumbersControl from './NumbersControl.vue';
import PointsControl from './PointsControl.vue';
import ScalarControl from './ScalarControl.vue';
import VariantSelect from './VariantSelect.vue';
import VectorControl from './VectorControl.vue';

const props = defineProps<ControlProps<Field> & { optional?: boolean }>();
const emit = defineEmits<ControlEvents>();
const shared = computed(() => ({
  value: props.value,
  path: props.path,
  label: props.label,
  onEdit: (value: unknown): void => emit('edit', value),
}));
</script>

<template>
  <FileControl v-if="field.kind === 'scalar' && namesFile(path)" :field="field" v-bind="shared" />
  <ScalarControl v-else-if="field.kind === 'scalar'" :field="field" v-bind="shared" />
  <VectorControl v-else-if="field.kind === 'vector'" :field="field" :optional="optional" v-bind="shared" />
  <NamesControl v-else-if="field.kind === 'names'" :field="field" v-bind="shared" />
  <NumbersControl v-else-if="field.kind === 'numbers'" :field="field" v-bind="shared" />
  <PointsControl v-else-if="field.kind === 'points'" :field="field" v-bind="shared" />
  <VariantSelect v-else-if="field.kind === 'choice'" :field="field" :optional="optional" v-bind="shared" />
</template>
