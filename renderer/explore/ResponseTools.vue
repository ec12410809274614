<script setup lang="ts">
/** What the response plot is of. */
import { computed } from 'vue';
import { useExplore } from '../state/explore.ts';
import { useResponse } from '../state/response.ts';

const [explore, plots] = [useExplore(), useResponse()];
const others = computed(() => explore.inputs.filter(({ name }) => name !== plots.axes.at(0)?.name));
const chosen = ({ target }: Event): string => (target as HTMLSelectElement).value;
</script>

<template>
  <span v-if="plots.output" class="choices muted">
    <select :value="plots.output" aria-label="Response of" @change="plots.choose('output', chosen($event))">
      <option v-for="name in plots.outputs" :key="name">{{ name }}</option>
    </select>
    over
    <select
      :value="plots.axes.at(0)?.name"
      aria-label="Response over"
      @change="plots.choose('x', chosen($event))"
    >
      <option v-for="{ name, title } in explore.inputs" :key="name" :value="name">{{ title }}</option>
    </select>
    <select
      v-if="others.length > 0"
      :value="plots.axes.at(1)?.name ?? ''"
      aria-label="Second input"
      title="A second input makes it a map"
      @change="plots.choose('y', chosen($event))"
    >
      <option value="">alone</option>
      <option v-for="{ name, title } in others" :key="name" :value="name">and {{ title }}</option>
    </select>
  </span>
</template>

<style scoped>
.choices {
  display: flex;
  align-items: center;
  gap: 4px;
}
.choices select {
  max-width: 112px;
  height: 22px;
}
</style>
