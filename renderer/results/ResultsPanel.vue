<script setup lang="ts">
import { storeToRefs } from 'pinia';
import { computed } from 'vue';
import { useFiles } from '../state/files.ts';
import { useJobs } from '../state/jobs.ts';
import { usePreview } from '../state/preview.ts';
import { useResults } from '../state/results.ts';
import { formatNumber } from '../text/numbers.ts';
import GradientTable from './GradientTable.vue';
import OutputsTable from './OutputsTable.vue';
import PanelSection from './PanelSection.vue';
import RunFigures from './RunFigures.vue';
import RunList from './RunList.vue';
import { nameVariables } from './variables.ts';
import VariablesTable from './VariablesTable.vue';

const [files, jobs, preview] = [useFiles(), useJobs(), usePreview()];
const { detail, record, point, constrained } = storeToRefs(useResults());
const solved = computed(() => point.value ?? detail.value?.summary);
const source = computed(() =>
  [
    `Run ${detail.value?.id}`,
    record.value && `iteration ${record.value.iteration}`,
    point.value && `${detail.value?.sweep?.parameter} = ${formatNumber(point.value.value)}`,
  ]
    .filter(Boolean)
    .join(', '),
);
const notices = computed(() =>
  preview.active
    ? [...new Set([...files.repairs, ...((preview.current && preview.made?.notices) || [])])]
    : (detail.value?.notices ?? []),
);
</script>

<template>
  <aside aria-label="Results" tabindex="0">
    <PanelSection title="Runs"><RunList /></PanelSection>
    <PanelSection v-if="jobs.gradient" title="Gradient check">
      <GradientTable :check="jobs.gradient" />
    </PanelSection>
    <PanelSection v-if="notices.length > 0" title="Notices">
      <ul class="notices" :class="{ repairs: preview.active }">
        <li v-for="(notice, position) in notices" :key="position" class="help">{{ notice }}</li>
      </ul>
    </PanelSection>
    <template v-if="detail && (record || solved)">
      <PanelSection title="Outputs" :note="source">
        <p v-if="point && !point.converged" class="problem">{{ point.reason }}</p>
        <OutputsTable v-else :run="detail" :record="record" :solved="solved" />
      </PanelSection>
      <PanelSection title="Solver">
        <RunFigures :run="detail" :record="record" :solved="solved" :constrained="constrained" />
      </PanelSection>
      <PanelSection v-if="record" title="Design variables">
        <VariablesTable :variables="nameVariables(detail.case, record.variables)" />
      </PanelSection>
    </template>
  </aside>
</template>

<style scoped>
aside {
  border-left: 1px solid var(--border);
  overflow: hidden auto;
}
.notices {
  display: grid;
  gap: 4px;
  max-height: 128px;
  overflow-y: auto;
}
.repairs {
  max-height: 50vh;
}
.repairs li {
  padding: 5px 8px;
  border-radius: 4px;
  background: var(--caution-ground);
  color: var(--text);
}
</style>
