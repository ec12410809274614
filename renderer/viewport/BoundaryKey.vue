<script setup lang="ts">
/** Every boundary of a body, since some are always out of sight. */
import { boundaryColour } from './colour-scale.ts';

defineProps<{ names: readonly string[] }>();
</script>

<template>
  <ul class="keys" aria-label="Boundaries" tabindex="0">
    <li v-for="(name, position) in names" :key="position">
      <span class="dot" :style="{ color: boundaryColour(position) }" />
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
