<script setup lang="ts">
import { computed, ref, useId, watch } from 'vue';

defineOptions({ inheritAttrs: false });
const { text, suggest, unit } = defineProps<{
  text: string;
  /** What to offer for the text so far. */
  suggest?: (typed: string) => string[];
  unit?: string;
}>();
/** Sent on Enter or on leaving the field, so that half a number starts no work. */
const emit = defineEmits<{ commit: [text: string] }>();

const listId = useId();
const [typed, focused] = [ref(text), ref(false)];
const suggestions = computed(() => (focused.value && suggest?.(typed.value)) || []);
watch(
  () => text,
  () => (typed.value = text),
);
</script>

<template>
  <span class="box">
    <input
      v-model="typed"
      v-bind="$attrs"
      type="text"
      autocomplete="off"
      spellcheck="false"
      :title="typed.length > 12 ? typed : undefined"
      :list="suggest ? listId : undefined"
      :style="unit && { paddingRight: `${unit.length + 1.4}ch` }"
      @focus="focused = true"
      @blur="focused = false"
      @change="emit('commit', typed)"
      @keydown.escape="typed = text"
    />
    <span v-if="unit" class="unit help" aria-hidden="true">{{ unit }}</span>
    <datalist v-if="suggest" :id="listId">
      <option v-for="name in suggestions" :key="name" :value="name" />
    </datalist>
  </span>
</template>

<style scoped>
.box {
  position: relative;
  display: flex;
  flex: 1;
  align-items: center;
  min-width: 0;
}
.unit {
  position: absolute;
  right: 6px;
  pointer-events: none;
}
</style>
