<script setup lang="ts">
/** What can be done with the design on show. */
import { FileText, Film, GitBranchPlus, Grid3x3, Layers, Radar, Sheet } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { RunDetail } from '../../main/workspace/api.ts';
import { useExporting } from '../state/exporting.ts';
import { useMessages } from '../state/messages.ts';
import { useResults } from '../state/results.ts';
import { useStudying } from '../state/studying.ts';
import { runStatus } from '../text/words.ts';
import { distinctOutputs, spreadsOf } from './figures.ts';

const { run, outputs } = defineProps<{ run: RunDetail; outputs: Record<string, number> }>();
const [results, studying, exporting, { attempt }] = [
  useResults(),
  useStudying(),
  useExporting(),
  useMessages(),
];
const chosen = ref<string>();

/** The coefficients of a nodal field belong to one mesh, and no reduced model is made of them. */
const nodal = computed(
  () =>
    run.kind === 'optimize' &&
    Object.values(run.case.design?.fields ?? {}).some(({ basis }) => basis === 'nodes'),
);
const analysed = computed(() => !run.case.time && !nodal.value);
const uncertain = computed(() => spreadsOf(outputs).length > 0);
/** The objective has no name. A sensitivity is that of the nominal case, and an interval has no shape. */
const subjects = computed(() => {
  if (!analysed.value || run.case.geometry.kind === 'interval') return [];
  const objective = !uncertain.value && (run.case.design?.minimize ?? run.case.design?.maximize);
  const names = distinctOutputs(outputs).map(([name]) => name);
  return [...(objective ? [''] : []), ...names.filter((name) => !name.includes('('))];
});
const subject = computed({
  get: () => subjects.value.find((name) => name === chosen.value) ?? subjects.value.at(0),
  set: (name) => (chosen.value = name),
});
const sensitivity = (): Promise<void> =>
  studying.analyse({ kind: 'sensitivity', output: subject.value || undefined });
</script>

<template>
  <div class="actions">
    <template v-if="subject !== undefined">
      <button
        type="button"
        title="Draw what moving each boundary outward would change, per length or area"
        @click="attempt(sensitivity)"
      >
        <Radar :size="14" />Sensitivity
      </button>
      <select v-model="subject" aria-label="Sensitivity of">
        <option v-for="name in subjects" :key="name" :value="name">of {{ name || 'the objective' }}</option>
      </select>
    </template>
    <button
      v-if="run.kind === 'optimize' && run.method !== 'full' && analysed"
      type="button"
      title="Draw the modes of the basis that proposed this step, and plot its singular values"
      :disabled="!results.record?.basisSize || results.record.remeshed"
      @click="attempt(() => studying.analyse({ kind: 'modes' }))"
    >
      <Layers :size="14" />Basis modes
    </button>
    <button
      v-if="run.kind !== 'solve'"
      type="button"
      title="Add a case that starts from this design"
      @click="attempt(studying.seed)"
    >
      <GitBranchPlus :size="14" />Seed a case
    </button>
    <template v-if="run.timeline">
      <button
        type="button"
        class="first"
        title="Write the outputs of every step as CSV"
        @click="attempt(exporting.exportHistory)"
      >
        <Sheet :size="14" />History CSV
      </button>
      <button
        type="button"
        title="Write all frames as a series for ParaView"
        @click="attempt(exporting.exportFrames)"
      >
        <Film :size="14" />Frames PVD
      </button>
    </template>
    <button
      v-if="!nodal"
      type="button"
      class="whole"
      title="Solve this design again with smaller elements, as a new case"
      :disabled="!!studying.checking"
      @click="attempt(studying.checkFiner)"
    >
      <Grid3x3 :size="14" />Check on a finer mesh
    </button>
    <button
      type="button"
      class="first"
      title="Write an HTML report of this run"
      @click="attempt(exporting.exportReport)"
    >
      <FileText :size="14" />Report
    </button>
    <label title="For the report, first solve this design on a finer mesh">
      <input v-model="exporting.meshCheck" type="checkbox" />with mesh check
    </label>
  </div>
  <p v-if="studying.asked" class="waiting help" role="status">
    <span class="grow">{{
      studying.asked.kind === 'sensitivity' ? 'Solving the adjoint…' : 'Finding the modes…'
    }}</span>
    <button type="button" class="quiet" @click="attempt(studying.stop)">Cancel</button>
  </p>
  <p v-if="studying.checking" class="help" role="status">
    Run {{ studying.checking.id }}, on the finer mesh: {{ runStatus(studying.checking).title.toLowerCase() }}.
  </p>
</template>

<style scoped>
.actions {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 4px;
}
.actions button {
  justify-content: start;
  padding: 0 6px;
  overflow: hidden;
}
select {
  height: 26px;
}
.first {
  grid-column: 1;
}
.whole {
  grid-column: 1 / -1;
}
label,
.waiting {
  display: flex;
  align-items: center;
  gap: 5px;
  white-space: nowrap;
}
</style>
