<script setup lang="ts">
import { computed, type Component } from 'vue';
import { useCommands, type CommandName } from '../state/commands.ts';
import { keysInWords } from '../text/keys.ts';

/** `bare` leaves only the icon. */
const { name } = defineProps<{ name: CommandName; icon: Component; label?: string; bare?: boolean }>();
const commands = useCommands();
const command = computed(() => commands.all[name]);
const hint = computed(() => {
  const [title, keys] = [commands.titleOf(command.value), command.value.keys.at(0)];
  return keys ? `${title} (${keysInWords(keys)})` : title;
});
</script>

<template>
  <button
    type="button"
    :class="{ bare, quiet: bare }"
    :title="hint"
    :aria-label="label ?? command.title"
    :aria-keyshortcuts="command.keys.join(' ').replaceAll('Ctrl', 'Control') || undefined"
    :aria-pressed="command.checked?.()"
    :disabled="!command.enabled()"
    @click="commands.give(command)"
  >
    <component :is="icon" :size="bare ? 15 : 14" /><span v-if="!bare">{{ label ?? command.title }}</span>
  </button>
</template>

<style scoped>
.bare {
  width: 28px;
  padding: 0;
}
</style>
