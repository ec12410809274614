<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ icon: Component; title: string; detail: string }>();
</script>

<template>
  <button type="button">
    <component :is="icon" :size="18" :stroke-width="1.75" class="busy" />
    <span class="grow">
      <span class="title">{{ title }}</span>
      <span class="detail muted">{{ detail }}</span>
    </span>
  </button>
</template>

<style scoped>
button {
  gap: 14px;
  height: auto;
  padding: 10px 16px;
  border-radius: 6px;
  background: var(--field);
  text-align: left;
  white-space: normal;
}
.title,
.detail {
  display: block;
}
.title {
  margin-bottom: 3px;
  font-size: 13px;
}
.detail {
  font-weight: 400;
}
</style>
