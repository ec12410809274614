<script setup lang="ts">
defineProps<{ title: string; note?: string }>();
</script>

<template>
  <section :aria-label="title">
    <header>
      <h2 class="truncated">{{ title }}</h2>
      <span class="help">{{ note }}</span>
    </header>
    <slot />
  </section>
</template>

<style scoped>
section {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
  padding: 10px 12px;
}
section + section {
  border-top: 1px solid var(--border);
}
header {
  display: flex;
  align-items: baseline;
  justify-content: space-between;
  gap: 8px;
}
.help {
  white-space: nowrap;
}
</style>
