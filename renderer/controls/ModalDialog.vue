<script setup lang="ts">
import { onBeforeUnmount, onMounted, useId, useTemplateRef } from 'vue';

const { dismissal = 'Cancel' } = defineProps<{ title: string; dismissal?: string }>();
const emit = defineEmits<{ cancel: [] }>();
const dialog = useTemplateRef('dialog');
const titleId = useId();

onMounted(() => dialog.value?.showModal());
// Closing gives the focus back to where it was.
onBeforeUnmount(() => dialog.value?.close());
</script>

<template>
  <dialog ref="dialog" :aria-labelledby="titleId" @cancel.prevent="emit('cancel')">
    <h2 :id="titleId">{{ title }}</h2>
    <slot />
    <footer>
      <button type="button" @click="emit('cancel')">{{ dismissal }}</button>
      <slot name="answers" />
    </footer>
  </dialog>
</template>

<style scoped>
dialog {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 12px;
  width: 420px;
  margin: auto;
  padding: 18px;
  border: 1px solid var(--border);
  border-radius: 8px;
  background: var(--panel);
  box-shadow: var(--shadow);
  color: inherit;
  overflow-wrap: anywhere;
}
dialog::backdrop {
  background: rgb(0 0 0 / 35%);
}
h2 {
  font-size: 14px;
}
dialog :deep(label:has(input[type='text'], select, textarea)) {
  display: grid;
  gap: 3px;
}
footer {
  display: flex;
  justify-content: end;
  gap: 8px;
  margin-top: 4px;
}
footer :deep(button) {
  min-width: 76px;
}
</style>
