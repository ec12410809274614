<script setup lang="ts">
import { storeToRefs } from 'pinia';
import { computed } from 'vue';
import { useFiles } from '../state/files.ts';
import { usePreview } from '../state/preview.ts';
import { useResults } from '../state/results.ts';
import { useStudying } from '../state/studying.ts';
import { formatCount, formatNumber } from '../text/numbers.ts';
import { runKind, runStatus } from '../text/words.ts';
import ConstraintsTable from './ConstraintsTable.vue';
import DesignActions from './DesignActions.vue';
import { distinctOutputs } from './figures.ts';
import OutputsTable, { type OutputRow } from './OutputsTable.vue';
import PanelSection from './PanelSection.vue';
import RunFigures from './RunFigures.vue';
import TimeShares from './TimeShares.vue';
import { nameVariables } from './variables.ts';
import VariablesTable from './VariablesTable.vue';

const [files, preview, studying] = [useFiles(), usePreview(), useStudying()];
const { run, detail, record, point, constrained } = storeToRefs(useResults());
const solved = computed(() => point.value ?? detail.value?.summary);
const outputs = computed(() => (record.value ?? solved.value)?.outputs);
const times = computed(() => detail.value?.history.at(-1)?.times);
const place = computed(() => {
  if (point.value) return `${detail.value?.sweep?.parameter} = ${formatNumber(point.value.value)}`;
  return record.value && `iteration ${record.value.iteration}`;
});
const notices = computed(() =>
  preview.active
    ? [...new Set([...files.repairs, ...((preview.current && preview.made?.notices) || [])])]
    : (detail.value?.notices ?? []),
);

const rows = computed((): OutputRow[] => {
  const [first, errors] = [
    detail.value?.history.at(0),
    new Map(Object.entries(detail.value?.summary?.errorEstimates ?? {})),
  ];
  return [
    ...(record.value
      ? [{ name: 'Objective', before: first?.objective, value: record.value.objective, strong: true }]
      : []),
    ...distinctOutputs(outputs.value, [...errors.keys()]).map(([name, value]) => ({
      name,
      before: first?.outputs[name],
      value,
      error: errors.get(name),
    })),
  ];
});
const finerRows = computed(() =>
  distinctOutputs(outputs.value).map(([name, before]) => ({
    name,
    before,
    value: studying.finer?.outputs[name] ?? NaN,
  })),
);
</script>

<template>
  <aside aria-label="Results" tabindex="0">
    <PanelSection v-if="run" :title="run.name ?? `Run ${run.id}`" :note="runKind(run)">
      <p class="help" role="status">
        <strong :class="runStatus(run).tone">{{ runStatus(run).title }}.</strong> {{ run.reason }}
      </p>
    </PanelSection>
    <PanelSection v-else title="No run yet">
      <p class="muted">Solve simulates the case as it stands; Optimize improves its shape.</p>
    </PanelSection>
    <PanelSection v-if="notices.length > 0" title="Notices">
      <ul class="notices" :class="{ repairs: preview.active }" tabindex="0">
        <li v-for="(notice, position) in notices" :key="position" class="help">{{ notice }}</li>
      </ul>
    </PanelSection>
    <template v-if="detail && outputs">
      <PanelSection title="Outputs" :note="place">
        <p v-if="point && !point.converged" class="problem">{{ point.reason }}</p>
        <OutputsTable v-else label="Outputs" :rows="rows" :titles="record && ['Start', 'Current']" />
      </PanelSection>
      <PanelSection v-if="record?.constraints" title="Constraints">
        <ConstraintsTable :constraints="record.constraints" />
      </PanelSection>
      <PanelSection v-if="point?.converged !== false" title="This design">
        <DesignActions :run="detail" :outputs="outputs" />
      </PanelSection>
      <PanelSection
        v-if="studying.finer"
        title="Mesh check"
        :note="`run ${studying.finer.runId}, ${formatCount(studying.finer.elements, 'element')}`"
      >
        <OutputsTable label="On a finer mesh" :rows="finerRows" :titles="['This', 'Finer']" />
      </PanelSection>
      <PanelSection title="Solver">
        <RunFigures :run="detail" :record="record" :solved="solved" :constrained="constrained" />
        <TimeShares v-if="times" :times="times" />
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
