<script setup lang="ts">
/** Starts runs of the open case. */
import { useJobs } from '../state/jobs.ts';

const jobs = useJobs();
</script>

<template>
  <section aria-label="Run">
    <button type="button" @click="jobs.solve">Solve</button>
  </section>
</template>
