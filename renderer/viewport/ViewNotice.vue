<script setup lang="ts">
/** Says so when the picture is not of the case as it stands. */
import { useComparison } from '../state/comparison.ts';
import { useDraft } from '../state/draft.ts';
import { usePreview } from '../state/preview.ts';
import { useResults } from '../state/results.ts';
import { useSolver } from '../state/solver.ts';
import { useView } from '../state/view.ts';

const [draft, preview, results, solver] = [useDraft(), usePreview(), useResults(), useSolver()];
const [view, comparison] = [useView(), useComparison()];
</script>

<template>
  <p v-if="!preview.active && results.outdated" role="status">
    Run {{ results.detail?.id }} was made from an earlier version of the case.
  </p>
  <p v-else-if="view.interval && comparison.active && comparison.obstacle" role="status">
    {{ comparison.obstacle }}
  </p>
  <template v-else-if="preview.active && !preview.current">
    <p v-if="preview.obstacle" role="alert">
      {{ preview.obstacle }}
      <button v-if="!draft.reported" type="button" @click="preview.retry">Mesh again</button>
    </p>
    <p v-else-if="draft.refused" role="status">
      The mesh will be updated once the marked settings are corrected.
    </p>
    <p v-else-if="preview.made && solver.busy" role="status">
      This mesh is out of date. It will be updated when the solver is free.
    </p>
  </template>
</template>

<style scoped>
p {
  position: absolute;
  top: 8px;
  left: 8px;
  display: flex;
  align-items: center;
  gap: 10px;
  max-width: calc(100% - 16px);
  padding: 4px 10px;
  border-radius: 4px;
  background: var(--caution-ground);
  overflow-wrap: anywhere;
  white-space: pre-line;
}
</style>
