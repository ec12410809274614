/** Leads through the steps: says how each stands, and has the view follow the chosen one. */
import { defineStore } from 'pinia';
import { computed, watch } from 'vue';
import type { RunEntry } from '../../main/workspace/api.ts';
import { standingOf, type Standing, type Study } from '../shell/standing.ts';
import { useDraft } from './draft.ts';
import { useLayout } from './layout.ts';
import { usePreview } from './preview.ts';
import { useProblems } from './problems.ts';
import { useProject } from './project.ts';
import { useResults } from './results.ts';
import { useSolver } from './solver.ts';
import { stepNames, useSteps, type Step } from './steps.ts';

export const useGuide = defineStore('guide', () => {
  const [project, draft, problems, preview] = [useProject(), useDraft(), useProblems(), usePreview()];
  const [results, solver, steps, layout] = [useResults(), useSolver(), useSteps(), useLayout()];

  const standings = computed(() => {
    const study: Study = {
      settings: draft.value,
      faultsOf: problems.ofStep,
      mesh: {
        busy: solver.doing('mesh'),
        elements: preview.current ? preview.made?.mesh.elementRegion.length : undefined,
        obstacle: preview.obstacle,
      },
      runs: project.runs,
      shown: results.run,
      edited: draft.refused,
    };
    return Object.fromEntries(stepNames.map((step) => [step, standingOf(study, step)])) as Record<
      Step,
      Standing
    >;
  });

  const follow = (): void => void (preview.preferred = steps.settingUp);

  function goTo(step: Step): void {
    steps.step = step;
    layout.change('setup', { hidden: false });
    follow();
  }

  function showRun(run: RunEntry): void {
    results.choose(run);
    goTo(steps.settingUp ? 'Results' : steps.step);
  }

  watch(() => `${project.generation} ${steps.step}`, follow, { immediate: true });

  return { standings, goTo, showRun };
});
