<script setup lang="ts">
/** Starts runs of the case in use. */
import { ChartSpline, Play, SlidersHorizontal, StepForward, TrendingDown } from '@lucide/vue';
import { computed } from 'vue';
import { trainedOver } from '../explore/inputs.ts';
import PanelSection from '../results/PanelSection.vue';
import CommandButton from '../shell/CommandButton.vue';
import { useJobs } from '../state/jobs.ts';
import { useProject } from '../state/project.ts';
import { useResults } from '../state/results.ts';
import { methodWords } from '../text/words.ts';
import RunQueue from './RunQueue.vue';

const [jobs, project, results] = [useJobs(), useProject(), useResults()];
const design = computed(() => project.entry?.case.design);
const aim = computed(() => {
  const { minimize, maximize, start, shape } = design.value ?? {};
  if ((minimize ?? maximize) === undefined) return 'Needs a shape and an objective, under Design.';
  const origin = start?.length ? 'seeded design' : shape?.length ? 'shape as drawn' : 'values in the case';
  return `${minimize ? 'Lowers' : 'Raises'} ${minimize ?? maximize}, from the ${origin}.`;
});
const training = computed(() => {
  const over = project.entry ? trainedOver(project.entry.case) : [];
  return over.length > 0
    ? `Makes a fast model to explore, over ${over.join(', ')}. Its settings are below.`
    : 'Needs a parameter with a range, or a shape.';
});
const resuming = computed(() =>
  results.run?.resumable
    ? `Goes on with run ${results.run.id}, by its own case and method.`
    : 'Goes on with a run that was stopped.',
);
</script>

<template>
  <div>
    <PanelSection title="Start a run">
      <div class="orders">
        <CommandButton name="solve" :class="{ primary: !design }" :icon="Play" />
        <p class="help">Simulates the case as it stands.</p>
        <CommandButton name="sweep" :icon="ChartSpline" />
        <p class="help">Solves over a range of one parameter.</p>
        <CommandButton name="optimize" :class="{ primary: design }" :icon="TrendingDown" />
        <p class="help">{{ aim }}</p>
        <CommandButton name="train" :icon="SlidersHorizontal" />
        <p class="help">{{ training }}</p>
        <CommandButton name="resume" :icon="StepForward" />
        <p class="help">{{ resuming }}</p>
        <label for="run-method">Method</label>
        <select id="run-method" v-model="jobs.method" aria-describedby="run-method-help">
          <option v-for="({ title }, key) in methodWords" :key="key" :value="key">{{ title }}</option>
        </select>
        <p id="run-method-help" class="help beneath">{{ methodWords[jobs.method].help }}</p>
        <label for="run-limit">Iteration limit</label>
        <input
          id="run-limit"
          v-model="jobs.limit"
          type="text"
          inputmode="numeric"
          placeholder="500"
          aria-describedby="run-limit-help"
          :aria-invalid="!jobs.limitValid"
        />
        <p id="run-limit-help" class="beneath" :class="jobs.limitValid ? 'help' : 'problem'">
          {{ jobs.limitValid ? 'For one Optimize or Resume.' : 'Give a whole number, or leave it empty.' }}
        </p>
      </div>
    </PanelSection>
    <RunQueue />
  </div>
</template>

<style scoped>
.orders {
  display: grid;
  grid-template-columns: 92px minmax(0, 1fr);
  align-items: center;
  gap: 6px 10px;
}
.orders button {
  justify-content: start;
}
.beneath {
  grid-column: 2;
  margin-top: -3px;
}
</style>
