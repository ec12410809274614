<script setup lang="ts">
/** One number, to drag within its range or to type, also beyond it. */
import { computed } from 'vue';
import { formatNumber, roundStep } from '../text/numbers.ts';
import NumberInput from '../viewport/NumberInput.vue';

/** `roomy` gives the slider a line of its own, between the ends of its range. */
const { title, value, range } = defineProps<{
  title: string;
  value: number;
  range: [number, number];
  outside?: boolean;
  roomy?: boolean;
}>();
const emit = defineEmits<{ move: [value: number] }>();

const step = computed(() => roundStep((range[1] - range[0]) / 100));
/** The slider counts round steps, and its ends are those of the range. */
const ends = computed(() => [
  Math.floor(range[0] / step.value + 1e-9),
  Math.ceil(range[1] / step.value - 1e-9),
]);

function slide({ target }: Event): void {
  const moved = Number((Number((target as HTMLInputElement).value) * step.value).toPrecision(14));
  emit('move', Math.min(range[1], Math.max(range[0], moved)));
}
</script>

<template>
  <div class="input" :class="{ roomy }">
    <span class="name truncated" :title="title">{{ title }}</span>
    <span class="track">
      <span v-if="roomy" class="help">{{ formatNumber(range[0], 4) }}</span>
      <input
        type="range"
        :min="ends[0]"
        :max="ends[1]"
        :value="Math.round(value / step)"
        :aria-label="title"
        :aria-valuetext="formatNumber(value)"
        :title="range.map((end) => formatNumber(end)).join(' to ')"
        @input="slide"
      />
      <span v-if="roomy" class="help">{{ formatNumber(range[1], 4) }}</span>
    </span>
    <span class="controls" :class="{ outside }">
      <NumberInput :value="value" :aria-label="`Value of ${title}`" @commit="emit('move', $event)" />
    </span>
  </div>
</template>

<style scoped>
.input {
  display: grid;
  grid-template: 'name track box' / 62px minmax(0, 1fr) 66px;
  align-items: center;
  gap: 1px 6px;
  font-variant-numeric: tabular-nums;
}
.roomy {
  margin-bottom: 3px;
  grid-template: 'name box' 'track track' / minmax(0, 1fr) 84px;
}
.track {
  display: flex;
  grid-area: track;
  align-items: center;
  gap: 6px;
  white-space: nowrap;
}
.track input {
  flex: 1;
  width: 0;
}
.controls {
  display: flex;
  grid-area: box;
}
.controls input[type='text'] {
  height: 22px;
  text-align: right;
}
.outside input[type='text'] {
  border-color: var(--caution);
  background: var(--caution-ground);
}
</style>
