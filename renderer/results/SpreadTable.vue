<script setup lang="ts">
import { formatResult } from '../text/numbers.ts';
import type { Spread } from './figures.ts';

defineProps<{ spreads: Spread[] }>();
</script>

<template>
  <table class="figures" aria-label="Outputs under uncertainty">
    <thead>
      <tr>
        <th v-for="title in ['Name', 'Nominal', 'Mean', 'Deviation']" :key="title" scope="col">
          {{ title }}
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ name, nominal, mean, deviation } in spreads" :key="name">
        <th scope="row" :title="name">{{ name }}</th>
        <td :title="String(nominal)">{{ formatResult(nominal, 4) }}</td>
        <td :title="String(mean)">{{ formatResult(mean, 4) }}</td>
        <td :title="String(deviation)">{{ formatResult(deviation, 3) }}</td>
      </tr>
    </tbody>
  </table>
</template>
