<script setup lang="ts">
/** One boundary's condition, or what it has for lack of one. */
import { computed } from 'vue';
import { useDraft } from '../state/draft.ts';
import { usePreview } from '../state/preview.ts';
import { useProblems } from '../state/problems.ts';
import { inWords } from '../text/words.ts';
import type { Field } from './fields.ts';
import { impliedCondition } from './scene.ts';
import TableRow from './TableRow.vue';
import { valueAt, withValueAt } from './values.ts';

const { field, boundary } = defineProps<{ field: Field; boundary: string; label: string }>();
const [draft, preview, problems] = [useDraft(), usePreview(), useProblems()];

const path = computed(() => ['physics', 'boundaries', boundary]);
const bare = computed(() => problems.isGap(path.value));
const hasLoadCases = computed(() => valueAt(draft.value, ['physics', 'loadCases']) !== undefined);
const absent = computed(() =>
  bare.value
    ? 'Needs a condition'
    : `${inWords(impliedCondition(preview.scene, boundary) ?? (hasLoadCases.value ? 'by load case' : 'none'))} (default)`,
);
</script>

<template>
  <TableRow
    :field="{ ...field, absent, description: 'Choose what happens at this boundary.' }"
    :value="valueAt(draft.value, path)"
    :path="path"
    :label="label"
    optional
    @edit="draft.edit(withValueAt(draft.value, path, $event))"
  >
    <slot />
  </TableRow>
</template>
