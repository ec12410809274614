<script setup lang="ts">
import { computed } from 'vue';
import type { RunDetail } from '../../main/workspace/api.ts';
import type { IterationRecord } from '../../solver/process/protocol.ts';
import { formatChange, formatResult } from '../text/numbers.ts';

const { run, record } = defineProps<{ run: RunDetail; record?: IterationRecord }>();

const rows = computed((): { name: string; start?: number; current: number }[] => {
  if (!record)
    return Object.entries(run.summary?.outputs ?? {}).map(([name, current]) => ({ name, current }));
  const [first] = run.history;
  return [
    { name: 'Objective', start: first.objective, current: record.objective },
    ...Object.entries(record.outputs).map(([name, current]) => ({
      name,
      start: first.outputs[name],
      current,
    })),
  ];
});
</script>

<template>
  <p v-if="rows.length === 0" class="muted">This case asks for no outputs.</p>
  <table v-else class="figures" :class="{ optimization: record }" aria-label="Outputs">
    <thead v-if="record">
      <tr>
        <th scope="col">Name</th>
        <th scope="col">Start</th>
        <th scope="col">Current</th>
        <th scope="col">Change</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="({ name, start, current }, position) in rows" :key="position">
        <th scope="row" :title="name">{{ name }}</th>
        <td v-if="start !== undefined" :title="String(start)">{{ formatResult(start, 5) }}</td>
        <td :title="String(current)">{{ formatResult(current, record ? 5 : 7) }}</td>
        <td v-if="start !== undefined">{{ formatChange(start, current) }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
.optimization tbody tr:first-child > * {
  font-weight: 600;
}
</style>
