/** The mesh of the case as it stands, made whenever it is on show and the solver is free. */
import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { Case } from '../../solver/case/schema.ts';
import type { Mesh } from '../../solver/mesh/mesh.ts';
import { fingerprint, valueAt } from '../forms/values.ts';
import { useDraft } from './draft.ts';
import { perProject, rememberedPerProject, useProject } from './project.ts';
import { useResults } from './results.ts';
import { useSolver } from './solver.ts';
import { ask, failureOf, onWorkspace } from './workspace.ts';

/** An airfoil's mesh is sized for its flow. */
function meshSettings(value: unknown, copies?: string): string {
  const flow = valueAt(value, ['geometry', 'kind']) === 'airfoil' ? ['physics', 'parameters', 'points'] : [];
  return fingerprint([copies, ...['geometry', 'mesh', ...flow].map((key) => valueAt(value, [key]))]);
}

export const usePreview = defineStore('preview', () => {
  const [project, draft, results, solver] = [useProject(), useDraft(), useResults(), useSolver()];
  /** Whether the mesh is shown even though there is a result. */
  const preferred = rememberedPerProject('preview', false);
  const made = perProject(
    shallowRef<{ case: Case; copies: string; mesh: Mesh; notices: string[] }>(),
    undefined,
  );
  /** The case that could not be meshed, which is not tried again until it changes. */
  const refused = perProject(shallowRef<{ case: string; message: string }>(), undefined);
  let underWay: string | undefined;
  let notices: string[] = [];

  const active = computed(() => preferred.value || results.empty);
  const current = computed(
    () => meshSettings(made.value?.case, made.value?.copies) === meshSettings(draft.value, project.copies),
  );
  /** A mesh of the geometry as it stands, if one is at hand. */
  const known = computed(() => {
    const geometry = (value: unknown): string => fingerprint(valueAt(value, ['geometry']));
    const solved = results.shown && { case: results.shown.case, mesh: results.shown.design.mesh };
    return [made.value, solved].find((each) => each && geometry(each.case) === geometry(draft.value))?.mesh;
  });
  const obstacle = computed(() =>
    refused.value?.case === fingerprint(draft.value) ? refused.value.message : undefined,
  );

  async function update(): Promise<void> {
    const { entry, copies } = project;
    if (!entry || !active.value || current.value || obstacle.value || !draft.settled || solver.busy) return;
    if (solver.task === 'preview' && underWay === meshSettings(entry.case, copies)) return;
    underWay = meshSettings(entry.case, copies);
    try {
      const mesh = await solver.occupy('preview', () => {
        notices = [];
        return ask('meshCase', { caseId: entry.id });
      });
      if (mesh) made.value = { case: entry.case, copies, mesh, notices };
    } catch (error) {
      const failure = failureOf(error);
      refused.value = { case: fingerprint(entry.case), message: failure.message };
      if (!obstacle.value) return update();
      if (failure.path.length > 0) draft.reported = failure;
    }
  }

  function stop(): Promise<void> {
    refused.value = { case: fingerprint(draft.value), message: 'Meshing was stopped.' };
    return solver.stop();
  }

  function retry(): void {
    refused.value = undefined;
    draft.reported = undefined;
  }

  onWorkspace('notice', ({ message, ofMesh }) => {
    if (ofMesh) notices = [...notices, message];
  });
  watch(
    () => ({ generation: project.generation, settings: meshSettings(draft.value, project.copies) }),
    (now, before) => {
      if (now.generation === before.generation && now.settings !== before.settings) preferred.value = true;
    },
  );
  watch(
    () => [project.entry, active.value, current.value, obstacle.value, draft.settled, solver.busy],
    update,
    { immediate: true },
  );

  return { preferred, made, known, active, current, obstacle, stop, retry };
});
