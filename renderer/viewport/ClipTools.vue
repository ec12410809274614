<script setup lang="ts">
import { FlipHorizontal2 } from '@lucide/vue';
import { computed } from 'vue';
import IconButton from '../controls/IconButton.vue';
import { useView } from '../state/view.ts';
import { roundStep } from '../text/numbers.ts';
import type { Point } from './bounds.ts';
import { axesOf, sideSeen, standardViews } from './camera.ts';
import type { Clip, Cut } from './model/cut.ts';
import NumberInput from './NumberInput.vue';

/** `made` is the plane in the picture, which settles what the user has left open. */
const { made } = defineProps<{ made?: Cut['clip'] }>();
const view = useView();

const clip = computed(() => made && view.clip && { ...made, ...view.clip });
const axis = computed(() => clip.value?.direction.findIndex((part) => Math.abs(part) === 1) ?? -1);
const angles = computed(() => view.pose ?? standardViews.Oblique);

/** The nearer part is taken away, so that the cut faces the viewer. */
function aim(direction: Point): void {
  view.clip = { direction, side: sideSeen(direction, angles.value) };
}

function aimAtViewer(): void {
  const toward = axesOf(angles.value)[2];
  const along = toward.findIndex((part) => Math.abs(part) > 1 - 1e-12);
  aim(along < 0 ? toward : [0, 0, 0].with(along, 1));
}

function change(changes: Partial<Clip>): void {
  if (!clip.value) return;
  const { direction, at, side } = clip.value;
  view.clip = { direction, at, side, ...changes };
}

/** The slider stops at round places. */
const step = computed(() => (made ? roundStep((made.high - made.low) / 100) : 1));
</script>

<template>
  <div class="clip" role="toolbar" aria-label="Clipping plane">
    <button
      type="button"
      class="quiet"
      title="Cut the body with a plane, to see inside it"
      :aria-pressed="view.clip !== null"
      @click="view.clip = view.clip ? null : {}"
    >
      Cut
    </button>
    <template v-if="clip">
      <button
        v-for="(name, position) in 'xyz'"
        :key="name"
        type="button"
        class="quiet"
        :aria-label="`Cut across ${name}`"
        :aria-pressed="axis === position"
        @click="aim([0, 0, 0].with(position, 1))"
      >
        {{ name }}
      </button>
      <button
        type="button"
        class="quiet"
        title="Turn the plane to face you"
        :aria-pressed="axis < 0"
        @click="aimAtViewer"
      >
        View
      </button>
      <input
        type="range"
        aria-label="Slide the plane"
        :min="Math.floor(clip.low / step + 1e-6)"
        :max="Math.ceil(clip.high / step - 1e-6)"
        :value="Math.round(clip.at / step)"
        @input="change({ at: step * ($event.target as HTMLInputElement).valueAsNumber })"
      />
      <NumberInput aria-label="Place of the plane" :value="made?.at" @commit="change({ at: $event })" />
      <IconButton :icon="FlipHorizontal2" label="Keep the other side" @click="change({ side: -clip.side })" />
    </template>
  </div>
</template>

<style scoped>
.clip {
  display: flex;
  flex: 1 1 auto;
  align-items: center;
  gap: 2px;
}
input[type='range'] {
  flex: 1;
  width: 60px;
  max-width: 220px;
  margin: 0 4px;
}
</style>
