<script setup lang="ts">
/** The panel of the chosen step, and the lead to the next. */
import { ArrowRight, Download } from '@lucide/vue';
import { computed } from 'vue';
import SettingsPanel from '../forms/SettingsPanel.vue';
import RunPanel from '../runs/RunPanel.vue';
import { useGuide } from '../state/guide.ts';
import { useProject } from '../state/project.ts';
import { stepNames, useSteps, type Step } from '../state/steps.ts';
import DisplayPanel from '../viewport/DisplayPanel.vue';
import CommandButton from './CommandButton.vue';

const [project, steps, guide] = [useProject(), useSteps(), useGuide()];

const advice: Record<Step, string> = {
  Geometry: 'Close the outline, and click its boundaries to name them.',
  Mesh: 'The default sizes are fine to begin with.',
  Physics: 'Give each boundary its condition.',
  Design: 'Say what may move and what to improve, or skip this to only solve.',
  Run: 'Solve the case, optimize it, or train a model to explore.',
  Results: 'Write the design on show to a file.',
};

const standing = computed(() => guide.standings[steps.step]);
const next = computed(() => stepNames.at(stepNames.indexOf(steps.step) + 1));
const lead = computed(() => {
  const { mark, reason } = standing.value;
  if (mark === 'outdated') return `${reason}. Run it again to see the change.`;
  if (mark === 'wrong' || mark === 'missing') return reason;
  if (steps.step === 'Results' && mark === 'open') return 'Results come from a run.';
  return mark === 'done' && steps.step !== 'Mesh' && next.value ? '' : advice[steps.step];
});
const onward = computed(() => next.value ?? (standing.value.mark === 'open' ? 'Run' : undefined));
const ready = computed(
  () => standing.value.mark === 'done' || (standing.value.mark === 'open' && steps.step === 'Design'),
);
</script>

<template>
  <div id="step-panel" :key="project.generation">
    <DisplayPanel v-if="steps.step === 'Results'" />
    <SettingsPanel v-else><RunPanel v-if="steps.step === 'Run'" class="runs" /></SettingsPanel>
  </div>
  <div class="bar lead" role="group" aria-label="Next step">
    <p class="grow help" :title="lead">{{ lead }}</p>
    <button v-if="onward" type="button" :class="{ primary: ready }" @click="guide.goTo(onward)">
      {{ next ? 'Next:' : 'Go to' }} {{ onward }} <ArrowRight :size="14" />
    </button>
    <CommandButton v-else name="export" label="Export the design" class="primary" :icon="Download" />
  </div>
</template>

<style scoped>
#step-panel {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  min-height: 0;
  overflow: hidden auto;
}
.runs {
  margin: -10px -12px 0;
  border-bottom: 1px solid var(--border);
}
.lead {
  flex: 0 0 36px;
  gap: 8px;
  padding-left: 12px;
  border-top: 1px solid var(--border);
}
p {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
</style>
