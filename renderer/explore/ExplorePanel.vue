<script setup lang="ts">
/** A training as it goes, and then the sliders of its model. */
import { Square, StepForward } from '@lucide/vue';
import { computed } from 'vue';
import type { RunEntry } from '../../main/workspace/api.ts';
import PanelSection from '../results/PanelSection.vue';
import CommandButton from '../shell/CommandButton.vue';
import { useExplore } from '../state/explore.ts';
import { useSolver } from '../state/solver.ts';
import { formatCount } from '../text/numbers.ts';
import { runStatus } from '../text/words.ts';
import InputSliders from './InputSliders.vue';
import ModelFigures from './ModelFigures.vue';
import PointActions from './PointActions.vue';
import PredictedOutputs from './PredictedOutputs.vue';

const { run } = defineProps<{ run: RunEntry }>();
const [explore, solver] = [useExplore(), useSolver()];

const message = computed(() => (run.status === 'running' ? solver.progress?.message : run.reason));
const progress = computed(() => {
  const [, done, all] = /(\d+) of (\d+)$/.exec(message.value ?? '') ?? [];
  return all === undefined ? {} : { value: Number(done) - 1, max: Number(all) };
});
</script>

<template>
  <aside aria-label="Explore" tabindex="0">
    <PanelSection
      v-if="!explore.model || !(explore.working || run.status === 'converged')"
      :title="run.name ?? `Run ${run.id}`"
      :note="formatCount(explore.solves.length, 'full solve')"
    >
      <p class="help" role="status">
        <strong :class="runStatus(run).tone">{{ runStatus(run).title }}.</strong> {{ message }}
      </p>
      <template v-if="run.status === 'running'">
        <progress v-bind="progress" :key="progress.max" aria-label="Training" />
        <CommandButton name="stop" label="Stop the training" :icon="Square" />
      </template>
      <CommandButton
        v-else-if="run.resumable"
        name="resume"
        label="Resume the training"
        :icon="StepForward"
      />
      <p v-if="!explore.model" class="help">The sliders appear once the model is trained.</p>
    </PanelSection>
    <template v-if="explore.model">
      <InputSliders />
      <PredictedOutputs :model="explore.model" />
      <PointActions :model="explore.model" />
      <PanelSection title="Reduced model" :note="run.name ?? `run ${run.id}`">
        <ModelFigures :model="explore.model" />
      </PanelSection>
    </template>
    <PanelSection v-if="explore.run?.notices.length" title="Notices">
      <p v-for="notice in new Set(explore.run.notices)" :key="notice" class="help">{{ notice }}</p>
    </PanelSection>
  </aside>
</template>

<style scoped>
aside {
  overflow: hidden auto;
}
progress {
  width: 100%;
  accent-color: var(--accent);
}
</style>
