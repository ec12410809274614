<script setup lang="ts">
import { computed } from 'vue';
import { runTitle, useComparison } from '../../state/comparison.ts';
import { useProject } from '../../state/project.ts';
import { useView } from '../../state/view.ts';
import NumberInput from '../NumberInput.vue';
import DisplayRow from './DisplayRow.vue';
import DisplaySection from './DisplaySection.vue';

const [project, comparison, view] = [useProject(), useComparison(), useView()];
const runId = computed({ get: () => comparison.run?.id, set: (id) => (comparison.chosen = { runId: id }) });
const groups = computed(() =>
  project.cases
    .map((entry) => ({ ...entry, runs: comparison.runs.filter(({ caseId }) => caseId === entry.id) }))
    .filter(({ runs }) => runs.length > 0),
);

function pick(iteration: number): void {
  comparison.chosen = { ...comparison.chosen, iteration: Math.max(Math.round(iteration), 0) };
}
</script>

<template>
  <DisplaySection title="Comparison">
    <DisplayRow v-model="comparison.on" :title="view.interval ? 'Overlay' : 'Beside'">
      <select v-model="runId" aria-label="Run to compare with">
        <optgroup v-for="{ id, case: { name }, runs } in groups" :key="id" :label="name ?? `Case ${id}`">
          <option v-for="run in runs" :key="run.id" :value="run.id">{{ runTitle(run) }}</option>
        </optgroup>
      </select>
    </DisplayRow>
    <DisplayRow
      v-if="
        comparison.place &&
        comparison.run &&
        (comparison.run.kind === 'optimize' || comparison.run.kind === 'sweep')
      "
      :title="comparison.run.kind === 'sweep' ? 'Point' : 'Iteration'"
    >
      <input
        type="range"
        aria-label="Slide the iterate to compare with"
        :max="comparison.run.iterations"
        :value="comparison.place.iteration ?? comparison.run.iterations"
        @input="pick(($event.target as HTMLInputElement).valueAsNumber)"
      />
      <NumberInput
        aria-label="Iterate to compare with"
        placeholder="Best"
        style="flex: 0 0 44px"
        :value="comparison.place.iteration"
        @commit="pick"
      />
    </DisplayRow>
  </DisplaySection>
</template>
