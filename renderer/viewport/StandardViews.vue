<script setup lang="ts">
import { computed } from 'vue';
import { standardViews, type Angles } from './camera.ts';

const { angles } = defineProps<{ angles: Angles }>();
const emit = defineEmits<{ choose: [angles: Angles] }>();

const views = Object.values(standardViews);
const position = computed({
  get: () => views.findIndex(({ turn, tilt }) => turn === angles.turn && tilt === angles.tilt),
  set: (chosen) => emit('choose', views[chosen]),
});
</script>

<template>
  <select v-model="position" aria-label="Standard view">
    <option :value="-1" disabled hidden>View…</option>
    <option v-for="(_, title, at) in standardViews" :key="title" :value="at">{{ title }}</option>
  </select>
</template>

<style scoped>
select {
  width: 72px;
  margin: 0 5px 0 2px;
}
</style>
