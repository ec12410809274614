<script setup lang="ts">
/** The items of a menu, in the menu bar or at the pointer. */
import { Check, ChevronRight } from '@lucide/vue';
import {
  MenubarCheckboxItem,
  MenubarItem,
  MenubarPortal,
  MenubarSeparator,
  MenubarSub,
  MenubarSubContent,
  MenubarSubTrigger,
} from 'reka-ui';
import { keysInWords } from '../text/keys.ts';
import type { Action, MenuEntry } from './menu.ts';

defineProps<{ entries: MenuEntry[] }>();
const emit = defineEmits<{ choose: [action: Action] }>();
</script>

<template>
  <template v-for="(entry, position) in entries" :key="position">
    <MenubarSeparator v-if="entry === 'separator'" />
    <MenubarSub v-else-if="'items' in entry">
      <MenubarSubTrigger :disabled="entry.items.length === 0">
        <span class="tick" /><span class="grow">{{ entry.title }}</span
        ><ChevronRight :size="12" />
      </MenubarSubTrigger>
      <MenubarPortal>
        <MenubarSubContent class="menu" :align-offset="-5" :side-offset="4" loop>
          <MenuEntries :entries="entry.items" @choose="emit('choose', $event)" />
        </MenubarSubContent>
      </MenubarPortal>
    </MenubarSub>
    <component
      :is="entry.checked === undefined ? MenubarItem : MenubarCheckboxItem"
      v-else
      :disabled="!entry.enabled"
      :model-value="entry.checked"
      :aria-keyshortcuts="entry.keys?.replace('Ctrl', 'Control')"
      @select="emit('choose', entry)"
    >
      <span class="tick"><Check v-if="entry.checked" :size="12" /></span>
      <span class="grow truncated">{{ entry.title }}</span>
      <kbd v-if="entry.keys" class="muted" aria-hidden="true">{{ keysInWords(entry.keys) }}</kbd>
    </component>
  </template>
</template>

<style scoped>
.tick {
  display: flex;
  flex: 0 0 12px;
  margin-left: -2px;
}
kbd {
  margin-left: 20px;
  font: inherit;
  font-size: 11px;
}
</style>
