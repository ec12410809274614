<script setup lang="ts">
import { Pause, Play } from '@lucide/vue';
import IconButton from '../controls/IconButton.vue';
import { useView } from '../state/view.ts';
import NumberInput from './NumberInput.vue';

/** `factor` is the one in the picture. */
defineProps<{ factor?: number }>();
const view = useView();
</script>

<template>
  <div class="deformation" role="toolbar" aria-label="Deformation">
    <button
      type="button"
      class="quiet"
      title="Draw the body moved, with its outline at rest in grey"
      :aria-pressed="view.deformed"
      @click="view.deformed = !view.deformed"
    >
      Deformed
    </button>
    <template v-if="view.deformed">
      <span class="muted" aria-hidden="true">×</span>
      <NumberInput aria-label="Deformation scale" :value="factor" @commit="view.factor = $event" />
      <button
        type="button"
        class="quiet"
        title="A scale at which the motion is plain to see"
        :aria-pressed="view.factor === undefined"
        @click="view.factor = undefined"
      >
        Auto
      </button>
      <button
        v-if="view.deformation?.deforms === 'displacement'"
        type="button"
        class="quiet"
        title="The true scale"
        :aria-pressed="view.factor === 1"
        @click="view.factor = 1"
      >
        True
      </button>
      <IconButton
        :icon="view.animated ? Pause : Play"
        label="Animate"
        :aria-pressed="view.animated"
        @click="view.animated = !view.animated"
      />
    </template>
  </div>
</template>

<style scoped>
.deformation {
  display: flex;
  align-items: center;
  gap: 2px;
}
</style>
