<script setup lang="ts">
import type { GradientCheck } from '../../solver/process/protocol.ts';
import { formatNumber } from '../text/numbers.ts';

defineProps<{ check: GradientCheck }>();
/** Central differences at their best step are seldom worse than this. */
const agreement = 1e-5;
</script>

<template>
  <p v-if="check.relativeError < agreement" class="good">The gradient agrees with central differences.</p>
  <p v-else class="caution">
    The gradient differs from central differences. An output may not be smooth here.
  </p>
  <table class="figures" aria-label="Gradient errors">
    <thead>
      <tr>
        <th scope="col">Function</th>
        <th scope="col">Step</th>
        <th scope="col">Relative error</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="({ name, step, relativeError }, position) in check.functions" :key="position">
        <th scope="row" :title="name">{{ name }}</th>
        <td>{{ formatNumber(step, 2) }}</td>
        <td>{{ formatNumber(relativeError, 2) }}</td>
      </tr>
    </tbody>
  </table>
</template>
