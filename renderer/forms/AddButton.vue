<script setup lang="ts">
/** Stands after a table's rows, and takes the cursor to the one it adds. */
import { Plus } from '@lucide/vue';
import { nextTick } from 'vue';

defineProps<{ label: string }>();
const emit = defineEmits<{ add: [] }>();

async function add(event: Event): Promise<void> {
  const table = (event.currentTarget as HTMLElement).parentElement;
  emit('add');
  await nextTick();
  table?.querySelector<HTMLInputElement>(':scope > ul > li:last-child input')?.select();
}
</script>

<template>
  <button type="button" class="quiet add" :aria-label="`Add to ${label}`" @click="add">
    <Plus :size="13" /> Add
  </button>
</template>

<style scoped>
.add {
  justify-self: start;
  height: 22px;
  padding: 0 6px 0 2px;
  gap: 3px;
  color: var(--accent);
}
</style>
