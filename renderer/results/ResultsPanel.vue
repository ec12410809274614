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
import FieldsTable from './FieldsTable.vue';
import { distinctOutputs, periodicFigures, spreadsOf } from './figures.ts';
import FiguresTable from './FiguresTable.vue';
import OutputsTable, { type OutputRow } from './OutputsTable.vue';
import PanelSection from './PanelSection.vue';
import RunFigures from './RunFigures.vue';
import SpreadTable from './SpreadTable.vue';
import { formatTime } from './timeline.ts';
import TimeShares from './TimeShares.vue';
import { nameVariables } from './variables.ts';
import VariablesTable from './VariablesTable.vue';

const [files, preview, studying] = [useFiles(), usePreview(), useStudying()];
const { run, detail, record, point, moment, timeline, constrained } = storeToRefs(useResults());
const solved = computed(() => point.value ?? detail.value?.summary);
const outputs = computed(() => (record.value ?? solved.value)?.outputs);
const spreads = computed(() => spreadsOf(outputs.value));
const grid = computed(() => (record.value ?? solved.value)?.grid);
const variables = computed(() =>
  detail.value && record.value
    ? nameVariables(detail.value.case, record.value.variables).filter(({ ofField }) => !ofField)
    : [],
);
const fields = computed(() => Object.keys(detail.value?.case.design?.fields ?? {}));
const times = computed(() => detail.value?.history.at(-1)?.times);
const place = computed(() => {
  if (point.value) return `${detail.value?.sweep?.parameter} = ${formatNumber(point.value.value)}`;
  return record.value && `${spreads.value.length > 0 ? 'means, ' : ''}iteration ${record.value.iteration}`;
});
const notices = computed(() =>
  preview.active
    ? [...new Set([...files.repairs, ...((preview.current && preview.made?.notices) || [])])]
    : (detail.value?.notices ?? []),
);

/** Means stand in for uncertain outputs. A solve has those in a table of their own, as it has those of each moment. */
function isListed(name: string): boolean {
  if (spreads.value.length > 0) return record.value !== undefined && name.startsWith('mean(');
  return record.value !== undefined || !moment.value || !Object.hasOwn(moment.value.outputs, name);
}

const momentRows = computed(() =>
  distinctOutputs(moment.value?.outputs).map(([name, value]) => ({ name, value })),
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
    ...distinctOutputs(outputs.value, [...errors.keys()])
      .filter(([name]) => isListed(name))
      .map(([name, value]) => ({
        name: name.replace(/^mean\((.*)\)$/, '$1'),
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
      <p class="muted">Solve simulates the case as it stands; Optimize improves its design.</p>
    </PanelSection>
    <PanelSection v-if="notices.length > 0" title="Notices">
      <ul class="notices" :class="{ repairs: preview.active }" tabindex="0">
        <li v-for="(notice, position) in notices" :key="position" class="help">{{ notice }}</li>
      </ul>
    </PanelSection>
    <template v-if="detail && (outputs || timeline)">
      <PanelSection
        v-if="moment && !record && (momentRows.length > 0 || rows.length === 0)"
        title="Outputs"
        :note="formatTime(moment.time)"
      >
        <OutputsTable label="Outputs" :rows="momentRows" />
      </PanelSection>
      <PanelSection
        v-if="rows.length > 0 || !(moment || spreads.length > 0)"
        :title="moment && !record ? 'Over time' : 'Outputs'"
        :note="place"
      >
        <p v-if="point && !point.converged" class="problem">{{ point.reason }}</p>
        <OutputsTable
          v-else
          :label="moment && !record ? 'Outputs over time' : 'Outputs'"
          :rows="rows"
          :titles="record && ['Start', 'Current']"
        />
      </PanelSection>
      <PanelSection
        v-if="moment && record && momentRows.length > 0"
        title="This frame"
        :note="formatTime(moment.time)"
      >
        <OutputsTable label="Outputs of this frame" :rows="momentRows" />
      </PanelSection>
      <PanelSection
        v-if="spreads.length > 0"
        title="Under uncertainty"
        :note="grid && formatCount(grid.nodes, 'node')"
      >
        <SpreadTable :spreads="spreads" />
        <p v-if="grid && grid.solved < grid.nodes" class="help">
          {{ grid.nodes - grid.solved }} of the nodes are estimates of the reduced model.
        </p>
      </PanelSection>
      <PanelSection v-if="detail.summary?.periodic" title="Periodic solution">
        <FiguresTable label="Periodic solution" :rows="periodicFigures(detail.summary.periodic)" />
      </PanelSection>
      <PanelSection v-if="record && fields.length > 0" title="Design fields">
        <FieldsTable :names="fields" />
      </PanelSection>
      <PanelSection v-if="record?.constraints" title="Constraints">
        <ConstraintsTable :constraints="record.constraints" />
      </PanelSection>
      <PanelSection v-if="point?.converged !== false" title="This design">
        <DesignActions :run="detail" :outputs="outputs ?? {}" />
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
      <PanelSection v-if="variables.length > 0" title="Design variables">
        <VariablesTable :variables="variables" />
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
