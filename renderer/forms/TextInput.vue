<script setup lang="ts">
import { ref, useId, watch } from 'vue';

defineOptions({ inheritAttrs: false });
const { text, suggestions = [] } = defineProps<{ text: string; suggestions?: string[] }>();
/** Sent on Enter or on leaving the field, so that half a number starts no work. */
const emit = defineEmits<{ commit: [text: string] }>();

const listId = useId();
const typed = ref(text);
watch(
  () => text,
  () => (typed.value = text),
);
</script>

<template>
  <input
    v-model="typed"
    v-bind="$attrs"
    type="text"
    autocomplete="off"
    spellcheck="false"
    :title="typed.length > 12 ? typed : undefined"
    :list="suggestions.length > 0 ? listId : undefined"
    @change="emit('commit', typed)"
    @keydown.escape="typed = text"
  />
  <datalist v-if="suggestions.length > 0" :id="listId">
    <option v-for="name in suggestions" :key="name" :value="name" />
  </datalist>
</template>
