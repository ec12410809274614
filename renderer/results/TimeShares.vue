<script setup lang="ts">
import { computed } from 'vue';
import type { Times } from '../../solver/process/protocol.ts';
import { phases } from '../chart/run-graphs.ts';

const { times } = defineProps<{ times: Times }>();
const parts = computed(() => phases(times));
</script>

<template>
  <div class="shares" aria-hidden="true">
    <span
      v-for="{ key, colour, percent } in parts"
      :key="key"
      :style="{ flexGrow: percent, background: colour }"
    />
  </div>
  <table class="figures" aria-label="Where the time goes">
    <tbody>
      <tr v-for="{ key, title, colour, seconds, percent } in parts" :key="key">
        <th scope="row" class="muted"><span class="swatch" :style="{ background: colour }" />{{ title }}</th>
        <td>{{ seconds.toFixed(2) }} s</td>
        <td class="muted">{{ percent.toFixed(0) }}%</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
.shares {
  display: flex;
  gap: 1px;
  height: 8px;
  border-radius: 2px;
  overflow: hidden;
}
.swatch {
  display: inline-block;
  width: 8px;
  height: 8px;
  margin-right: 6px;
  border-radius: 2px;
}
</style>
