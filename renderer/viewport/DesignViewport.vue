<script setup lang="ts">
import { Focus, Maximize, Rotate3d } from '@lucide/vue';
import { useElementSize } from '@vueuse/core';
import { computed, ref, useTemplateRef } from 'vue';
import IconButton from '../controls/IconButton.vue';
import { usePreview } from '../state/preview.ts';
import { useSolver } from '../state/solver.ts';
import { useView } from '../state/view.ts';
import { formatCount } from '../text/numbers.ts';
import AxisTriad from './AxisTriad.vue';
import BoundaryKey from './BoundaryKey.vue';
import ClipTools from './ClipTools.vue';
import ColourLegend from './ColourLegend.vue';
import CursorPlace from './CursorPlace.vue';
import DeformationTools from './DeformationTools.vue';
import NameLabels from './NameLabels.vue';
import { useNavigation } from './navigation.ts';
import ScaleBar from './ScaleBar.vue';
import { useScene } from './scene.ts';
import StandardViews from './StandardViews.vue';
import ViewCanvas from './ViewCanvas.vue';
import ViewNotice from './ViewNotice.vue';
import ViewTools from './ViewTools.vue';

const [view, preview, solver] = [useView(), usePreview(), useSolver()];
const { width, height } = useElementSize(useTemplateRef('stage'));
const size = computed(() => ({ width: width.value, height: height.value }));
const scene = useScene(computed(() => view.wish));
const { shown } = scene;
/** The one in the picture, which may be a step behind the subject's. */
const mesh = computed(() => shown.value?.wish.mesh);
const navigation = useNavigation(size, scene);
const isAirfoil = computed(() => view.subject?.case.geometry.kind === 'airfoil');
const supported = ref(true);
</script>

<template>
  <section class="viewport" aria-label="Design">
    <div>
      <ViewTools />
      <div v-if="view.solid || view.deformation" class="bar shaping">
        <ClipTools v-if="view.solid" :made="shown?.clip" />
        <DeformationTools v-if="view.deformation" :factor="shown?.factor" />
      </div>
    </div>
    <div ref="stage" class="stage" :class="{ stale: preview.active && !preview.current }">
      <ViewCanvas
        v-if="supported"
        :size="size"
        :scene="scene"
        :navigation="navigation"
        @unsupported="supported = false"
      />
      <p v-if="!supported" class="blank" role="alert">
        The view needs WebGL 2, which is switched off or missing here. Turn on hardware acceleration or update
        the graphics driver. You can still solve, optimize and export.
      </p>
      <p v-else-if="!view.subject" class="blank">
        {{ solver.task === 'preview' ? 'Meshing…' : solver.busy ? 'Waiting for the first result…' : '' }}
      </p>
      <template v-else-if="mesh && view.pose">
        <AxisTriad v-if="mesh.dimension === 3" :angles="view.pose" />
        <NameLabels v-if="view.layers.names" :mesh="mesh" :scene="scene" :pose="view.pose" :size="size" />
        <CursorPlace
          v-if="navigation.pointed.value && !view.deformed"
          :point="navigation.pointed.value"
          :scale="view.pose.scale"
        />
      </template>
      <ViewNotice />
    </div>
    <div class="margin">
      <template v-if="view.subject && view.pose">
        <ScaleBar :scale="view.pose.scale" :unit="view.subject.case.unit ?? (isAirfoil ? 'chord' : 'm')" />
        <ColourLegend v-if="shown?.legend" class="legend" v-bind="shown.legend" />
        <BoundaryKey v-else-if="mesh?.dimension === 3 && view.layers.names" class="legend" :mesh="mesh" />
        <div class="corner">
          <div class="camera" role="toolbar" aria-label="Camera">
            <IconButton :icon="Maximize" label="Fit everything" @click="navigation.fit('all')" />
            <IconButton
              :icon="Focus"
              :label="isAirfoil ? 'Zoom to the section' : 'Zoom to the moving boundary'"
              :disabled="!navigation.hasMovingBoundary.value"
              @click="navigation.fit('moving')"
            />
            <StandardViews v-if="view.solid" :angles="view.pose" @choose="navigation.lookFrom" />
            <IconButton
              v-else
              :icon="Rotate3d"
              label="Tilt to 3D"
              :aria-pressed="view.pose.tilt !== 0 || view.pose.turn !== 0"
              @click="navigation.toggleTilt"
            />
          </div>
          <span class="muted">{{ formatCount(view.subject.mesh.elementRegion.length, 'element') }}</span>
        </div>
      </template>
    </div>
  </section>
</template>

<style scoped>
.viewport {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
  container-type: inline-size;
  background: var(--canvas);
}
.shaping {
  flex-wrap: wrap;
  justify-content: space-between;
  gap: 2px 12px;
  padding-block: 3px;
  border-bottom: 1px solid var(--border);
}
.shaping :deep(button:not(.icon)) {
  height: 24px;
  padding: 0 6px;
}
.stage {
  position: relative;
  overflow: hidden;
}
.stale canvas {
  opacity: 0.45;
}
.blank {
  position: absolute;
  inset: 0;
  width: fit-content;
  max-width: 380px;
  height: fit-content;
  margin: auto;
  color: var(--muted);
  text-align: center;
}
.margin {
  display: flex;
  align-items: center;
  justify-content: space-between;
  min-height: 54px;
  padding: 2px 14px 0;
}
.corner {
  display: grid;
  flex: 0 0 auto;
  min-width: 110px;
  justify-items: end;
  font-size: 11px;
}
.camera {
  display: flex;
  margin-right: -5px;
}
@container (width < 560px) {
  .margin {
    flex-wrap: wrap;
  }
  .margin .legend {
    flex-basis: 100%;
    order: -1;
  }
}
</style>
