<script setup lang="ts">
import { stepNames, useSteps } from '../state/steps.ts';

const steps = useSteps();
</script>

<template>
  <ul role="tree" aria-label="Project">
    <li
      v-for="step in stepNames"
      :key="step"
      role="treeitem"
      tabindex="0"
      :aria-selected="step === steps.step"
      @click="steps.step = step"
    >
      {{ step }}
    </li>
  </ul>
</template>
