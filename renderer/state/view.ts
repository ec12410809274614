/** What the view draws, and how. */
import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { DesignView } from '../../main/workspace/api.ts';
import type { Case } from '../../solver/case/schema.ts';
import type { Pose } from '../viewport/camera.ts';
import { colourScale } from '../viewport/colour-scale.ts';
import { scalarsOf } from '../viewport/scalars.ts';
import { usePreview } from './preview.ts';
import { rememberedPerProject, useProject } from './project.ts';
import { remembered } from './remembered.ts';
import { useResults } from './results.ts';

/** A result, or a mesh alone. */
export type Subject = Pick<DesignView, 'mesh'> & Partial<DesignView> & { case: Case };

export const useView = defineStore('view', () => {
  const [project, results, preview] = [useProject(), useResults(), usePreview()];
  const field = rememberedPerProject('field', '');
  const pose = rememberedPerProject<Pose | null>('pose', null);
  const resultLayers = remembered('layers', { edges: false, names: false, start: true, sample: false });
  const previewLayers = remembered('previewLayers', { ...resultLayers.value, edges: true, names: true });
  const robust = remembered('robust', true);

  const subject = computed((): Subject | undefined => {
    // The mesh is kept through edits that do not bear on it, such as a new unit or design.
    if (preview.active)
      return preview.made && { ...preview.made, ...(project.entry && { case: project.entry.case }) };
    return results.shown && { ...results.shown.design, case: results.shown.case };
  });
  const layersInUse = (): typeof resultLayers => (preview.active ? previewLayers : resultLayers);
  const layers = computed({
    get: () => layersInUse().value,
    set: (chosen) => (layersInUse().value = chosen),
  });
  const scalars = computed(() => scalarsOf(subject.value?.fields ?? []));
  const scalar = computed(
    () => scalars.value.find(({ title }) => title === field.value) ?? scalars.value.at(0),
  );
  const values = computed(() => scalar.value?.values());
  const scale = computed(() => values.value && colourScale(values.value, robust.value));

  return { field, pose, layers, robust, subject, scalars, scalar, values, scale };
});
