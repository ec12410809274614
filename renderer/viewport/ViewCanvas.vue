<script setup lang="ts">
import { useDevicePixelRatio, useRafFn } from '@vueuse/core';
import { computed, onBeforeUnmount, onMounted, ref, shallowRef, useTemplateRef, watchEffect } from 'vue';
import { useView } from '../state/view.ts';
import { usePalette } from '../styles/palette.ts';
import type { Size } from './camera.ts';
import type { Navigation } from './navigation.ts';
import { Painter, type Picture } from './painter.ts';
import type { Scene } from './scene.ts';

const props = defineProps<{ size: Size; scene: Scene; navigation: Navigation }>();
const emit = defineEmits<{ unsupported: [] }>();
const view = useView();
const palette = usePalette();
const { pixelRatio } = useDevicePixelRatio();
const canvas = useTemplateRef('canvas');
const painter = shallowRef<Painter>();

const periodMilliseconds = 1600;
const wave = ref(1);
const swinging = computed(() => view.animated && view.deformed && props.size.width > 0);
const clock = useRafFn(
  ({ timestamp }) => (wave.value = Math.cos((2 * Math.PI * timestamp) / periodMilliseconds)),
);
watchEffect(() => (swinging.value ? clock.resume() : clock.pause()));
/** A mode swings to both sides, and a displacement comes and goes. */
const swing = computed(() =>
  !swinging.value ? 1 : view.deformation?.deforms === 'mode' ? wave.value : (1 + wave.value) / 2,
);

const picture = computed((): Picture | undefined => {
  const [{ pose, layers }, shown] = [view, props.scene.shown.value];
  if (!shown || !pose) return undefined;
  return {
    ...shown,
    swing: swing.value,
    edges: layers.edges,
    start: layers.start,
    boundaryColours: shown.wish.boundaryColours ?? false,
    pose,
    size: props.size,
    pixelRatio: pixelRatio.value,
    palette: palette.value,
  };
});

function onPointerDown(event: PointerEvent): void {
  canvas.value?.setPointerCapture(event.pointerId);
  props.navigation.onPointerDown(event);
}

props.scene.onBuffers((buffers) => painter.value?.load(buffers));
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
    @pointerdown="onPointerDown"
    @pointermove="navigation.onPointerMove"
    @pointerleave="navigation.onPointerLeave"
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
