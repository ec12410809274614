<script setup lang="ts">
/** What the model predicts, and how far that can be trusted. */
import { computed } from 'vue';
import type { ModelSummary } from '../../main/workspace/api.ts';
import PanelSection from '../results/PanelSection.vue';
import { useExplore } from '../state/explore.ts';
import { formatNumber, formatResult } from '../text/numbers.ts';
import { objectiveName, resultsOf } from './inputs.ts';

const { model } = defineProps<{ model: ModelSummary }>();
const explore = useExplore();

const rows = computed(() => {
  const { prediction, step = 0 } = explore;
  if (!prediction) return [];
  const { history, outputEstimates = {} } = prediction;
  const earlier = new Map(history && step < history.times.length - 1 ? Object.entries(history.outputs) : []);
  const estimates = new Map(Object.entries(outputEstimates).filter(([name]) => !earlier.has(name)));
  return [...resultsOf(model, prediction)].map(([name, value]) => ({
    name: name === objectiveName ? 'Objective' : name,
    value: earlier.get(name)?.[step] ?? value,
    estimate: estimates.get(name),
  }));
});
const note = computed(() => {
  const time = explore.prediction?.history?.times[explore.step ?? 0];
  return time === undefined ? undefined : `at time ${formatNumber(time)}`;
});
/** The solver knows a variable only by its number. */
const warnings = computed(() =>
  explore.prediction?.warnings.map((text) =>
    text.replace(
      /^variable \d+/,
      (name) => explore.inputs.find((input) => input.name === name)?.title ?? name,
    ),
  ),
);
</script>

<template>
  <PanelSection title="Prediction" :note="note" :aria-busy="!explore.current && !explore.failure">
    <p v-if="explore.failure" class="problem" role="alert">{{ explore.failure }}</p>
    <p v-else-if="!explore.prediction" class="muted">Loading the model…</p>
    <p v-else-if="!explore.prediction.converged" class="problem" role="alert">
      The reduced model has no solution here, so the view shows the last that it had.
      {{ explore.prediction.reason }}
    </p>
    <template v-else>
      <table v-if="rows.length > 0" class="figures" aria-label="Predicted outputs">
        <thead>
          <tr>
            <th scope="col">Output</th>
            <th scope="col">Value</th>
            <th v-if="model.checks" scope="col" title="An estimate from the checks, and no bound">
              Est. error
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="({ name, value, estimate }, position) in rows" :key="position">
            <th scope="row" :title="name">{{ name }}</th>
            <td :title="String(value)">{{ formatResult(value, 6) }}</td>
            <td v-if="model.checks" class="muted estimate">
              {{ estimate === undefined ? '' : formatNumber(estimate, 1) }}
            </td>
          </tr>
        </tbody>
      </table>
      <table class="figures" aria-label="Relative error of the fields">
        <tbody>
          <tr title="Relative to the size of the fields. The true error may be greater">
            <th scope="row" class="muted">Estimated error of the fields</th>
            <td>{{ formatResult(explore.prediction.errorEstimate, 2) }}</td>
          </tr>
          <tr v-if="explore.bounds" title="The true error is no greater">
            <th scope="row" class="muted">Proved bound on it</th>
            <td>{{ formatResult(explore.prediction.errorBound ?? NaN, 2) }}</td>
          </tr>
        </tbody>
      </table>
    </template>
    <p v-for="text in warnings" :key="text" class="help warning" role="status">{{ text }}</p>
  </PanelSection>
</template>

<style scoped>
.estimate {
  min-width: 62px;
}
.warning {
  padding: 5px 8px;
  border-radius: 4px;
  background: var(--caution-ground);
  color: var(--text);
}
</style>
