<script setup lang="ts">
import { LoaderCircle } from '@lucide/vue';
import { computed } from 'vue';
import { useDraft } from '../state/draft.ts';
import { useFiles } from '../state/files.ts';
import { useGuide } from '../state/guide.ts';
import { useProject } from '../state/project.ts';
import { useSolver, type Task } from '../state/solver.ts';
import { useResults } from '../state/results.ts';
import { formatCount, formatNumber } from '../text/numbers.ts';
import { fileName } from '../text/paths.ts';
import { caseTitle, inWords, runStatus } from '../text/words.ts';

const [project, solver, draft] = [useProject(), useSolver(), useDraft()];
const [files, results] = [useFiles(), useResults()];
const guide = useGuide();
const taskTitles: Partial<Record<Task, string>> = {
  mesh: 'Checking the case',
  'check-gradient': 'Gradient check',
  predict: 'Check against the full model',
};

const activity = computed(() =>
  project.running
    ? `Run ${project.running.id}`
    : solver.task && (taskTitles[solver.task] ?? inWords(solver.task)),
);
const text = computed(() => {
  const { run } = results;
  if (!activity.value) return run ? `Run ${run.id}: ${run.reason ?? runStatus(run).title}` : 'Ready';
  const { message, residual } = solver.progress ?? {};
  const waiting = project.queue.length > 0 && `${project.queue.length} in the queue`;
  const parts = [
    activity.value,
    message,
    residual !== undefined && `residual ${formatNumber(residual, 2)}`,
    waiting,
  ];
  return [...new Set(parts)].filter(Boolean).join(' · ');
});
const saving = computed(() => {
  if (!files.path) return 'Not saved';
  return `Saved in ${fileName(files.path)}`;
});
/** A sketch that has not been begun is no error. */
const erring = computed(
  () => draft.problems.length > 0 && Object.values(guide.standings).some(({ mark }) => mark === 'wrong'),
);
</script>

<template>
  <footer class="bar">
    <LoaderCircle v-if="activity" :size="12" class="spinner busy" />
    <span class="grow truncated" role="status" aria-label="Status" :aria-busy="!!activity">{{ text }}</span>
    <button v-if="erring" type="button" class="quiet bad" @click="draft.reveal">
      {{ formatCount(draft.problems.length, 'error') }} in the case
    </button>
    <button
      v-if="draft.refused"
      type="button"
      class="quiet"
      title="Go back to the last settings that had no errors"
      @click="draft.revert"
    >
      Discard these edits
    </button>
    <h1 class="truncated">{{ project.entry && caseTitle(project.entry) }}</h1>
    <span class="divider" />
    <span class="place truncated" :class="files.unsavedWork ? 'caution' : 'muted'" :title="files.path">
      {{ saving }}
    </span>
  </footer>
</template>

<style scoped>
footer {
  gap: 6px;
  padding: 0 12px;
  border-top: 1px solid var(--border);
  background: var(--app);
  font-size: 11px;
}
button {
  height: 20px;
}
h1,
.place {
  max-width: 25%;
  font-weight: 500;
}
.divider {
  height: 12px;
}
.spinner {
  /* In steps, since a smooth turn would take frames from the solver where there is no graphics card. */
  animation: turn 1.2s steps(8) infinite;
}
@keyframes turn {
  to {
    rotate: 1turn;
  }
}
@media (prefers-reduced-motion) {
  .spinner {
    animation: none;
  }
}
</style>
