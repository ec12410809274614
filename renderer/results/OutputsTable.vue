<script setup lang="ts">
import { computed } from 'vue';
import type { RunDetail } from '../../main/workspace/api.ts';
import type { IterationRecord, SolveSummary } from '../../solver/process/protocol.ts';
import { formatChange, formatNumber, formatResult } from '../text/numbers.ts';

const { run, record, solved } = defineProps<{
  run: RunDetail;
  record?: IterationRecord;
  solved?: SolveSummary;
}>();
const errors = computed(() => new Map(Object.entries(solved?.errorEstimates ?? {})));

/** Without those that all operating points or load cases share with their mean, such as the area. */
function distinct(outputs: Record<string, number> = {}): [string, number][] {
  const differs = (name: string): boolean =>
    Object.entries(outputs).some(
      ([other, value]) =>
        other.endsWith(`.${name}`) && !(Math.abs(value - outputs[name]) <= 1e-12 * Math.abs(outputs[name])),
    );
  return Object.entries(outputs).filter(
    ([name]) => !name.includes('.') || errors.value.has(name) || differs(name.split('.')[1]),
  );
}

const rows = computed((): { name: string; start?: number; current: number }[] => {
  if (!record) return distinct(solved?.outputs).map(([name, current]) => ({ name, current }));
  const [first] = run.history;
  return [
    { name: 'Objective', start: first.objective, current: record.objective },
    ...distinct(record.outputs).map(([name, current]) => ({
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
      <template v-for="({ name, start, current }, position) in rows" :key="position"
        ><tr>
          <th scope="row" :title="name">{{ name }}</th>
          <td v-if="start !== undefined" :title="String(start)">{{ formatResult(start, 5) }}</td>
          <td :title="String(current)">{{ formatResult(current, record ? 5 : 7) }}</td>
          <td v-if="start !== undefined">{{ formatChange(start, current) }}</td>
        </tr>
        <tr v-if="errors.has(name)" class="muted" title="What it would gain on a perfect mesh">
          <th scope="row" class="estimate" :aria-label="`Estimated error of ${name}`">estimated error</th>
          <td>{{ formatNumber(errors.get(name) ?? NaN, 2) }}</td>
        </tr></template
      >
    </tbody>
  </table>
</template>

<style scoped>
.figures th.estimate {
  padding-left: 10px;
}
.optimization tbody tr:first-child > * {
  font-weight: 600;
}
</style>
