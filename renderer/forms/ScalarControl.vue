<script setup lang="ts">
import { useDraft } from '../state/draft.ts';
import { usePreview } from '../state/preview.ts';
import { useControlAttributes, type ControlEvents, type ControlProps } from './control.ts';
import type { ScalarField } from './fields.ts';
import { namesFor } from './names.ts';
import TextInput from './TextInput.vue';
import { readScalar } from './values.ts';

const props = defineProps<ControlProps<ScalarField>>();
const emit = defineEmits<ControlEvents>();
const [draft, preview] = [useDraft(), usePreview()];
const attributes = useControlAttributes(props, true);

function commit(text: string): void {
  if (text !== String(props.value ?? '')) emit('edit', readScalar(props.field, text));
}
</script>

<template>
  <TextInput
    v-bind="attributes"
    :text="String(value ?? '')"
    :suggestions="namesFor(draft.value, path, preview.known)"
    @commit="commit"
  />
</template>
