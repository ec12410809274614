<script setup lang="ts">
import { computed } from 'vue';
import { formatResult } from '../text/numbers.ts';
import type { Variable } from './variables.ts';

const { variables } = defineProps<{ variables: Variable[] }>();

/** A bar runs from zero, or the nearer bound, to the value, on a track that spans the bounds. */
const rows = computed(() => {
  const reach = Math.max(...variables.map(({ value }) => Math.abs(value))) || 1;
  return variables.map(({ name, value, bounds }) => {
    const [low, high] = bounds ?? [-reach, reach];
    const percent = (at: number): number =>
      Math.min(Math.max((100 * (at - low)) / (high - low || 1), 0), 100);
    const [from, to] = [percent(0), percent(value)];
    return {
      name,
      text: formatResult(value, 4),
      help: bounds && `Bounds: ${low} to ${high}`,
      atBound: bounds !== undefined && (to < 1e-4 || to > 100 - 1e-4),
      bar: { marginLeft: `${Math.min(from, to)}%`, width: `${Math.abs(to - from)}%` },
    };
  });
});
</script>

<template>
  <table class="figures" aria-label="Design variables">
    <tbody>
      <tr v-for="({ name, text, help, atBound, bar }, position) in rows" :key="position">
        <th scope="row" class="muted" :title="name">{{ name }}</th>
        <td :title="help">
          <div class="track" :class="atBound ? 'caution' : 'busy'"><div :style="bar" /></div>
        </td>
        <td class="value" :class="{ caution: atBound }" :title="atBound ? 'At its bound' : undefined">
          {{ text }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
.track {
  width: 100px;
  background: var(--rule);
}
.track > div {
  min-width: 1px;
  height: 6px;
  background: currentColor;
}
.value {
  min-width: 72px;
}
</style>
