<script setup lang="ts">
import { storeToRefs } from 'pinia';
import { computed } from 'vue';
import { useJobs } from '../state/jobs.ts';
import { useResults } from '../state/results.ts';
import GradientTable from './GradientTable.vue';
import OutputsTable from './OutputsTable.vue';
import PanelSection from './PanelSection.vue';
import RunFigures from './RunFigures.vue';
import RunList from './RunList.vue';
import { nameVariables } from './variables.ts';
import VariablesTable from './VariablesTable.vue';

const jobs = useJobs();
const { detail, record, constrained } = storeToRefs(useResults());
const source = computed(
  () => `Run ${detail.value?.id}${record.value ? `, iteration ${record.value.iteration}` : ''}`,
);
</script>

<template>
  <aside aria-label="Results" tabindex="0">
    <PanelSection title="Runs"><RunList /></PanelSection>
    <PanelSection v-if="jobs.gradient" title="Gradient check">
      <GradientTable :check="jobs.gradient" />
    </PanelSection>
    <PanelSection v-if="detail?.notices.length" title="Notices">
      <ul class="notices">
        <li v-for="(notice, position) in detail.notices" :key="position" class="help">{{ notice }}</li>
      </ul>
    </PanelSection>
    <template v-if="detail && (record || detail.summary)">
      <PanelSection title="Outputs" :note="source">
        <OutputsTable :run="detail" :record="record" />
      </PanelSection>
      <PanelSection title="Solver">
        <RunFigures :run="detail" :record="record" :constrained="constrained" />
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
  max-height: 96px;
  overflow-y: auto;
}
</style>
