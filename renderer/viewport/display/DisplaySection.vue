<script setup lang="ts">
defineProps<{ title: string }>();
</script>

<template>
  <section :aria-label="title">
    <h3>{{ title }}</h3>
    <slot />
  </section>
</template>

<style scoped>
section {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
  padding: 8px 12px;
}
section + section {
  border-top: 1px solid var(--rule);
}
</style>
