<script setup lang="ts">
import { usePreview } from '../state/preview.ts';
import { useProject } from '../state/project.ts';
import { useResults } from '../state/results.ts';
import { formatCount } from '../text/numbers.ts';
import { runKind, runStatus } from '../text/words.ts';
import type { RunEntry } from '../../main/workspace/api.ts';

const [project, results, preview] = [useProject(), useResults(), usePreview()];
const clock = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

function choose(run: RunEntry): void {
  results.choose(run);
  preview.preferred = false;
}
</script>

<template>
  <p v-if="project.runs.length === 0" class="muted">
    None yet. Solve simulates the case as it stands; Optimize improves its shape.
  </p>
  <ul v-else>
    <li v-for="run in project.runs" :key="run.id">
      <button
        type="button"
        class="quiet"
        :aria-current="run.id === results.run?.id"
        :title="`Started ${clock.format(new Date(run.started))}`"
        @click="choose(run)"
      >
        <span class="line">
          <span class="grow truncated">Run {{ run.id }} · {{ runKind(run) }}</span>
          <span class="dot" :class="runStatus(run).tone" />
          <span :class="runStatus(run).tone">{{ runStatus(run).title }}</span>
        </span>
        <span class="help">
          <template v-if="run.kind === 'optimize' && run.iterations > 0"
            >{{ formatCount(run.iterations, 'iteration') }}.
          </template>
          {{ run.reason }}
        </span>
      </button>
    </li>
  </ul>
</template>

<style scoped>
ul {
  max-height: 24vh;
  margin: 0 -6px;
  overflow-y: auto;
}
button {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0;
  width: 100%;
  height: auto;
  padding: 4px 5px;
  text-align: left;
  white-space: normal;
}
.line {
  display: flex;
  align-items: center;
  gap: 5px;
}
.help {
  font-weight: 400;
}
</style>
