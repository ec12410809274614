<script setup lang="ts">
import { RotateCcw } from '@lucide/vue';
import { computed } from 'vue';
import type { MotionFault } from '../../solver/mesh/moving.ts';
import { nameVariables } from '../results/variables.ts';
import { usePreview } from '../state/preview.ts';
import { useProblems } from '../state/problems.ts';
import { useProject } from '../state/project.ts';
import { formatNumber } from '../text/numbers.ts';
import FormSection from './FormSection.vue';
import { unitFor } from './scene.ts';
import { useTrial } from './trial.ts';

const [project, preview, problems] = [useProject(), usePreview(), useProblems()];
const { variables, fault, move } = useTrial();

const warnings: Record<MotionFault, string> = {
  collapse: 'Elements of this mesh would collapse here. A run would remesh, or stop short.',
  crossing: 'The boundary would cross itself here, so this design is invalid.',
  axis: 'The boundary would cross the axis here, so this design is invalid.',
};
const modes = computed(() => preview.motion?.modes);
const rows = computed(() =>
  project.entry && modes.value ? nameVariables(project.entry.case, variables.value) : [],
);
const isBlocked = computed(() =>
  problems.all.some(({ path }) => path[0] === 'design' && path[1] === 'shape'),
);

function slide(position: number, event: Event): void {
  const [low, high] = modes.value?.ranges[position] ?? [0, 0];
  const [value, start] = [
    Number((event.target as HTMLInputElement).value),
    modes.value?.start[position] ?? 0,
  ];
  // The steps of a slider need not meet the start exactly.
  move(variables.value.with(position, Math.abs(value - start) < (high - low) / 200 ? start : value));
}
</script>

<template>
  <FormSection title="Preview" help="Drag a variable to see what it does. The case is not changed.">
    <template v-if="modes">
      <button type="button" class="quiet reset" aria-label="Reset the preview" @click="move(modes.start)">
        <RotateCcw :size="12" /> Reset
      </button>
      <label v-for="({ name, value }, position) in rows" :key="position">
        <span class="truncated" :title="name">{{ name }}</span>
        <input
          type="range"
          :min="modes.ranges[position][0]"
          :max="modes.ranges[position][1]"
          :step="(modes.ranges[position][1] - modes.ranges[position][0]) / 100 || 1"
          :value="value"
          :aria-label="name"
          aria-description="The arrow keys move it by a hundredth of its range, and Home and End to its bounds."
          @input="slide(position, $event)"
        />
        <span class="figure"
          >{{ formatNumber(value, 3) }}
          <span class="help">{{ unitFor(preview.scene, { dimension: 'length' }) }}</span></span
        >
      </label>
      <p v-if="project.entry?.case.design?.vary" class="help">
        The parameters that vary do not move the mesh.
      </p>
      <p v-if="fault" class="warning" role="alert">{{ warnings[fault] }}</p>
    </template>
    <p v-else class="muted" role="status">
      {{
        isBlocked || !preview.known
          ? 'The sliders appear once there is a mesh and the shapes are valid.'
          : (preview.motion?.failure ?? 'Finding how the mesh moves…')
      }}
    </p>
  </FormSection>
</template>

<style scoped>
label {
  display: grid;
  grid-template-columns: 76px minmax(0, 1fr) 72px;
  align-items: center;
  gap: 6px;
  height: 20px;
}
.figure {
  font-variant-numeric: tabular-nums;
  text-align: right;
  white-space: nowrap;
}
.reset {
  position: absolute;
  top: -3px;
  right: 0;
  height: 22px;
  gap: 4px;
  color: var(--accent);
}
.warning {
  position: sticky;
  bottom: 0;
  padding: 4px 8px;
  border-radius: 4px;
  background: var(--caution-ground);
}
</style>
