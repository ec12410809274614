<script setup lang="ts">
import { computed, type Component } from 'vue';
import { useCommands, type CommandName } from '../state/commands.ts';

const { name } = defineProps<{ name: CommandName; icon: Component }>();
const commands = useCommands();
const command = computed(() => commands.all[name]);
</script>

<template>
  <button
    type="button"
    :title="command.keys.length > 0 ? `${command.title} (${command.keys[0]})` : command.title"
    :aria-label="command.title"
    :aria-keyshortcuts="command.keys.join(' ').replaceAll('Ctrl', 'Control') || undefined"
    :disabled="!command.enabled()"
    @click="commands.give(command)"
  >
    <component :is="icon" :size="14" /><span>{{ command.title }}</span>
  </button>
</template>
