<script setup lang="ts">
defineProps<{ title: string; label?: string; help?: string }>();
</script>

<template>
  <section class="section" role="group" :aria-label="label ?? title">
    <h3>{{ title }}</h3>
    <p v-if="help" class="help">{{ help }}</p>
    <slot />
  </section>
</template>

<style scoped>
.section {
  position: relative;
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
  margin: 6px 0;
}
.section:first-child {
  margin-top: 0;
}
h3 {
  padding-right: 48px;
}
</style>
