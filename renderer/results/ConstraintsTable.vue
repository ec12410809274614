<script setup lang="ts">
import type { ConstraintState } from '../../solver/process/protocol.ts';
import { formatResult } from '../text/numbers.ts';
import { constraintState, relationSigns } from './figures.ts';

defineProps<{ constraints: ConstraintState[] }>();
</script>

<template>
  <ul>
    <li v-for="(constraint, position) in constraints" :key="position">
      <span class="truncated" :title="constraint.text">{{ constraint.text }}</span>
      <span :class="constraintState(constraint).tone">{{ constraintState(constraint).title }}</span>
      <span class="help" :title="`${constraint.value} against ${constraint.bound}`">
        {{ formatResult(constraint.value, 6) }}, must be {{ relationSigns[constraint.relation] }}
        {{ formatResult(constraint.bound, 6) }}
      </span>
    </li>
  </ul>
</template>

<style scoped>
li {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  gap: 0 8px;
  padding: 2px 0;
  font-variant-numeric: tabular-nums;
}
.help {
  grid-column: 1 / -1;
}
</style>
