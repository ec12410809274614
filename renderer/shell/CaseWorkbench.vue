<script setup lang="ts">
import ChartTabs from '../chart/ChartTabs.vue';
import ExplorePanel from '../explore/ExplorePanel.vue';
import { offerTabs } from '../explore/tabs.ts';
import ResultsPanel from '../results/ResultsPanel.vue';
import RunSliders from '../results/RunSliders.vue';
import SketchView from '../sketch/SketchView.vue';
import { useResults } from '../state/results.ts';
import { useSketch } from '../state/sketch.ts';
import { useSteps } from '../state/steps.ts';
import DesignViewport from '../viewport/DesignViewport.vue';
import ProjectTree from './ProjectTree.vue';
import SidePane from './SidePane.vue';
import StatusLine from './StatusLine.vue';
import StepPanel from './StepPanel.vue';

const [sketch, steps, results] = [useSketch(), useSteps(), useResults()];
offerTabs();
</script>

<template>
  <div class="workbench">
    <div class="panes">
      <SidePane name="setup" side="left" label="the tree and settings">
        <div class="column">
          <SidePane name="tree" side="top" label="the tree"><ProjectTree /></SidePane>
          <StepPanel />
        </div>
      </SidePane>
      <main class="column grow">
        <SketchView v-if="sketch.active" class="view" />
        <!-- Hidden rather than removed: browsers allow only a few graphics contexts, and free them late. -->
        <DesignViewport v-show="!sketch.active" class="view" />
        <div v-show="!steps.settingUp">
          <RunSliders />
          <SidePane name="charts" side="bottom" label="the plots"><ChartTabs class="fitted" /></SidePane>
        </div>
      </main>
      <SidePane v-show="!sketch.active" name="results" side="right" label="the figures"
        ><ExplorePanel v-if="results.run?.kind === 'train'" :run="results.run" class="fitted" /><ResultsPanel
          v-else
          class="fitted"
      /></SidePane>
    </div>
    <StatusLine />
  </div>
</template>

<style scoped>
.workbench {
  display: grid;
  grid-template: minmax(0, 1fr) 24px / minmax(0, 1fr);
}
.panes {
  display: flex;
  overflow: hidden;
}
.column {
  display: flex;
  flex-direction: column;
}
main > .view {
  flex: 1;
  min-height: 0;
}
.panes .fitted {
  height: auto;
  border: 0;
}
</style>
