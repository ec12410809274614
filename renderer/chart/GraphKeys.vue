<script setup lang="ts">
/** The common legend of some graphs. */
import { computed } from 'vue';
import type { Graph } from './graph.ts';
import { keysOf } from './layout.ts';

const { graphs } = defineProps<{ graphs: Graph[] }>();
const keys = computed(() => keysOf(...graphs));
</script>

<template>
  <ul v-if="keys.length > 0" class="keys">
    <li v-for="{ title, colour, dashed, faint, rings } in keys" :key="title">
      <span :class="[rings ? 'ring' : 'dash', { faint, dashed }]" :style="{ color: colour }" />
      <span class="muted">{{ title }}</span>
    </li>
  </ul>
</template>

<style scoped>
.dashed {
  border-top-style: dashed;
}
.faint {
  opacity: 0.3;
}
</style>
