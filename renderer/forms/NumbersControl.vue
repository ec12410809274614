<script setup lang="ts">
/** Any number of numbers, in one box. */
import { computed } from 'vue';
import { useControlAttributes, type ControlEvents, type ControlProps } from './control.ts';
import type { NumbersField } from './fields.ts';
import TextInput from './TextInput.vue';
import { readNumbers } from './values.ts';

const props = defineProps<ControlProps<NumbersField>>();
const emit = defineEmits<ControlEvents>();
const attributes = useControlAttributes(props, true);
const text = computed(() => [props.value ?? []].flat().join(', '));
</script>

<template>
  <TextInput
    v-bind="attributes"
    :text="text"
    :placeholder="String(field.default ?? field.absent ?? '')"
    :aria-description="`${field.description ?? ''} Put commas between several.`"
    @commit="$event === text || emit('edit', readNumbers(field, $event))"
  />
</template>
