<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ icon: Component; title: string; detail?: string }>();
</script>

<template>
  <button type="button" class="quiet">
    <component :is="icon" :size="16" :stroke-width="1.75" class="busy" />
    <span class="grow">
      <span class="truncated">{{ title }}</span>
      <span v-if="detail" class="help truncated">{{ detail }}</span>
    </span>
  </button>
</template>

<style scoped>
button {
  gap: 10px;
  width: 100%;
  min-width: 0;
  height: auto;
  padding: 4px 8px;
  text-align: left;
}
.truncated {
  display: block;
}
.help {
  font-weight: 400;
}
</style>
