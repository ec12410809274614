<script setup lang="ts">
import { watchDebounced } from '@vueuse/core';
import { computed, shallowRef } from 'vue';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import { coalesce } from '../state/coalesce.ts';
import type { Pose, Size } from './camera.ts';
import { boundaryColour } from './colour-scale.ts';
import { placeLabels, placeOnPoints, type Anchor } from './labels.ts';
import type { Scene } from './scene.ts';

const { mesh, scene, pose, size } = defineProps<{ mesh: Mesh; scene: Scene; pose: Pose; size: Size }>();

/** On a body the names ride on their points while it turns, and find new ones when it rests. */
const inSight = shallowRef<Anchor[]>([]);
const restMilliseconds = 80;
const look = coalesce(async () => {
  const seen = mesh.dimension === 3 && size.width > 0 ? await scene.look(pose, size) : [];
  inSight.value = seen.filter(({ name }) => name);
});
watchDebounced(() => [scene.shown.value, pose, size], look, { debounce: restMilliseconds, immediate: true });

const labels = computed(() =>
  mesh.dimension === 3
    ? placeOnPoints(inSight.value, pose, size)
    : placeLabels(mesh, scene.shown.value?.regions ?? [], pose, size),
);
</script>

<template>
  <ul aria-label="Names in view">
    <li
      v-for="({ name, boundary, at, width }, position) in labels"
      :key="position"
      :class="{ region: boundary === undefined }"
      :style="{ left: `${at[0]}px`, top: `${at[1]}px`, maxWidth: `${width + 20}px` }"
    >
      <span
        v-if="boundary !== undefined && scene.shown.value?.wish.boundaryColours"
        class="dot"
        :style="{ color: boundaryColour(boundary) }"
      />
      <span class="truncated">{{ name }}</span>
    </li>
  </ul>
</template>

<style scoped>
li {
  position: absolute;
  display: flex;
  align-items: center;
  gap: 4px;
  width: max-content;
  padding: 0 5px;
  border: 1px solid var(--border);
  border-radius: 3px;
  background: var(--panel);
  font-size: 11px;
  translate: -50% -50%;
  pointer-events: none;
}
.region {
  border: 0;
  color: var(--muted);
  font-style: italic;
}
</style>
