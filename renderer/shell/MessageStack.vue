<script setup lang="ts">
import { CircleAlert, Info, X } from '@lucide/vue';
import IconButton from '../controls/IconButton.vue';
import { useMessages } from '../state/messages.ts';

const messages = useMessages();
</script>

<template>
  <div class="stack">
    <div v-for="message in messages.list" :key="message.text" :role="message.error ? 'alert' : 'status'">
      <component
        :is="message.error ? CircleAlert : Info"
        :size="16"
        :class="message.error ? 'bad' : 'busy'"
      />
      <p class="grow">{{ message.text }}</p>
      <IconButton :icon="X" label="Dismiss" @click="messages.dismiss(message)" />
    </div>
  </div>
</template>

<style scoped>
.stack {
  position: fixed;
  right: 12px;
  bottom: 34px;
  display: grid;
  justify-items: end;
  gap: 6px;
  max-width: min(520px, 90vw);
}
.stack > div {
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 8px 6px 8px 12px;
  border: 1px solid var(--border);
  border-radius: 6px;
  background: var(--panel);
  box-shadow: var(--shadow);
}
p {
  max-height: 30vh;
  overflow-y: auto;
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
</style>
