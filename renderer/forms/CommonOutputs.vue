<script setup lang="ts">
import { Check, Plus } from '@lucide/vue';
import { computed } from 'vue';
import { useDraft } from '../state/draft.ts';
import { usePreview } from '../state/preview.ts';
import { inWords } from '../text/words.ts';
import { commonOutputs, withOutput } from './common-outputs.ts';
import { builtIn, declared } from './names.ts';

const [draft, preview] = [useDraft(), usePreview()];
const own = computed(() => declared(draft.value, 'output'));
const always = computed(() => builtIn(draft.value, 'output').filter((name) => !own.value.includes(name)));
</script>

<template>
  <p v-if="always.length > 0" class="help">Always reported: {{ always.join(', ') }}.</p>
  <div class="common">
    <button
      v-for="output in commonOutputs(preview.scene)"
      :key="output.name"
      type="button"
      :aria-label="`Add ${inWords(output.name).toLowerCase()}`"
      :aria-description="output.help"
      :aria-disabled="own.includes(output.name)"
      @click="own.includes(output.name) || draft.edit(withOutput(draft.value, output))"
    >
      <component :is="own.includes(output.name) ? Check : Plus" :size="12" />{{ inWords(output.name) }}
    </button>
  </div>
</template>

<style scoped>
.common {
  display: flex;
  flex-wrap: wrap;
  gap: 4px;
}
button {
  height: 22px;
  padding: 0 7px 0 4px;
  gap: 2px;
  border-radius: 11px;
  font-size: 11px;
}
button[aria-disabled='true'] {
  border-color: var(--rule);
  color: var(--muted);
  cursor: default;
}
</style>
