<script setup lang="ts">
/** The whole window takes a file, and says so while one is held over it. */
import { refAutoReset, useEventListener } from '@vueuse/core';
import { useDialogs } from '../state/dialogs.ts';
import { useFiles } from '../state/files.ts';
import { useMessages } from '../state/messages.ts';

const [dialogs, files, messages] = [useDialogs(), useFiles(), useMessages()];
/** A drag reports itself at least every 550 ms. */
const hovering = refAutoReset(false, 600);

useEventListener('dragover', (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  hovering.value = !dialogs.open;
});
useEventListener('drop', (event) => {
  const dropped = [...(event.dataTransfer?.files ?? [])];
  if (dropped.length === 0) return;
  // A browser would leave the page to show the file.
  event.preventDefault();
  hovering.value = false;
  if (!dialogs.open) void messages.attempt(() => files.openDropped(dropped));
});
</script>

<template>
  <div v-if="hovering"><p>Drop a drawing, a mesh, an airfoil or a case</p></div>
</template>

<style scoped>
div {
  position: fixed;
  inset: 6px;
  display: grid;
  place-content: center;
  border: 2px dashed var(--accent);
  border-radius: 8px;
  background: color-mix(in srgb, var(--selected) 75%, transparent);
  font-size: 16px;
  font-weight: 600;
  pointer-events: none;
}
</style>
