<script setup lang="ts">
import ChartTabs from '../chart/ChartTabs.vue';
import SettingsPanel from '../forms/SettingsPanel.vue';
import IterateSlider from '../results/IterateSlider.vue';
import ResultsPanel from '../results/ResultsPanel.vue';
import { useProject } from '../state/project.ts';
import DesignViewport from '../viewport/DesignViewport.vue';
import MainToolbar from './MainToolbar.vue';
import StatusLine from './StatusLine.vue';

const project = useProject();
</script>

<template>
  <div class="workbench">
    <MainToolbar class="across" />
    <SettingsPanel :key="project.generation" />
    <main>
      <DesignViewport />
      <IterateSlider />
      <ChartTabs />
    </main>
    <ResultsPanel />
    <StatusLine class="across" />
  </div>
</template>

<style scoped>
.workbench {
  --settings-width: clamp(min(372px, 36vw), 23vw, 460px);
  display: grid;
  grid-template-columns: var(--settings-width) minmax(0, 1fr) clamp(min(296px, 29vw), 18vw, 360px);
  grid-template-rows: 40px minmax(0, 1fr) 24px;
  height: 100%;
}
.across {
  grid-column: 1 / -1;
}
main {
  display: grid;
  grid-template: minmax(0, 1fr) 30px auto / minmax(0, 1fr);
}
</style>
