<script setup lang="ts">
import {
  ChartSpline,
  CheckCheck,
  Download,
  FilePlus,
  FolderOpen,
  Play,
  Save,
  SaveAll,
  Square,
  StepForward,
  TrendingDown,
  Upload,
} from '@lucide/vue';
import { computed } from 'vue';
import { useJobs } from '../state/jobs.ts';
import { useProject } from '../state/project.ts';
import { methodWords } from '../text/words.ts';
import CommandButton from './CommandButton.vue';

const [jobs, project] = [useJobs(), useProject()];
const hasDesign = computed(() => project.entry?.case.design !== undefined);
</script>

<template>
  <header class="bar">
    <div class="bar files" role="toolbar" aria-label="Project">
      <CommandButton name="new" class="quiet" :icon="FilePlus" />
      <CommandButton name="open" class="quiet" :icon="FolderOpen" />
      <CommandButton name="save" class="quiet" :icon="Save" />
      <CommandButton name="saveAs" class="quiet" :icon="SaveAll" />
      <CommandButton name="import" class="quiet" :icon="Upload" />
      <CommandButton name="export" class="quiet" :icon="Download" />
    </div>
    <div class="bar jobs" role="toolbar" aria-label="Solver">
      <CommandButton name="solve" :class="{ primary: !hasDesign }" :icon="Play" />
      <CommandButton name="sweep" :icon="ChartSpline" />
      <span class="divider" />
      <CommandButton name="optimize" :class="{ primary: hasDesign }" :icon="TrendingDown" />
      <select v-model="jobs.method" aria-label="Method" :title="methodWords[jobs.method].help">
        <option v-for="({ title, help }, key) in methodWords" :key="key" :value="key" :title="help">
          {{ title }}
        </option>
      </select>
      <label title="The most iterations that Optimize or Resume takes">
        Limit
        <input
          v-model="jobs.limit"
          type="text"
          inputmode="numeric"
          placeholder="none"
          aria-label="Iteration limit"
          :aria-invalid="!jobs.limitValid"
        />
      </label>
      <span class="divider" />
      <CommandButton name="stop" :icon="Square" />
      <CommandButton name="resume" :icon="StepForward" />
      <span class="grow" />
      <CommandButton name="checkGradient" class="quiet spare" :icon="CheckCheck" />
    </div>
  </header>
</template>

<style scoped>
.bar {
  padding: 0;
  background: none;
}
header.bar {
  gap: 0;
  padding: 0 8px 0 4px;
  border-bottom: 1px solid var(--border);
  background: var(--app);
}
.files {
  flex: none;
  gap: 0;

  padding-right: 8px;
}
.files button {
  gap: 5px;
  padding: 0 6px;
}
.jobs {
  flex: 1;
}
select,
.jobs input {
  height: 26px;
}
label {
  display: flex;
  align-items: center;
  gap: 5px;
  margin-left: 4px;
  color: var(--muted);
}
.jobs input {
  width: 48px;
}
@media (width < 1220px) {
  .files {
    min-width: 0;
  }
  :is(.files, .spare) :deep(span) {
    display: none;
  }
}
</style>
