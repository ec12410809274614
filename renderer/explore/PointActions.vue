<script setup lang="ts">
/** What can be done with the present point, and what its check found. */
import { CheckCheck, PencilLine, TrendingDown } from '@lucide/vue';
import { computed } from 'vue';
import type { ModelSummary } from '../../main/workspace/api.ts';
import PanelSection from '../results/PanelSection.vue';
import { useExplore } from '../state/explore.ts';
import { useJobs } from '../state/jobs.ts';
import { useMessages } from '../state/messages.ts';
import { useProject } from '../state/project.ts';
import { useSolver } from '../state/solver.ts';
import { formatNumber, formatResult } from '../text/numbers.ts';
import { objectiveName, resultsOf } from './inputs.ts';

const { model } = defineProps<{ model: ModelSummary }>();
const [explore, jobs, solver, project, { attempt }] = [
  useExplore(),
  useJobs(),
  useSolver(),
  useProject(),
  useMessages(),
];

const checking = computed(() => solver.doing('predict'));
const hasObjective = computed(() => {
  const { minimize, maximize } = project.entry?.case.design ?? {};
  return (minimize ?? maximize) !== undefined;
});
const rows = computed(() => {
  const { check } = explore;
  if (!check?.check) return [];
  const predicted = resultsOf(model, check);
  return [...resultsOf(model, check.check)].map(([name, full]) => ({
    name: name === objectiveName ? 'Objective' : name,
    full,
    value: predicted.get(name) ?? NaN,
  }));
});
const verdict = computed(() => {
  if (!explore.check) return undefined;
  const { check, errorEstimate, warnings, reason, version, known } = explore.check;
  const found = check
    ? `The error of the fields was ${formatNumber(check.error, 2)}, against an estimate of ${formatNumber(errorEstimate, 2)}.`
    : (reason ?? warnings.at(-1));
  if (known) return `${found} The basis has this point already.`;
  const enriched = explore.run?.modelVersion !== version && !explore.working;
  return enriched ? `${found} The model has been rebuilt with this point.` : found;
});
</script>

<template>
  <PanelSection title="This point">
    <button
      type="button"
      class="primary"
      title="Solve the full model here, compare, and add its solution to the basis"
      :aria-disabled="checking || explore.working"
      @click="checking || explore.working || attempt(explore.checkAndEnrich)"
    >
      <CheckCheck :size="14" />{{
        checking ? 'Solving the full model…' : explore.working ? 'Enriching the basis…' : 'Check and enrich'
      }}
    </button>
    <table v-if="rows.length > 0" class="figures" aria-label="Check against the full model">
      <thead>
        <tr>
          <th v-for="title in ['Output', 'Predicted', 'Full', 'Error']" :key="title" scope="col">
            {{ title }}
          </th>
        </tr>
      </thead>
      <tbody :class="{ muted: !explore.checkedHere }">
        <tr v-for="({ name, value, full }, position) in rows" :key="position">
          <th scope="row" :title="name">{{ name }}</th>
          <td :title="String(value)">{{ formatResult(value, 5) }}</td>
          <td :title="String(full)">{{ formatResult(full, 5) }}</td>
          <td>{{ formatNumber(value - full, 1) }}</td>
        </tr>
      </tbody>
    </table>
    <p v-if="verdict" class="help" role="status">
      {{ explore.checkedHere ? '' : 'This check was of another point.' }} {{ verdict }}
    </p>
    <button
      type="button"
      title="Give the case these parameters and this shape"
      @click="attempt(explore.adopt)"
    >
      <PencilLine :size="14" />Use this design in the case
    </button>
    <button
      type="button"
      :title="
        hasObjective
          ? 'Optimize the case, beginning with the modes of this model'
          : 'Needs an objective, under Design'
      "
      :disabled="!hasObjective"
      @click="attempt(() => jobs.optimize(explore.run?.id))"
    >
      <TrendingDown :size="14" />Optimize from this basis
    </button>
  </PanelSection>
</template>

<style scoped>
button {
  justify-content: start;
}
button[aria-disabled='true'] {
  opacity: 0.6;
  cursor: default;
}
</style>
