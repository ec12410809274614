<script setup lang="ts">
import { ref } from 'vue';
import WindowContent from './shell/WindowContent.vue';
import { useProject } from './state/project.ts';
import { failureOf } from './state/workspace.ts';

/** The other stores begin from the project that is open, so they are made only once it is known. */
const loaded = ref(false);
const obstacle = ref('');
useProject()
  .load()
  .then(
    () => (loaded.value = true),
    (error: unknown) => (obstacle.value = failureOf(error).message),
  );
</script>

<template>
  <WindowContent v-if="loaded" />
  <p v-else-if="obstacle" role="alert">{{ obstacle }}</p>
</template>

<style scoped>
p {
  padding: 40vh 32px 0;
  font-size: 14px;
  text-align: center;
}
</style>
