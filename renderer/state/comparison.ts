/** The design that stands beside the one on show. */
import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { DesignPlace, DesignView, RunEntry, Timeline } from '../../main/workspace/api.ts';
import { fingerprint } from '../forms/values.ts';
import { formatTime, nearestFrame } from '../results/timeline.ts';
import { coalesce } from './coalesce.ts';
import { fetchDesign } from './designs.ts';
import { usePreview } from './preview.ts';
import { perCase, rememberedPerCase, useProject } from './project.ts';
import { useResults } from './results.ts';
import { ask, failureOf } from './workspace.ts';

export const runTitle = ({ id, name }: RunEntry): string => name ?? `Run ${id}`;

export const useComparison = defineStore('comparison', () => {
  const [project, results, preview] = [useProject(), useResults(), usePreview()];
  const on = rememberedPerCase('compared', false);
  /** What the user has left open is filled in by `run` and `place`. */
  const chosen = rememberedPerCase<Partial<DesignPlace>>('comparedWith', {});
  const loaded = perCase(
    shallowRef<{ place: DesignPlace; design?: DesignView; failure?: string }>(),
    undefined,
  );

  const active = computed(() => on.value && !preview.active && results.shown !== undefined);
  const runs = computed(() => project.allRuns.filter(({ status }) => status !== 'queued'));
  const runOf = (runId?: number): RunEntry | undefined => runs.value.find(({ id }) => id === runId);
  /** A solve has no start of its own, so it stands beside another run of its case. */
  const run = computed(() => {
    const own = runOf(results.shown?.runId);
    const other =
      own?.kind === 'solve' && runs.value.find(({ id, caseId }) => id !== own.id && caseId === own.caseId);
    return runOf(chosen.value.runId) ?? (other || own);
  });
  /** That of another run, while a frame is on show. */
  const timeline = perCase(shallowRef<{ runId: number; timeline?: Timeline }>(), undefined);
  const framed = computed(
    () => active.value && results.shown?.time !== undefined && run.value?.id !== results.shown.runId,
  );
  watch(
    () => fingerprint([project.generation, framed.value, run.value?.id, run.value?.status]),
    async (_, __, onCleanup) => {
      let current = true;
      onCleanup(() => (current = false));
      if (!framed.value || !run.value) return;
      // A run that has just been deleted has none.
      const found = await ask('run', { runId: run.value.id }).catch(() => undefined);
      if (current) timeline.value = found && { runId: found.id, timeline: found.timeline };
    },
    { immediate: true },
  );

  /** The start of the run on show, and the best design of any other, or its frame at the same time. */
  const place = computed((): DesignPlace | undefined => {
    if (!active.value || !run.value) return undefined;
    const { id, kind, iterations } = run.value;
    const other = framed.value && timeline.value?.runId === id ? timeline.value.timeline : undefined;
    if (other && chosen.value.iteration === undefined) {
      const frame = nearestFrame(other, results.shown?.time ?? 0);
      return { runId: id, frame, time: other.frames[frame].time };
    }
    if (kind === 'solve' && id === results.shown?.runId && results.timeline)
      return { runId: id, frame: 0, time: 0 };
    const iteration = chosen.value.iteration ?? (id === results.shown?.runId ? 0 : undefined);
    return {
      runId: id,
      iteration:
        kind === 'solve' || kind === 'train' ? undefined : iteration && Math.min(iteration, iterations),
    };
  });

  const load = coalesce(async () => {
    const [wanted, { generation }] = [place.value, project];
    const outcome =
      wanted &&
      (await fetchDesign(wanted).then(
        (design) => ({ place: wanted, design }),
        (error) => ({ place: wanted, failure: failureOf(error).message }),
      ));
    if (generation === project.generation) loaded.value = outcome;
  });
  watch(() => fingerprint([project.generation, place.value, run.value?.status]), load, { immediate: true });

  const obstacle = computed(() => {
    const { design, failure } = loaded.value ?? {};
    const unlike = design && design.mesh.dimension !== results.shown?.design.mesh.dimension;
    return unlike ? 'Designs of different dimensions cannot share a view. Choose another run.' : failure;
  });
  const design = computed(() => (active.value && !obstacle.value ? loaded.value?.design : undefined));

  function caption({ runId, iteration, point, time }: Partial<DesignPlace> = {}): string {
    const entry = runOf(runId);
    if (!entry) return '';
    if (time !== undefined) return `${runTitle(entry)}, ${formatTime(time)}`;
    if (entry.kind === 'solve') return runTitle(entry);
    if (entry.kind === 'train') return `${runTitle(entry)}, ${point ? 'prediction' : 'first sample'}`;
    const [noun, best] = entry.kind === 'sweep' ? ['point', 'last point'] : ['iteration', 'best design'];
    const part =
      iteration === undefined
        ? best
        : iteration === 0 && entry.kind === 'optimize'
          ? 'start'
          : `${noun} ${iteration}`;
    return `${runTitle(entry)}, ${part}`;
  }
  const captions = computed(() => ({ own: caption(results.shown), other: caption(loaded.value?.place) }));

  return { on, chosen, active, runs, run, place, design, obstacle, captions };
});
