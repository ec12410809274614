<script setup lang="ts">
import { CircleAlert, CircleCheck, CircleDashed, CircleEllipsis, CircleX, History } from '@lucide/vue';
import type { Mark } from './standing.ts';

defineProps<{ mark: Mark }>();

/** Each has a shape of its own, so that none is told by its colour alone. */
const marks = {
  done: { icon: CircleCheck, tone: 'good', name: 'Done' },
  open: { icon: CircleDashed, tone: 'muted', name: 'Not begun' },
  busy: { icon: CircleEllipsis, tone: 'busy', name: 'In progress' },
  missing: { icon: CircleAlert, tone: 'caution', name: 'Incomplete' },
  outdated: { icon: History, tone: 'caution', name: 'Out of date' },
  wrong: { icon: CircleX, tone: 'bad', name: 'Wrong' },
};
</script>

<template>
  <span role="img" :aria-label="marks[mark].name" :title="marks[mark].name" :class="marks[mark].tone">
    <component :is="marks[mark].icon" :size="14" />
  </span>
</template>

<style scoped>
span {
  display: flex;
}
</style>
