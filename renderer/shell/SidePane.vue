<script setup lang="ts">
/** A pane at one side of a flex box, with a splitter at its inner edge (the WAI-ARIA window splitter pattern). */
import { computed, ref, useId } from 'vue';
import { useLayout, type PaneName } from '../state/layout.ts';

const { name, side } = defineProps<{
  name: PaneName;
  side: 'left' | 'right' | 'top' | 'bottom';
  label: string;
}>();
const layout = useLayout();
const id = useId();
const keyStep = 16;

const upright = computed(() => side === 'left' || side === 'right');
const growth = computed(() => (side === 'left' || side === 'top' ? 1 : -1));
const extent = computed(() => layout.extent(name));
const size = computed(() => (layout.shown(name) ? extent.value.size : 0));

const reach = (event: PointerEvent): number => growth.value * (upright.value ? event.clientX : event.clientY);
/** During a drag, the pane's size less the pointer's reach. */
const grip = ref<number>();

function grab(event: PointerEvent): void {
  (event.target as HTMLElement).setPointerCapture(event.pointerId);
  grip.value = size.value - reach(event);
}

function drag(event: PointerEvent): void {
  if (grip.value !== undefined) layout.resize(name, grip.value + reach(event));
}

function onKey(event: KeyboardEvent): void {
  const { least, most } = extent.value;
  const [back, forth] = upright.value ? ['ArrowLeft', 'ArrowRight'] : ['ArrowUp', 'ArrowDown'];
  const wanted = {
    [back]: size.value - growth.value * keyStep,
    [forth]: size.value + growth.value * keyStep,
    Home: least,
    End: most,
  }[event.key];
  if (event.key === 'Enter') layout.toggle(name);
  else if (wanted === undefined) return;
  else layout.resize(name, wanted > 0 ? Math.max(wanted, least) : 0);
  event.preventDefault();
}
</script>

<template>
  <div class="pane" :class="[side, upright ? 'upright' : 'level']">
    <div v-show="size > 0" :id="id" class="content" :style="{ [upright ? 'width' : 'height']: `${size}px` }">
      <slot />
    </div>
    <div
      role="separator"
      tabindex="0"
      :class="{ held: grip !== undefined }"
      :aria-label="`Size of ${label}`"
      :aria-controls="id"
      :aria-orientation="upright ? 'vertical' : 'horizontal'"
      :aria-valuenow="size"
      aria-valuemin="0"
      :aria-valuemax="extent.most"
      @pointerdown.left.prevent="grab"
      @pointermove="drag"
      @lostpointercapture="grip = undefined"
      @dblclick="layout.change(name, { size: undefined, hidden: false })"
      @keydown="onKey"
    />
  </div>
</template>

<style scoped>
.pane {
  display: flex;
  flex: none;
}
.right {
  flex-direction: row-reverse;
}
.top {
  flex-direction: column;
}
.bottom {
  flex-direction: column-reverse;
}
.content {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  overflow: hidden;
}
[role='separator'] {
  position: relative;
  z-index: 2;
  flex: 0 0 1px;
  background: var(--border);
  outline: none;
  touch-action: none;
}
/* The line is thin, but what can be grabbed is not. */
[role='separator']::after {
  content: '';
  position: absolute;
}
.upright > [role='separator']::after {
  inset: 0 -3px;
  cursor: col-resize;
}
.level > [role='separator']::after {
  inset: -3px 0;
  cursor: row-resize;
}
[role='separator']:is(:hover, :focus-visible, .held) {
  background: var(--accent);
  box-shadow: 0 0 0 1px var(--accent);
}
</style>
