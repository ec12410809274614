/** The step of a study that the window is at. */
import { defineStore } from 'pinia';
import { rememberedPerProject } from './project.ts';

export const stepNames = ['Geometry', 'Mesh', 'Physics', 'Design', 'Run', 'Results'] as const;
export type Step = (typeof stepNames)[number];

export const useSteps = defineStore('steps', () => {
  const step = rememberedPerProject<Step>('step', 'Geometry');
  return { step };
});
