<script setup lang="ts">
import { TrendingDown } from '@lucide/vue';
import { computed } from 'vue';
import type { Example } from '../../main/workspace/api.ts';
import { physicsTitle } from '../forms/sections.ts';

const { example } = defineProps<{ example: Example }>();
const pictures = import.meta.glob<string>('../../resources/pictures/*.webp', {
  eager: true,
  import: 'default',
});
const picture = computed(() => pictures[`../../resources/pictures/${example.id}.webp`]);
</script>

<template>
  <button type="button">
    <span class="picture"><img v-if="picture" :src="picture" alt="" /></span>
    <span class="title">{{ example.title }}</span>
    <span class="help">
      <span class="grow truncated">{{ physicsTitle(example.physics) }}</span>
      <span
        v-if="example.hasDesign"
        class="busy"
        role="img"
        aria-label="with a design"
        title="Has a design to optimize"
        ><TrendingDown :size="12"
      /></span>
    </span>
  </button>
</template>

<style scoped>
button {
  display: grid;
  grid-template: auto 1fr auto / minmax(0, 1fr);
  align-items: start;
  gap: 3px;
  height: auto;
  padding: 0 0 8px;
  border-radius: 6px;
  overflow: hidden;
  text-align: left;
  white-space: normal;
}
.picture {
  display: block;
  margin-bottom: 4px;
  aspect-ratio: 16 / 9;
  border-bottom: 1px solid var(--rule);
  background: var(--canvas);
}
img {
  display: block;
  width: 100%;
}
.title,
.help {
  padding: 0 8px;
}
.help,
.busy {
  display: flex;
  align-items: center;
  font-weight: 400;
}
</style>
