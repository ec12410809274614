/** The step of a study that the window is at. */
import { defineStore } from 'pinia';
import { computed } from 'vue';
import { rememberedPerCase, useProject } from './project.ts';

export const stepNames = ['Geometry', 'Mesh', 'Physics', 'Design', 'Run', 'Results'] as const;
export type Step = (typeof stepNames)[number];

export const useSteps = defineStore('steps', () => {
  const project = useProject();
  const chosen = rememberedPerCase<Step | null>('step', null);
  /** A case that comes with runs, as from the command line, opens on their results. */
  const step = computed({
    get: (): Step =>
      stepNames.find((name) => name === chosen.value) ?? (project.runs.length > 0 ? 'Results' : 'Geometry'),
    set: (name) => (chosen.value = name),
  });
  const settingUp = computed(() => stepNames.indexOf(step.value) < stepNames.indexOf('Run'));
  return { step, settingUp };
});
