<script setup lang="ts">
import ChartTabs from '../chart/ChartTabs.vue';
import IterateSlider from '../results/IterateSlider.vue';
import ResultsPanel from '../results/ResultsPanel.vue';
import SketchView from '../sketch/SketchView.vue';
import { useSketch } from '../state/sketch.ts';
import { useSteps } from '../state/steps.ts';
import DesignViewport from '../viewport/DesignViewport.vue';
import ProjectTree from './ProjectTree.vue';
import SidePane from './SidePane.vue';
import StatusLine from './StatusLine.vue';
import StepPanel from './StepPanel.vue';

const [sketch, steps] = [useSketch(), useSteps()];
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
          <IterateSlider class="iterates" />
          <SidePane name="charts" side="bottom" label="the plots"><ChartTabs class="fitted" /></SidePane>
        </div>
      </main>
      <SidePane v-show="!sketch.active" name="results" side="right" label="the figures"
        ><ResultsPanel class="fitted"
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
.iterates {
  height: 30px;
}
.panes .fitted {
  height: auto;
  border: 0;
}
</style>
