<script setup lang="ts">
import { useResponse } from '../state/response.ts';

const plots = useResponse();
</script>

<template>
  <select
    :value="plots.signal"
    aria-label="Output over time"
    @change="plots.choose('signal', ($event.target as HTMLSelectElement).value)"
  >
    <option v-for="name in plots.signals" :key="name">{{ name }}</option>
  </select>
</template>
