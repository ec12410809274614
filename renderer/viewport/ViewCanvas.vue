<script setup lang="ts">
import { useDevicePixelRatio } from '@vueuse/core';
import { computed, onBeforeUnmount, onMounted, shallowRef, useTemplateRef, watchEffect } from 'vue';
import { useView } from '../state/view.ts';
import { usePalette } from '../styles/palette.ts';
import { outlineOf } from './bounds.ts';
import type { Size } from './camera.ts';
import { departedOutline } from './departure.ts';
import type { Navigation } from './navigation.ts';
import { Painter, type Picture } from './painter.ts';

const props = defineProps<{ size: Size; navigation: Navigation }>();
const emit = defineEmits<{ unsupported: [] }>();
const view = useView();
const palette = usePalette();
const { pixelRatio } = useDevicePixelRatio();
const canvas = useTemplateRef('canvas');
const painter = shallowRef<Painter>();

const startOutline = computed(
  () =>
    view.subject?.startOutline && departedOutline(view.subject.startOutline, outlineOf(view.subject.mesh)),
);

const picture = computed((): Picture | undefined => {
  const { subject, pose, values, scale, layers } = view;
  if (!subject || !pose) return undefined;
  return {
    mesh: subject.mesh,
    field: values && scale && { values, scale },
    startOutline: layers.start ? startOutline.value : undefined,
    sample: layers.sample ? subject.sample?.elements : undefined,
    edges: layers.edges,
    boundaryColours: layers.names,
    pose,
    size: props.size,
    pixelRatio: pixelRatio.value,
    palette: palette.value,
  };
});

onMounted(() => {
  try {
    painter.value = new Painter(canvas.value as HTMLCanvasElement);
  } catch {
    emit('unsupported');
  }
});
onBeforeUnmount(() => painter.value?.dispose());
watchEffect(() => painter.value?.show(picture.value));
</script>

<template>
  <canvas
    v-show="picture"
    ref="canvas"
    tabindex="0"
    role="application"
    aria-label="View of the design. Arrow keys pan, and with Shift tilt; plus and minus zoom; F fits."
    @pointerdown="canvas?.setPointerCapture($event.pointerId)"
    @pointermove="navigation.onPointerMove"
    @wheel.prevent="navigation.onWheel"
    @keydown="navigation.onKey"
    @contextmenu.prevent
  />
</template>

<style scoped>
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
  cursor: grab;
  touch-action: none;
}
canvas:active {
  cursor: grabbing;
}
</style>
