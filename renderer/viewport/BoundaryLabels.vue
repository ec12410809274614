<script setup lang="ts">
import { computed } from 'vue';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import type { Pose, Size } from './camera.ts';
import { boundaryColour } from './colour-scale.ts';
import { placeLabels } from './marks.ts';

const { mesh, pose, size } = defineProps<{ mesh: Mesh; pose: Pose; size: Size }>();
const labels = computed(() => placeLabels(mesh, pose, size));
</script>

<template>
  <ul aria-label="Boundaries in view">
    <li
      v-for="({ boundary, at, width }, position) in labels"
      :key="position"
      :style="{ left: `${at[0]}px`, top: `${at[1]}px`, maxWidth: `${width + 20}px` }"
    >
      <span class="dot" :style="{ color: boundaryColour(boundary) }" />
      <span class="truncated">{{ mesh.boundaries[boundary] }}</span>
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
</style>
