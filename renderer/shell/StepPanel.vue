<script setup lang="ts">
import SettingsPanel from '../forms/SettingsPanel.vue';
import RunPanel from '../runs/RunPanel.vue';
import { useProject } from '../state/project.ts';
import { useSteps } from '../state/steps.ts';
import DisplayPanel from '../viewport/DisplayPanel.vue';

const [project, steps] = [useProject(), useSteps()];
</script>

<template>
  <div id="step-panel" :key="`${project.generation} ${project.entry?.id}`">
    <RunPanel v-if="steps.step === 'Run'" />
    <DisplayPanel v-else-if="steps.step === 'Results'" />
    <SettingsPanel v-else />
  </div>
</template>

<style scoped>
#step-panel {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  min-height: 0;
  overflow: hidden auto;
}
</style>
