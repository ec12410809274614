<script setup lang="ts">
import ModalDialog from '../controls/ModalDialog.vue';
import { useCommands } from '../state/commands.ts';
import { keysInWords } from '../text/keys.ts';
import { menuGroups } from './menus.ts';

const { all } = useCommands();
const ofMenus = Object.entries(menuGroups).map(([title, groups]) => ({
  title,
  rows: groups
    .flat()
    .flatMap((name) =>
      name === 'recent' ? [] : all[name].keys.slice(0, 1).map((keys) => [all[name].title, keys]),
    ),
}));
const groups = [
  ...ofMenus,
  {
    title: 'In the tree',
    rows: [
      ['Move, fold, unfold', 'Arrows'],
      ['Open', 'Enter'],
      ['Rename', 'F2'],
      ['Duplicate a case', 'Ctrl+D'],
      ['Delete', 'Delete'],
      ['Menu', 'Shift+F10'],
    ],
  },
  {
    title: 'On a splitter',
    rows: [
      ['Resize', 'Arrows'],
      ['Hide, show', 'Enter'],
    ],
  },
];
</script>

<template>
  <ModalDialog title="Keyboard shortcuts" dismissal="Close" class="shortcuts">
    <div class="columns">
      <section v-for="{ title, rows } in groups" :key="title">
        <h3>{{ title }}</h3>
        <dl>
          <template v-for="[does, keys] in rows" :key="does">
            <dt>{{ does }}</dt>
            <dd class="muted">{{ keysInWords(keys) }}</dd>
          </template>
        </dl>
      </section>
    </div>
  </ModalDialog>
</template>

<style scoped>
dialog.shortcuts {
  width: 760px;
}
.columns {
  columns: 3;
  column-gap: 28px;
}
section {
  padding-bottom: 14px;
  break-inside: avoid;
}
h3 {
  margin-bottom: 4px;
  padding-bottom: 3px;
  border-bottom: 1px solid var(--rule);
}
dl {
  display: grid;
  grid-template-columns: 1fr auto;
  gap: 3px 8px;
}
dd {
  text-align: right;
}
</style>
