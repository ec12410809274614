<script setup lang="ts">
/** The timeline of a run. Playback keeps its pace by skipping frames, but waits for one that is still being fetched. */
import { Pause, Play, Repeat, StepBack, StepForward } from '@lucide/vue';
import { useRafFn } from '@vueuse/core';
import { computed, watch } from 'vue';
import type { Timeline } from '../../main/workspace/api.ts';
import IconButton from '../controls/IconButton.vue';
import { usePreview } from '../state/preview.ts';
import { remembered } from '../state/remembered.ts';
import { useResults } from '../state/results.ts';
import { formatTime, played } from './timeline.ts';

const { timeline } = defineProps<{ timeline: Timeline }>();
const [results, preview] = [useResults(), usePreview()];
const [speed, loop] = [remembered('playSpeed', 1), remembered('playLoop', false)];
/** After a stall of the page, playback goes on from where it was. */
const longestMilliseconds = 250;

const last = computed(() => timeline.frames.length - 1);
/** An iterate is shown at the end of its time. */
const frame = computed(() => Math.min(results.frame ?? Infinity, last.value));
const time = computed(() => formatTime(timeline.frames[frame.value].time));
const ofSolve = computed(() => results.detail?.kind === 'solve');
let position = 0;

function show(at: number): void {
  results.pickFrame(at);
  preview.preferred = false;
}

function advance({ delta }: { delta: number }): void {
  if (results.loading) return;
  const seconds = (speed.value * Math.min(delta, longestMilliseconds)) / 1000;
  const from = Math.floor(position) === frame.value ? position : frame.value;
  position = played(from, seconds, last.value + 1, loop.value);
  if (position >= last.value + 1) player.pause();
  else if (Math.floor(position) !== frame.value) show(Math.floor(position));
}

const player = useRafFn(advance, { immediate: false });
const playing = player.isActive;

function toggle(): void {
  if (playing.value) return player.pause();
  show((position = frame.value === last.value ? 0 : frame.value));
  player.resume();
}

function pick(at: number): void {
  player.pause();
  show(Math.min(Math.max(at, 0), last.value));
}

watch(
  () => preview.active || results.frame === undefined,
  (away) => away && player.pause(),
);
</script>

<template>
  <div class="bar" role="group" aria-label="Timeline">
    <IconButton
      :icon="playing ? Pause : Play"
      :label="playing ? 'Pause' : `Play the frames${ofSolve ? '' : ' of the last design'}`"
      :disabled="last === 0"
      @click="toggle"
    />
    <div class="together">
      <IconButton :icon="StepBack" label="Previous frame" @click="pick(frame - 1)" />
      <IconButton :icon="StepForward" label="Next frame" @click="pick(frame + 1)" />
    </div>
    <input
      type="range"
      class="grow"
      aria-label="Frame"
      :aria-valuetext="time"
      min="0"
      :max="last"
      :value="frame"
      @input="pick(($event.target as HTMLInputElement).valueAsNumber)"
    />
    <span class="count" :title="`Frame ${frame} of ${last}`">{{ time }}</span>
    <div class="together">
      <select v-model="speed" aria-label="Speed" title="Speed">
        <option v-for="times in [0.1, 0.25, 0.5, 1, 2, 4]" :key="times" :value="times">{{ times }}×</option>
      </select>
      <IconButton :icon="Repeat" label="Loop" :aria-pressed="loop" @click="loop = !loop" />
    </div>
    <button
      v-if="ofSolve && results.run?.status === 'running'"
      type="button"
      class="quiet follow"
      title="Show each frame as it arrives"
      :aria-pressed="results.pickedFrame === null"
      @click="pick(last)"
    >
      Live
    </button>
  </div>
</template>

<style scoped>
.together {
  display: flex;
  align-items: center;
  gap: 2px;
}
.icon + .together {
  margin-left: -8px;
}
select {
  height: 22px;
}
</style>
