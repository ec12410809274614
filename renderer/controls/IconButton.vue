<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ icon: Component; label: string }>();
</script>

<template>
  <button type="button" class="quiet icon" :aria-label="label" :title="label">
    <component :is="icon" :size="14" />
  </button>
</template>

<style scoped>
.icon {
  flex: none;
  width: 24px;
  height: 24px;
  padding: 0;
  color: var(--muted);
}
</style>
