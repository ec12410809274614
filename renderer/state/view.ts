/** What the view draws, and how. */
import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import type { DesignView } from '../../main/workspace/api.ts';
import type { Case } from '../../solver/case/schema.ts';
import { fingerprint } from '../forms/values.ts';
import type { Pose } from '../viewport/camera.ts';
import type { Clip } from '../viewport/model/cut.ts';
import type { Wish } from '../viewport/model/protocol.ts';
import { deformationOf, scalarsOf } from '../viewport/scalars.ts';
import { usePreview } from './preview.ts';
import { perProject, rememberedPerProject, useProject } from './project.ts';
import { remembered } from './remembered.ts';
import { useResults } from './results.ts';

/** A result, or a mesh alone. */
export type Subject = Pick<DesignView, 'mesh'> & Partial<DesignView> & { case: Case };

/** A flow can be seen only on a cut. Through an extrusion, the one to see is the plane that was drawn. */
function firstClip({ geometry, physics }: Case): Partial<Clip> | null {
  if (physics.kind !== 'incompressible') return null;
  return 'extrude' in geometry && geometry.extrude ? { direction: [0, 0, 1] } : {};
}

export const useView = defineStore('view', () => {
  const [project, results, preview] = [useProject(), useResults(), usePreview()];
  const field = rememberedPerProject('field', '');
  const pose = rememberedPerProject<Pose | null>('pose', null);
  const resultLayers = remembered('layers', { edges: false, names: false, start: true, sample: false });
  const previewLayers = remembered('previewLayers', { ...resultLayers.value, edges: true, names: true });
  /** In a structure the peak is what matters. */
  const robustChoices = remembered('clipPeaks', { structure: false, other: true });
  /** The user's choices, for the mesh and for results. Null is for no cut. */
  const clips = rememberedPerProject<Partial<Record<'mesh' | 'result', Partial<Clip> | null>>>('clips', {});
  const deformChoices = rememberedPerProject<{ displacement?: boolean; mode?: boolean }>('deformed', {});
  /** By the kind of deformation; absent for an automatic one. */
  const factors = rememberedPerProject<{ displacement?: number; mode?: number }>('factors', {});
  const animated = perProject(ref(false), false);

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
  const robustKey = computed(() => (subject.value?.case.physics.kind === 'elastic' ? 'structure' : 'other'));
  const robust = computed({
    get: () => robustChoices.value[robustKey.value],
    set: (chosen) => (robustChoices.value = { ...robustChoices.value, [robustKey.value]: chosen }),
  });
  const solid = computed(() => subject.value?.mesh.dimension === 3);
  const clip = computed({
    get(): Partial<Clip> | null {
      const chosen = clips.value[preview.active ? 'mesh' : 'result'];
      if (!subject.value || !solid.value) return null;
      return chosen !== undefined ? chosen : preview.active ? null : firstClip(subject.value.case);
    },
    set: (chosen) => (clips.value = { ...clips.value, [preview.active ? 'mesh' : 'result']: chosen }),
  });

  const deformation = computed(() => deformationOf(subject.value?.fields ?? [], scalar.value?.field));
  const kind = computed(() => deformation.value?.deforms ?? 'displacement');
  /** In an optimization a displacement would pass for a change of the design, so there it starts off. */
  const deformed = computed({
    get: () =>
      deformation.value !== undefined &&
      (deformChoices.value[kind.value] ?? (kind.value === 'mode' || results.detail?.kind !== 'optimize')),
    set: (chosen) => (deformChoices.value = { ...deformChoices.value, [kind.value]: chosen }),
  });
  const factor = computed({
    get: () => factors.value[kind.value],
    set: (chosen) => (factors.value = { ...factors.value, [kind.value]: chosen }),
  });

  const moving = computed((before?: string[]) => {
    const { geometry, design } = subject.value?.case ?? {};
    const names =
      geometry?.kind === 'airfoil' ? ['airfoil'] : (design?.shape ?? []).flatMap(({ on }) => on ?? []);
    return before && fingerprint(before) === fingerprint(names) ? before : names;
  });
  const wish = computed(
    (): Wish | undefined =>
      subject.value && {
        mesh: subject.value.mesh,
        fields: subject.value.fields,
        sample: layers.value.sample ? subject.value.sample : undefined,
        startOutline: subject.value.startOutline,
        moving: moving.value,
        scalar: scalar.value?.title,
        robust: robust.value,
        deformation: deformed.value ? deformation.value?.name : undefined,
        factor: factor.value,
        clip: clip.value ?? undefined,
        boundaryColours: layers.value.names && !(solid.value && scalar.value),
      },
  );

  return {
    field,
    pose,
    layers,
    robust,
    subject,
    solid,
    scalars,
    scalar,
    clip,
    deformation,
    deformed,
    factor,
    animated,
    wish,
  };
});
