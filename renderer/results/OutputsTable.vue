<script setup lang="ts">
/** Values, or with `titles` for their two columns, pairs of values and their change. */
import { formatChange, formatNumber, formatResult } from '../text/numbers.ts';

export interface OutputRow {
  name: string;
  before?: number;
  value: number;
  /** What it would gain on a perfect mesh. */
  error?: number;
  strong?: boolean;
}

defineProps<{ label: string; rows: OutputRow[]; titles?: [before: string, after: string] }>();
</script>

<template>
  <p v-if="rows.length === 0" class="muted">This case asks for no outputs.</p>
  <table v-else class="figures" :aria-label="label">
    <thead v-if="titles">
      <tr>
        <th v-for="title in ['Name', ...titles, 'Change']" :key="title" scope="col">{{ title }}</th>
      </tr>
    </thead>
    <tbody>
      <template v-for="({ name, before = NaN, value, error, strong }, position) in rows" :key="position">
        <tr :class="{ strong }">
          <th scope="row" :title="name">{{ name }}</th>
          <td v-if="titles" :title="String(before)">{{ formatResult(before, 5) }}</td>
          <td :title="String(value)">{{ formatResult(value, titles ? 5 : 7) }}</td>
          <td v-if="titles">{{ before === 0 && value !== 0 ? '—' : formatChange(before, value) }}</td>
        </tr>
        <tr v-if="error !== undefined" class="muted" title="What it would gain on a perfect mesh">
          <th scope="row" class="estimate" :aria-label="`Estimated error of ${name}`">estimated error</th>
          <td>{{ formatNumber(error, 2) }}</td>
        </tr>
      </template>
    </tbody>
  </table>
</template>

<style scoped>
.figures td {
  padding-left: 5px;
}
.figures th.estimate {
  padding-left: 10px;
}
.figures .strong > * {
  font-weight: 600;
}
</style>
