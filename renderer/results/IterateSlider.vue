<script setup lang="ts">
import { Pause, Play } from '@lucide/vue';
import { useIntervalFn } from '@vueuse/core';
import { computed, watch } from 'vue';
import IconButton from '../controls/IconButton.vue';
import { usePreview } from '../state/preview.ts';
import { useResults } from '../state/results.ts';
import { formatNumber } from '../text/numbers.ts';

const [results, preview] = [useResults(), usePreview()];
const sweep = computed(() => results.detail?.sweep);
const place = computed(() => {
  if (sweep.value && results.point) return `${sweep.value.parameter} = ${formatNumber(results.point.value)}`;
  return results.record ? `${results.record.iteration} of ${results.last}` : '';
});
const running = computed(() => results.run?.status === 'running');

/** A run plays in about six seconds, at 2 to 12 designs a second. */
const frameMilliseconds = computed(() => Math.min(500, Math.max(80, 6000 / (results.last || 1))));

function show(position: number): void {
  results.pick(position);
  preview.preferred = false;
}

/** None is skipped, however long it takes to load. */
function advance(): void {
  const { iteration = 0, last = 0, loading } = results;
  if (iteration >= last) player.pause();
  else if (!loading) show(iteration + 1);
}

const player = useIntervalFn(advance, frameMilliseconds, { immediate: false });
const playing = player.isActive;

function toggle(): void {
  if (playing.value) return player.pause();
  if (results.picked === null || results.iteration === results.last) show(0);
  player.resume();
}

function pick(event: Event): void {
  player.pause();
  show((event.target as HTMLInputElement).valueAsNumber);
}

watch(() => results.run?.id, player.pause);
</script>

<template>
  <div class="bar">
    <IconButton
      :icon="playing ? Pause : Play"
      :label="playing ? 'Pause' : `Play the ${sweep ? 'points' : 'iterations'}`"
      :disabled="!results.last"
      @click="toggle"
    />
    <label for="iterate" class="muted">{{ sweep ? 'Point' : 'Iteration' }}</label>
    <input
      id="iterate"
      type="range"
      class="grow"
      min="0"
      :max="results.last ?? 0"
      :value="results.iteration ?? 0"
      :disabled="results.iteration === undefined"
      @input="pick"
    />
    <span class="count">{{ place }}</span>
    <button
      v-if="!sweep || running"
      type="button"
      class="quiet follow"
      :title="running ? 'Show each iterate as it arrives' : 'Show the best design'"
      :disabled="results.iteration === undefined"
      :aria-pressed="results.picked === null && results.frame === undefined"
      @click="(player.pause(), results.pick(null))"
    >
      {{ running ? 'Live' : 'Best' }}
    </button>
  </div>
</template>
