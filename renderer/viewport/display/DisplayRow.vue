<script setup lang="ts">
/** A name and its controls. With a model, the name switches the rest on and off. */
const { title, help } = defineProps<{ title: string; help?: string }>();
const on = defineModel<boolean | undefined>({ default: undefined });
</script>

<template>
  <div class="row" :title="help">
    <label v-if="on !== undefined" :class="{ alone: !$slots.default }"
      ><input v-model="on" type="checkbox" />{{ title }}</label
    >
    <span v-else class="muted" aria-hidden="true">{{ title }}</span>
    <div v-if="on !== false && $slots.default" class="controls"><slot /></div>
  </div>
</template>

<style scoped>
.row {
  display: grid;
  grid-template-columns: 96px minmax(0, 1fr);
  align-items: center;
  min-height: 24px;
}
label,
.controls {
  display: flex;
  align-items: center;
  gap: 4px;
}
label {
  gap: 6px;
}
.alone {
  grid-column: 1 / -1;
}
.controls > :deep(:is(input, select)) {
  flex: 1;
  width: 0;
}
.controls > :deep(button:not(.icon)) {
  height: 24px;
}
</style>
