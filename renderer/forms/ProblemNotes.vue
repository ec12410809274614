<script setup lang="ts">
import { computed } from 'vue';
import type { CasePath } from '../../solver/errors.ts';
import { useProblems } from '../state/problems.ts';
import { useIds } from './control.ts';
import { startsWith } from './values.ts';

/** The problems at and under `path`, but for those under the keys in `except`, which show their own. */
const { path, except = [] } = defineProps<{ path: CasePath; except?: CasePath }>();
const [problems, ids] = [useProblems(), useIds()];

const notes = computed(() =>
  problems.all
    .map((problem, position) => ({ ...problem, id: ids.problem(position) }))
    .filter(
      (note) => startsWith(note.path, path) && !except.some((key) => startsWith(note.path, [...path, key])),
    ),
);
const repeats = (position: number): boolean =>
  notes.value.findIndex(({ message }) => message === notes.value[position].message) < position;
</script>

<template>
  <p
    v-for="({ id, message }, position) in notes"
    :id="id"
    :key="id"
    :hidden="repeats(position)"
    class="problem"
    role="alert"
  >
    {{ message }}
  </p>
</template>
