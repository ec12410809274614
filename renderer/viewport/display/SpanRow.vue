<script setup lang="ts">
import { useDisplay } from '../../state/display.ts';
import { useResults } from '../../state/results.ts';
import DisplayRow from './DisplayRow.vue';

const [display, results] = [useDisplay(), useResults()];
</script>

<template>
  <DisplayRow
    v-if="results.series"
    v-model="display.spanning"
    :title="`One range for all ${results.shown?.point ? 'predictions so far' : 'frames'}`"
  />
</template>
