<script setup lang="ts">
/** A number in a toolbar. Anything else that is typed gives way to the number that it had. */
import { ref, watchEffect } from 'vue';
import { readNumber } from '../forms/values.ts';
import { formatNumber } from '../text/numbers.ts';

const { value, digits = 6 } = defineProps<{ value?: number; digits?: number }>();
const emit = defineEmits<{ commit: [value: number] }>();

const typed = ref('');
const restore = (): unknown => (typed.value = value === undefined ? '' : formatNumber(value, digits));
watchEffect(restore);

function commit(): void {
  const number = readNumber(typed.value.trim());
  restore();
  if (number !== undefined) emit('commit', number);
}
</script>

<template>
  <input
    v-model="typed"
    type="text"
    inputmode="decimal"
    autocomplete="off"
    @change="commit"
    @keydown.escape="restore"
  />
</template>

<style scoped>
input[type='text']:not(.controls > *) {
  flex: none;
  width: 58px;
}
input[type='text'] {
  padding: 0 4px;
}
</style>
