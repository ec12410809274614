<script setup lang="ts">
/** The cost of the run, and the state of the iterate on show. */
import { computed } from 'vue';
import type { RunDetail } from '../../main/workspace/api.ts';
import type { IterationRecord, SolveSummary } from '../../solver/process/protocol.ts';
import { formatNumber, formatSeconds } from '../text/numbers.ts';
import { inWords } from '../text/words.ts';
import FiguresTable from './FiguresTable.vue';

const { run, record, solved, constrained } = defineProps<{
  run: RunDetail;
  record?: IterationRecord;
  solved?: SolveSummary;
  constrained: boolean;
}>();

const rows = computed(() => {
  const reduced = record !== undefined && record.basisSize > 0;
  const { grid } = record ?? solved ?? {};
  return [
    ['Full solves', String(run.fullSolves)],
    ['Time', formatSeconds(run.seconds)],
    ['Unknowns', solved?.unknowns.toLocaleString('en')],
    ['Steps in time', run.timeline?.moments.at(-1)?.step.toLocaleString('en')],
    ['Parareal iterations', solved?.parareal && String(solved.parareal.corrections.length)],
    ...(solved?.parareal?.speedUps.slice(-1) ?? []).map(({ cores, speedUp }) => [
      `Speed-up on ${cores} cores`,
      formatNumber(speedUp, 2),
    ]),
    ['Constraint violation', record && constrained && formatNumber(record.violation, 2)],
    ['Nodes of the sparse grid', grid && String(grid.nodes)],
    ['Nodes solved in full', grid && grid.solved < grid.nodes && String(grid.solved)],
    ['Grid error over deviation', grid && grid.error > 0 && formatNumber(grid.error, 2)],
    ['Basis size', reduced && String(record.basisSize)],
    ['Projection', reduced && record.projection && inWords(record.projection)],
    [
      'Elements sampled',
      run.method === 'eqp' && reduced && `${formatNumber(100 * record.sampledFraction, 3)}%`,
    ],
    [
      'This step',
      record && [!record.accepted && 'rejected', record.remeshed && 'remeshed'].filter(Boolean).join(', '),
    ],
  ].filter(([, text]) => text) as [string, string][];
});
</script>

<template>
  <FiguresTable label="Figures of the run" :rows="rows" />
</template>
