<script setup lang="ts">
import {
  Circle,
  DiamondPlus,
  Grid3x3,
  Link,
  MousePointer2,
  PaintBucket,
  RectangleHorizontal,
  Scan,
  Scissors,
  Slash,
  Spline,
  Trash2,
  Tangent,
} from '@lucide/vue';
import type { Component } from 'vue';
import IconButton from '../controls/IconButton.vue';
import { useEditor } from './editor.ts';
import { useFrame } from './frame.ts';
import { toolNames, tools, type ToolName } from './tools.ts';

/** After any of these the sketch wants the keyboard back. */
const emit = defineEmits<{ done: [] }>();
const [editor, frame] = [useEditor(), useFrame()];
const icons: Record<ToolName, Component> = {
  select: MousePointer2,
  line: Slash,
  rectangle: RectangleHorizontal,
  arc: Spline,
  circle: Circle,
  spline: Tangent,
  insert: DiamondPlus,
  split: Scissors,
  region: PaintBucket,
};
const switches = [
  { key: 'grid', icon: Grid3x3, label: 'Snap to the grid' },
  { key: 'joined', icon: Link, label: 'Joined ends follow' },
] as const;
</script>

<template>
  <div class="bar tools" role="group" aria-label="Sketch tools">
    <template v-for="name in toolNames" :key="name">
      <span v-if="name === 'line' || name === 'insert'" class="divider" />
      <IconButton
        :icon="icons[name]"
        :label="tools[name].title"
        :title="`${tools[name].title} (${tools[name].key})`"
        :aria-keyshortcuts="tools[name].key"
        :aria-pressed="editor.tool === name"
        @click="(editor.choose(name), emit('done'))"
      />
    </template>
    <IconButton
      :icon="Trash2"
      label="Delete the selection"
      :disabled="editor.handles.length === 0"
      @click="(editor.remove(), emit('done'))"
    />
    <span class="divider" />
    <IconButton
      v-for="{ key, icon, label } in switches"
      :key="key"
      :icon="icon"
      :label="label"
      :aria-pressed="editor.options[key]"
      @click="editor.options = { ...editor.options, [key]: !editor.options[key] }"
    />
    <IconButton :icon="Scan" label="Fit the sketch" title="Fit the sketch (F)" @click="frame.fit()" />
    <span class="grow" />
    <slot />
  </div>
</template>

<style scoped>
.tools {
  flex-wrap: wrap;
  gap: 2px;
  padding-block: 4px;
  border-bottom: 1px solid var(--border);
}
</style>
