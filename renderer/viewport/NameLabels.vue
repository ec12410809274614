<script setup lang="ts">
import { computed } from 'vue';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import type { Pose, Size } from './camera.ts';
import { boundaryColour } from './colour-scale.ts';
import { placeLabels, regionAnchors } from './labels.ts';

const { mesh, pose, size } = defineProps<{ mesh: Mesh; pose: Pose; size: Size }>();
/** A lone region needs no telling apart. */
const anchors = computed(() => (mesh.regions.length > 1 ? regionAnchors(mesh) : []));
const labels = computed(() => placeLabels(mesh, anchors.value, pose, size));
</script>

<template>
  <ul aria-label="Names in view">
    <li
      v-for="({ name, boundary, at, width }, position) in labels"
      :key="position"
      :class="{ region: boundary === undefined }"
      :style="{ left: `${at[0]}px`, top: `${at[1]}px`, maxWidth: `${width + 20}px` }"
    >
      <span v-if="boundary !== undefined" class="dot" :style="{ color: boundaryColour(boundary) }" />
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
