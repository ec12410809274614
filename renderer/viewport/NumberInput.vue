<script setup lang="ts">
/** A number in a toolbar. Anything else that is typed gives way to the number that it had. */
import { computed, ref } from 'vue';
import { readNumber } from '../forms/values.ts';
import { formatNumber } from '../text/numbers.ts';

const { value, digits = 6 } = defineProps<{ value?: number; digits?: number }>();
const emit = defineEmits<{ commit: [value: number] }>();

/** What is being typed stays, even while the value follows a run. */
const draft = ref<string>();
const typed = computed({
  get: () => draft.value ?? (value === undefined ? '' : formatNumber(value, digits)),
  set: (text) => (draft.value = text),
});
const restore = (): unknown => (draft.value = undefined);

function commit(): void {
  const number = readNumber(draft.value?.trim() ?? '');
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
    @blur="restore"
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
