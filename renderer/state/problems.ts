/** What is wrong with the case as the forms show it, and what it lacks. */
import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { CasePath } from '../../solver/errors.ts';
import type { CaseProblem } from '../../solver/case/validate.ts';
import { gapsOf } from '../forms/gaps.ts';
import { sectionOf } from '../forms/sections.ts';
import { fingerprint, valueAt } from '../forms/values.ts';
import { useDraft } from './draft.ts';
import { usePreview } from './preview.ts';
import type { Step } from './steps.ts';

export const useProblems = defineStore('problems', () => {
  const [draft, preview] = [useDraft(), usePreview()];

  const gaps = computed(() => (draft.value ? gapsOf(preview.scene) : []));
  /** What the solver found stays until it has looked again, unless the value at fault has changed. */
  const all = computed((): CaseProblem[] => {
    const { checked } = preview;
    const stands = ({ path }: CaseProblem): boolean =>
      fingerprint(valueAt(checked?.case, path)) === fingerprint(valueAt(draft.value, path)) &&
      !draft.problems.some((other) => fingerprint(other.path) === fingerprint(path));
    return [...draft.problems, ...(checked?.report.problems.filter(stands) ?? [])];
  });

  const isGap = (path: CasePath): boolean =>
    gaps.value.some((gap) => fingerprint(gap.path) === fingerprint(path));

  function ofStep(step: Step): Record<'problems' | 'gaps', CaseProblem[]> {
    const own = ({ path }: CaseProblem): boolean => sectionOf(path).title === step;
    return { problems: all.value.filter(own), gaps: gaps.value.filter(own) };
  }

  return { all, gaps, isGap, ofStep };
});
