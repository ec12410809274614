<script setup lang="ts">
import ModalDialog from '../controls/ModalDialog.vue';
import type { Question } from '../state/dialogs.ts';

defineProps<{ question: Question }>();
const emit = defineEmits<{ answer: [answer: string | null] }>();
</script>

<template>
  <ModalDialog :title="question.title" @cancel="emit('answer', null)">
    <p>{{ question.detail }}</p>
    <template #answers>
      <button
        v-for="answer in question.answers"
        :key="answer"
        type="button"
        :class="{ primary: answer === question.answers.at(-1) }"
        @click="emit('answer', answer)"
      >
        {{ answer }}
      </button>
    </template>
  </ModalDialog>
</template>
