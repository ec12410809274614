<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import type { ProjectSizes } from '../../main/workspace/api.ts';
import ModalDialog from '../controls/ModalDialog.vue';
import { useContents } from '../state/contents.ts';
import { useMessages } from '../state/messages.ts';
import { formatBytes, formatCount } from '../text/numbers.ts';

const emit = defineEmits<{ cancel: [] }>();
const [contents, messages] = [useContents(), useMessages()];
const sizes = shallowRef<ProjectSizes>();
const dropFields = ref(false);
const droppable = computed(() => sizes.value?.runs.reduce((sum, run) => sum + run.droppable, 0) ?? 0);
void messages.attempt(async () => (sizes.value = await contents.sizes()));

async function compact(before: ProjectSizes): Promise<void> {
  emit('cancel');
  const after = await contents.compact(dropFields.value);
  messages.note(`Compacted from ${formatBytes(before.file)} to ${formatBytes(after.file)}.`);
}
</script>

<template>
  <ModalDialog title="Compact the project" @cancel="emit('cancel')">
    <p>
      <template v-if="sizes">
        It takes {{ formatBytes(sizes.file) }}, with {{ formatCount(sizes.runs.length, 'run') }}.
      </template>
      Compacting gives back the room of what has been deleted.
    </p>
    <label>
      <input v-model="dropFields" type="checkbox" :disabled="droppable === 0" />
      Also drop the fields of intermediate iterates ({{ formatBytes(droppable) }})
    </label>
    <p class="help">
      Their shapes and figures stay, and so do the fields of each run's first, best and last iterate. This
      cannot be undone.
    </p>
    <template #answers>
      <button
        type="button"
        class="primary"
        :disabled="!sizes"
        @click="messages.attempt(() => sizes && compact(sizes))"
      >
        Compact
      </button>
    </template>
  </ModalDialog>
</template>

<style scoped>
label {
  display: flex;
  align-items: center;
  gap: 6px;
}
.help {
  margin: -8px 0 0 19px;
}
</style>
