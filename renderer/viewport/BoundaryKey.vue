<script setup lang="ts">
/** Every boundary of a body, since some are always out of sight. */
import type { Mesh } from '../../solver/mesh/mesh.ts';
import { facedBoundaries } from '../forms/names.ts';
import { boundaryColour } from './colour-scale.ts';

defineProps<{ mesh: Mesh }>();
</script>

<template>
  <ul class="keys" aria-label="Boundaries" tabindex="0">
    <li v-for="name in facedBoundaries(mesh)" :key="name">
      <span class="dot" :style="{ color: boundaryColour(mesh.boundaries.indexOf(name)) }" />
      <span class="truncated">{{ name }}</span>
    </li>
  </ul>
</template>

<style scoped>
ul.keys {
  justify-content: center;
  max-height: 42px;
  overflow-y: auto;
}
li {
  max-width: 140px;
}
</style>
