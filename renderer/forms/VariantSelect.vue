<script setup lang="ts">
import { computed } from 'vue';
import { usePreview } from '../state/preview.ts';
import { useControlAttributes, type ControlEvents, type ControlProps } from './control.ts';
import type { ChoiceField, Field } from './fields.ts';
import { firstOfVariant } from './starters.ts';
import { variantOf } from './variants.ts';
import { variantHelp, variantTitle } from './wording.ts';

const props = defineProps<ControlProps<ChoiceField> & { optional?: boolean }>();
const emit = defineEmits<ControlEvents>();
const [attributes, preview] = [useControlAttributes(props), usePreview()];

const variant = computed(() => variantOf(props.field, props.value));
/** The variant that an absent value stands for. It is offered once, as the default. */
const usual = computed(() => (props.optional ? variantOf(props.field, props.field.default) : undefined));
const position = computed(() =>
  variant.value && variant.value !== usual.value ? props.field.variants.indexOf(variant.value) : -1,
);
const absentTitle = computed(() =>
  usual.value ? `${variantTitle(usual.value)} (default)` : props.field.absent,
);
const help = computed(() => (variant.value && variantHelp(variant.value)) ?? props.field.description);

/** Looking through the other variants loses nothing, as long as none of them is edited. */
const earlier = new Map<Field | undefined, unknown>();
let offered: string | undefined;

function choose(event: Event): void {
  const next = props.field.variants[Number((event.target as HTMLSelectElement).value)];
  if (JSON.stringify(props.value) !== offered) earlier.clear();
  earlier.set(variant.value, props.value);
  const value = next && (earlier.get(next) ?? firstOfVariant(variant.value, next, props.path, preview.scene));
  offered = JSON.stringify(value);
  emit('edit', value);
}
</script>

<template>
  <select v-bind="attributes" :value="position" :aria-description="help" @change="choose">
    <option v-if="optional || !variant" :value="-1" :disabled="!optional">
      {{ optional ? absentTitle : 'Choose…' }}
    </option>
    <template v-for="(option, at) in field.variants" :key="at">
      <option v-if="option !== usual" :value="at">{{ variantTitle(option) }}</option>
    </template>
  </select>
</template>
