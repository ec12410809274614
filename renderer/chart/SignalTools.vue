<script setup lang="ts">
/** Which outputs a chart of a run in time is of. */
import { useSignals } from '../state/signals.ts';

defineProps<{ title: string }>();
const signals = useSignals();
const shares = [
  [1, 'All the time'],
  [0.75, 'Last 75%'],
  [0.5, 'Last 50%'],
  [0.25, 'Last 25%'],
] as const;
</script>

<template>
  <template v-if="title === 'History'">
    <select v-if="signals.names.length > 1" v-model="signals.history" aria-label="Output to plot">
      <option value="">All that change</option>
      <option v-for="name in signals.names" :key="name">{{ name }}</option>
    </select>
  </template>
  <template v-else>
    <select v-if="title === 'Phase'" v-model="signals.second" aria-label="Output on the vertical axis">
      <option v-for="name in signals.names" :key="name">{{ name }}</option>
    </select>
    <select
      v-model="signals.first"
      :aria-label="title === 'Phase' ? 'Output on the horizontal axis' : 'Output to plot'"
    >
      <option v-for="name in signals.names" :key="name" :value="name">
        {{ title === 'Phase' ? 'against' : 'of' }} {{ name }}
      </option>
    </select>
    <select v-model="signals.share" aria-label="Part of the time" title="Leave out the start-up">
      <option v-for="[share, text] in shares" :key="share" :value="share">{{ text }}</option>
    </select>
  </template>
</template>
