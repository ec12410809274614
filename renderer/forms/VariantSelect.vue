<script setup lang="ts">
import { computed } from 'vue';
import { useControlAttributes, type ControlEvents, type ControlProps } from './control.ts';
import type { ChoiceField, Field } from './fields.ts';
import { changeVariant, variantOf } from './variants.ts';
import { absenceAt, defaultAt, variantTitle } from './wording.ts';

const props = defineProps<ControlProps<ChoiceField> & { optional?: boolean }>();
const emit = defineEmits<ControlEvents>();
const attributes = useControlAttributes(props);

const variant = computed(() => variantOf(props.field, props.value));
/** The variant that an absent value stands for. It is offered once, as the default, unless the help names another. */
const usual = computed(() =>
  props.optional && !props.field.description?.includes('if empty')
    ? variantOf(props.field, defaultAt(props.path))
    : undefined,
);
const position = computed(() =>
  variant.value && variant.value !== usual.value ? props.field.variants.indexOf(variant.value) : -1,
);
const absentTitle = computed(() =>
  usual.value ? `${variantTitle(usual.value)} (default)` : (absenceAt(props.path) ?? 'Default'),
);

/** Looking through the other variants loses nothing, as long as none of them is edited. */
const earlier = new Map<Field | undefined, unknown>();
let offered: string | undefined;

function choose(event: Event): void {
  const next = props.field.variants[Number((event.target as HTMLSelectElement).value)];
  if (JSON.stringify(props.value) !== offered) earlier.clear();
  earlier.set(variant.value, props.value);
  const value = next && (earlier.get(next) ?? changeVariant(variant.value, next, props.value));
  offered = JSON.stringify(value);
  emit('edit', value);
}
</script>

<template>
  <select v-bind="attributes" :value="position" @change="choose">
    <option v-if="optional || !variant" :value="-1" :disabled="!optional">
      {{ optional ? absentTitle : 'Choose…' }}
    </option>
    <template v-for="(option, at) in field.variants" :key="at"
      ><option v-if="option !== usual" :value="at">{{ variantTitle(option) }}</option></template
    >
  </select>
</template>
