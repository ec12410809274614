<script setup lang="ts">
/** Asks for the POD modes over a window of time, and plots their energies and coefficients. */
import { computed } from 'vue';
import { useMessages } from '../state/messages.ts';
import { useSignals } from '../state/signals.ts';
import { useWindowModes } from '../state/window-modes.ts';
import NumberInput from '../viewport/NumberInput.vue';
import GraphPanel from './GraphPanel.vue';

const [modes, signals, { attempt }] = [useWindowModes(), useSignals(), useMessages()];
const graphs = computed(() => modes.graphs());

function seek(x: number, position: number): void {
  if (position > 0) signals.seek(x);
  else modes.mode = Math.max(0, Math.min(modes.count, Math.round(x)) - 1);
}
</script>

<template>
  <div class="choices">
    <select v-model="modes.field" aria-label="Field to decompose">
      <option v-for="{ name, title } in modes.choices" :key="name" :value="name">{{ title }}</option>
    </select>
    <label
      >from<NumberInput :value="modes.from" aria-label="Window from" @commit="modes.from = $event"
    /></label>
    <label>to<NumberInput :value="modes.to" aria-label="Window to" @commit="modes.to = $event" /></label>
    <label title="Decompose what is left after the mean over the window">
      <input v-model="modes.centred" type="checkbox" />less its mean
    </label>
    <button v-if="modes.asked" type="button" @click="attempt(modes.stop)">Cancel</button>
    <button v-else type="button" :disabled="!modes.field" @click="attempt(modes.find)">Find modes</button>
    <select v-if="modes.count > 0" v-model="modes.mode" aria-label="Mode to show">
      <option v-for="number in modes.count" :key="number" :value="number - 1">Mode {{ number }}</option>
    </select>
  </div>
  <GraphPanel
    v-if="graphs.length > 0"
    :graphs="graphs"
    :stacked="false"
    :cursor="modes.cursor"
    :seek="seek"
  />
  <p v-else class="muted" role="status">
    {{
      modes.asked
        ? 'Finding the modes…'
        : 'The shapes that hold most of a field’s change over a window of time.'
    }}
  </p>
</template>

<style scoped>
.choices,
label {
  display: flex;
  flex: none;
  align-items: center;
  gap: 4px;
  white-space: nowrap;
}
.choices {
  flex-wrap: wrap;
  gap: 2px 8px;
  padding: 3px 6px 0;
}
.choices :is(select, button) {
  width: auto;
  max-width: 120px;
  height: 22px;
}
.choices input[type='text'] {
  height: 22px;
}
</style>
