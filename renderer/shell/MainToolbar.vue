<script setup lang="ts">
import {
  Download,
  FilePlus,
  FolderOpen,
  ListPlus,
  Moon,
  PanelBottom,
  PanelLeft,
  PanelRight,
  Play,
  Redo2,
  Save,
  SlidersHorizontal,
  Square,
  Sun,
  TrendingDown,
  Undo2,
} from '@lucide/vue';
import IconButton from '../controls/IconButton.vue';
import { useProject } from '../state/project.ts';
import { useTheme } from '../state/theme.ts';
import CommandButton from './CommandButton.vue';
import MenuBar from './MenuBar.vue';

const [project, theme] = [useProject(), useTheme()];
</script>

<template>
  <header class="bar">
    <MenuBar />
    <div v-if="project.entry && !project.browsing" class="tools grow" role="group" aria-label="Tools">
      <CommandButton name="new" bare :icon="FilePlus" />
      <CommandButton name="open" bare :icon="FolderOpen" />
      <CommandButton name="save" bare :icon="Save" />
      <span class="divider" />
      <CommandButton name="undo" bare :icon="Undo2" />
      <CommandButton name="redo" bare :icon="Redo2" />
      <span class="divider" />
      <CommandButton name="addCase" class="quiet" :icon="ListPlus" />
      <span class="divider" />
      <CommandButton name="solve" class="quiet" :icon="Play" />
      <CommandButton name="optimize" class="quiet" :icon="TrendingDown" />
      <CommandButton name="train" class="quiet" :icon="SlidersHorizontal" />
      <CommandButton name="stop" class="quiet" :icon="Square" />
      <span class="divider" />
      <CommandButton name="export" class="quiet" :icon="Download" />
      <span class="grow" />
      <CommandButton name="setup" bare class="toggle" :icon="PanelLeft" />
      <CommandButton name="charts" bare class="toggle" :icon="PanelBottom" />
      <CommandButton name="results" bare class="toggle" :icon="PanelRight" />
      <span class="divider" />
    </div>
    <IconButton
      class="theme"
      :icon="theme.dark ? Sun : Moon"
      :label="`Switch to the ${theme.dark ? 'light' : 'dark'} theme`"
      @click="theme.choice = theme.dark ? 'light' : 'dark'"
    />
  </header>
</template>

<style scoped>
header.bar {
  gap: 0;
  padding: 0 8px 0 4px;
  border-bottom: 1px solid var(--border);
  background: var(--app);
}
.tools {
  display: flex;
  align-items: center;
  gap: 1px;
}
.tools button.toggle {
  color: var(--muted);
}
.tools button.toggle[aria-pressed='true'] {
  color: var(--text);
}
.tools button.toggle:not(:hover) {
  background: none;
}
.theme {
  margin-left: auto;
}
@media (width < 1000px) {
  .tools button :deep(span) {
    display: none;
  }
}
</style>
