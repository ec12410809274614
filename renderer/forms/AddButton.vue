<script setup lang="ts">
/** Stands beside a table's heading, and takes the cursor to the row that it adds. */
import { Plus } from '@lucide/vue';
import { nextTick } from 'vue';
import type { CasePath } from '../../solver/errors.ts';
import { useDraft } from '../state/draft.ts';
import { usePreview } from '../state/preview.ts';
import type { ListField, RecordField } from './fields.ts';
import { withEntry } from './starters.ts';

const { field, path } = defineProps<{ field: ListField | RecordField; path: CasePath; label: string }>();
const [draft, preview] = [useDraft(), usePreview()];

async function add(event: Event): Promise<void> {
  const table = (event.currentTarget as HTMLElement).parentElement;
  draft.edit(withEntry(field, path, preview.scene));
  await nextTick();
  const first = table?.querySelector<HTMLElement>(':scope > ul > li:last-child :is(input, select)');
  first?.focus();
  if (first instanceof HTMLInputElement) first.select();
}
</script>

<template>
  <button type="button" class="quiet add" :aria-label="`Add to ${label}`" @click="add">
    <Plus :size="13" /> Add
  </button>
</template>

<style scoped>
.add {
  position: absolute;
  top: -3px;
  right: 0;
  height: 22px;
  padding: 0 6px 0 2px;
  gap: 3px;
  color: var(--accent);
}
</style>
