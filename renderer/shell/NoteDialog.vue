<script setup lang="ts">
import { ref } from 'vue';
import ModalDialog from '../controls/ModalDialog.vue';

const { note } = defineProps<{ subject: string; note: string }>();
const emit = defineEmits<{ answer: [note: string | null] }>();
const typed = ref(note);
</script>

<template>
  <ModalDialog :title="`Note on ${subject}`" @cancel="emit('answer', null)">
    <textarea
      v-model="typed"
      aria-label="Note"
      rows="6"
      @keydown.ctrl.enter.stop.prevent="emit('answer', typed)"
      @keydown.meta.enter.stop.prevent="emit('answer', typed)"
    />
    <template #answers>
      <button type="button" class="primary" @click="emit('answer', typed)">Keep</button>
    </template>
  </ModalDialog>
</template>
