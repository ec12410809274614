<script setup lang="ts">
/** The run in progress and those that wait, of all cases. */
import { Square, X } from '@lucide/vue';
import { computed } from 'vue';
import type { RunEntry } from '../../main/workspace/api.ts';
import IconButton from '../controls/IconButton.vue';
import PanelSection from '../results/PanelSection.vue';
import { useJobs } from '../state/jobs.ts';
import { useMessages } from '../state/messages.ts';
import { useProject } from '../state/project.ts';
import { runKind, runStatus } from '../text/words.ts';

const [project, jobs, { attempt }] = [useProject(), useJobs(), useMessages()];
const runs = computed(() => [...(project.running ? [project.running] : []), ...project.queue]);

function about({ caseId, kind, status, iterations }: RunEntry): string {
  const reached = {
    solve: '',
    sweep: `point ${iterations}`,
    optimize: `iteration ${iterations}`,
    train: `solve ${iterations + 1}`,
  };
  const progress = status === 'running' && reached[kind];
  const { name } = project.cases.find(({ id }) => id === caseId)?.case ?? {};
  return [progress, name && `· ${name}`].filter(Boolean).join(' ');
}
</script>

<template>
  <PanelSection title="Queue">
    <p v-if="runs.length === 0" class="help">A run that you start while another goes on waits here.</p>
    <ol v-else>
      <li v-for="run in runs" :key="run.id">
        <div class="grow">
          <p class="truncated">{{ run.name ?? `Run ${run.id}` }} · {{ runKind(run) }}</p>
          <p class="help truncated">
            <span :class="runStatus(run).tone">{{ runStatus(run).title }}</span> {{ about(run) }}
          </p>
        </div>
        <IconButton
          :icon="run.status === 'running' ? Square : X"
          :label="
            run.status === 'running'
              ? `Stop run ${run.id}, and keep its ${run.kind === 'train' ? 'solves' : 'best design'}`
              : `Take run ${run.id} out of the queue`
          "
          @click="attempt(() => jobs.stopRun(run.id))"
        />
      </li>
    </ol>
    <button v-if="runs.length > 1" type="button" @click="attempt(jobs.stopAll)">Stop all</button>
  </PanelSection>
</template>

<style scoped>
li {
  display: flex;
  align-items: center;
  padding: 3px 0;
}
</style>
