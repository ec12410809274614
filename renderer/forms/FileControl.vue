<script setup lang="ts">
/** The name of a file that the case reads. */
import { useDialogs } from '../state/dialogs.ts';
import { useDraft } from '../state/draft.ts';
import { useMessages } from '../state/messages.ts';
import { drawingFilter, meshFilter, tableExtensions } from '../text/paths.ts';
import type { ControlEvents, ControlProps } from './control.ts';
import type { ScalarField } from './fields.ts';
import ScalarControl from './ScalarControl.vue';
import { valueAt } from './values.ts';

defineOptions({ inheritAttrs: false });
const props = defineProps<ControlProps<ScalarField>>();
const emit = defineEmits<ControlEvents>();
const [dialogs, draft, messages] = [useDialogs(), useDraft(), useMessages()];
const filters = new Map<unknown, typeof meshFilter>([
  ['drawing', drawingFilter],
  ['mesh', meshFilter],
]);

async function browse(): Promise<void> {
  const kind = valueAt(draft.value, props.path.with(-1, 'kind'));
  const chosen = await dialogs.chooseFile({
    mode: 'open',
    title: 'Choose a file',
    filters: [filters.get(kind) ?? { name: 'Tables of points', extensions: tableExtensions }],
  });
  if (chosen !== null) emit('edit', chosen);
}
</script>

<template>
  <div class="file">
    <ScalarControl v-bind="{ ...props, ...$attrs }" @edit="emit('edit', $event)" />
    <button type="button" :aria-label="`Browse for ${label}`" @click="messages.attempt(browse)">
      Browse…
    </button>
  </div>
</template>

<style scoped>
.file {
  display: flex;
  gap: 4px;
}
button {
  flex: none;
  height: 24px;
}
</style>
