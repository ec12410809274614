<script setup lang="ts">
import { Ellipsis } from '@lucide/vue';
import { ContextMenuContent, ContextMenuPortal, ContextMenuRoot, ContextMenuTrigger } from 'reka-ui';
import { computed, nextTick, ref, useTemplateRef, watch } from 'vue';
import MenuEntries from '../controls/MenuEntries.vue';
import { afterClosing } from '../controls/menu.ts';
import TreeView from '../controls/TreeView.vue';
import { useMessages } from '../state/messages.ts';
import { keysOf } from '../text/keys.ts';
import { useTreeRows, type Row } from './tree-rows.ts';
import TreeRowText from './TreeRowText.vue';

const messages = useMessages();
const { rows, renaming, fold } = useTreeRows();
const { choose, closed } = afterClosing();
const [tree, field] = [useTemplateRef('tree'), useTemplateRef<HTMLInputElement>('field')];
const typed = ref('');

/** The key of the row that the menu is for. */
const pointed = ref<string>();
const menu = computed(() => rows.value.find(({ key }) => key === pointed.value)?.menu() ?? []);

/** Below the rows, the menu is that of the case in use. */
function point({ target }: Event): void {
  const row = (target as Element).closest<HTMLElement>('[data-key]');
  pointed.value = row?.dataset.key ?? rows.value.find(({ current }) => current)?.key;
}

function openMenu({ currentTarget }: Event): void {
  const { right, bottom } = (currentTarget as Element).getBoundingClientRect();
  const place = { clientX: right - 20, clientY: bottom };
  currentTarget?.dispatchEvent(new MouseEvent('contextmenu', { bubbles: true, cancelable: true, ...place }));
}

function onKey(row: Row, event: KeyboardEvent): void {
  // The Delete key of a Mac is Backspace.
  const keys = keysOf(event).replace(/^(Ctrl\+)?Backspace$/, 'Delete');
  const action = row
    .menu()
    .find((entry) => typeof entry === 'object' && 'run' in entry && entry.keys === keys);
  if (keys === 'Shift+F10') openMenu(event);
  else if (typeof action !== 'object' || !('run' in action)) return;
  else if (action.enabled) action.run();
  event.preventDefault();
}

function endRenaming(row: Row, keep: boolean, refocus: boolean): void {
  if (renaming.value !== row.key) return;
  renaming.value = undefined;
  if (refocus) tree.value?.focus(row.key);
  const name = typed.value.trim();
  if (keep && name !== row.naming?.name) void messages.attempt(() => row.naming?.rename(name));
}

function onClosed(event: Event): void {
  event.preventDefault();
  if (document.activeElement?.matches('body, .menu, .menu *')) tree.value?.focus(pointed.value);
  closed();
}

watch(renaming, async (key) => {
  typed.value = rows.value.find((row) => row.key === key)?.naming?.name ?? '';
  await nextTick();
  field.value?.focus();
  field.value?.select();
});
</script>

<template>
  <ContextMenuRoot :modal="false">
    <ContextMenuTrigger as="nav" aria-label="Cases and steps" @contextmenu.capture="point">
      <TreeView
        ref="tree"
        v-slot="{ row }"
        :rows="rows"
        label="Project"
        @choose="$event.choose()"
        @fold="fold"
        @key="onKey"
        @edit="renaming = $event.naming && $event.key"
      >
        <TreeRowText :row="row">
          <input
            v-if="renaming === row.key"
            ref="field"
            v-model="typed"
            type="text"
            :aria-label="`Name of the ${row.kind}`"
            @click.stop
            @dblclick.stop
            @contextmenu.stop
            @keydown.enter.prevent="$event.isComposing || endRenaming(row, true, true)"
            @keydown.esc="endRenaming(row, false, true)"
            @blur="endRenaming(row, true, false)"
          />
        </TreeRowText>
        <span
          v-if="row.naming && renaming !== row.key"
          class="more muted"
          title="Rename, annotate or delete"
          aria-hidden="true"
          @click.stop="openMenu"
        >
          <Ellipsis :size="14" />
        </span>
      </TreeView>
    </ContextMenuTrigger>
    <ContextMenuPortal>
      <ContextMenuContent class="menu" aria-label="Actions" loop @close-auto-focus="onClosed">
        <MenuEntries :entries="menu" @choose="choose" />
      </ContextMenuContent>
    </ContextMenuPortal>
  </ContextMenuRoot>
</template>

<style scoped>
nav {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
}
input[type='text'] {
  height: 20px;
}
.more {
  display: flex;
  margin: 0 -4px 0 -2px;
  padding: 2px;
  cursor: pointer;
  visibility: hidden;
}
:is(li:hover, li:focus, li[aria-current][aria-level='1']) > .more {
  visibility: visible;
}
</style>
