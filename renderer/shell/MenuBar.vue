<script setup lang="ts">
/** The menus: the system's own where the bridge has them, and otherwise in the page. */
import { MenubarContent, MenubarMenu, MenubarPortal, MenubarRoot, MenubarTrigger } from 'reka-ui';
import { computed, shallowRef, watch } from 'vue';
import type { Bridge, Menu } from '../../main/workspace/api.ts';
import MenuEntries from '../controls/MenuEntries.vue';
import { afterClosing, type Action, type MenuEntry } from '../controls/menu.ts';
import { useCommands } from '../state/commands.ts';
import { useDialogs } from '../state/dialogs.ts';
import { bridge } from '../state/workspace.ts';
import { useMenus } from './menus.ts';

const [menus, dialogs, commands] = [useMenus(), useDialogs(), useCommands()];
const { choose, closed } = afterClosing();
const front = shallowRef<Bridge>();

const actionsIn = (entries: MenuEntry[]): Action[] =>
  entries.flatMap((entry) =>
    entry === 'separator' ? [] : 'items' in entry ? actionsIn(entry.items) : entry,
  );

/** As text they have no functions, and change only when there is something new to show. */
const described = computed(() => front.value?.setMenus && JSON.stringify(menus.value));
watch(described, (text) => text && front.value?.setMenus?.(JSON.parse(text) as Menu[]));

void bridge().then((connected) => {
  front.value = connected;
  connected.onCommand?.((chosen) => {
    if (!dialogs.open)
      actionsIn(menus.value)
        .find(({ id }) => id === chosen)
        ?.run();
  });
});
</script>

<template>
  <!-- A menu's title would take Ctrl+Enter for Enter. -->
  <MenubarRoot
    v-if="front && !front.setMenus"
    class="menus"
    aria-label="Menus"
    loop
    @keydown.ctrl.capture.stop="commands.onKey"
    @keydown.meta.capture.stop="commands.onKey"
  >
    <MenubarMenu v-for="{ title, items } in menus" :key="title" :value="title">
      <MenubarTrigger class="quiet">{{ title }}</MenubarTrigger>
      <MenubarPortal>
        <MenubarContent class="menu" :side-offset="2" loop @close-auto-focus="closed">
          <MenuEntries :entries="items" @choose="choose" />
        </MenubarContent>
      </MenubarPortal>
    </MenubarMenu>
  </MenubarRoot>
</template>

<style scoped>
.menus {
  display: flex;
  margin-right: 8px;
}
.menus :deep(button) {
  padding: 0 7px;
  font-weight: 400;
}
.menus :deep(button[data-state='open']) {
  background: var(--hover);
}
</style>
