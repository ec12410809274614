/** Whether the sketcher has the view's place. */
import { defineStore } from 'pinia';
import { computed } from 'vue';
import { valueAt } from '../forms/values.ts';
import { useDraft } from './draft.ts';
import { useSteps } from './steps.ts';

export const useSketch = defineStore('sketch', () => {
  const [draft, steps] = [useDraft(), useSteps()];
  const active = computed(
    () => steps.step === 'Geometry' && valueAt(draft.value, ['geometry', 'kind']) === 'outline',
  );
  return { active };
});
