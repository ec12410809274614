<script setup lang="ts">
import { computed, ref } from 'vue';
import type { ExportOptions } from '../../main/workspace/api.ts';
import ModalDialog from '../controls/ModalDialog.vue';
import { readNumber } from '../forms/values.ts';
import type { SolidChoice } from '../state/dialogs.ts';

defineProps<{ choice: SolidChoice }>();
const emit = defineEmits<{ answer: [options: ExportOptions | null] }>();

const inside = ref<string>();
const typed = ref('');
const depth = computed(() => readNumber(typed.value.trim()));
const valid = computed(() => typed.value.trim() === '' || (depth.value ?? 0) > 0);

function accept(): void {
  if (valid.value) emit('answer', { depth: depth.value, inside: inside.value });
}
</script>

<template>
  <ModalDialog title="Export a solid" @cancel="emit('answer', null)">
    <label v-if="choice.bodies.length > 0">
      Solid
      <select v-model="inside" aria-label="Solid">
        <option :value="undefined">The volume of the fluid</option>
        <option v-for="name in choice.bodies" :key="name" :value="name">The body inside {{ name }}</option>
      </select>
    </label>
    <label v-if="choice.unit">
      Depth in {{ choice.unit }}
      <input
        v-model="typed"
        type="text"
        autocomplete="off"
        :aria-invalid="!valid"
        @keydown.enter.prevent="accept"
      />
      <span v-if="valid" class="help"
        >The outline is extruded this far. If empty, by the part's thickness, or else by 1.</span
      >
      <span v-else class="problem" role="alert">Give a number greater than 0.</span>
    </label>
    <template #answers>
      <button type="button" class="primary" :disabled="!valid" @click="accept">Export</button>
    </template>
  </ModalDialog>
</template>
