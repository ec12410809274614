/** The part of the results that is about a run in time: its timeline, and the frame on show. */
import { computed, ref, watch, type ComputedRef, type Ref } from 'vue';
import type { Moment, RunDetail, Timeline } from '../../main/workspace/api.ts';
import { extended } from '../results/timeline.ts';
import { fetchDesign } from './designs.ts';
import { perCase, useProject } from './project.ts';
import { Reel } from './reel.ts';
import { onWorkspace } from './workspace.ts';

export interface Frames {
  timeline: ComputedRef<Timeline | undefined>;
  /** Null for the newest frame of a solve, and for an optimization's iterate instead of any frame. */
  pickedFrame: Ref<number | null>;
  frame: ComputedRef<number | undefined>;
  moment: ComputedRef<Moment | undefined>;
  reel: ComputedRef<Reel>;
}

/** For use in a store. Frames are added to `detail` as they are solved; if one is missed, it is loaded again. */
export function useFrames(detail: Ref<RunDetail | undefined>, reload: () => unknown): Frames {
  const project = useProject();
  const pickedFrame = perCase(ref<number | null>(null), null);
  /** Counts the times that the frames of the run on show have begun anew. */
  const takes = ref(0);

  const timeline = computed(() => detail.value?.timeline);
  const frame = computed(() => {
    const [last, picked] = [(timeline.value?.frames.length ?? 0) - 1, pickedFrame.value];
    if (last < 0 || (picked === null && detail.value?.kind !== 'solve')) return undefined;
    return Math.min(picked ?? last, last);
  });
  const moment = computed(() => {
    const { frames = [], moments = [] } = timeline.value ?? {};
    const step = frame.value === undefined ? undefined : frames[frame.value].step;
    return moments.find((each) => each.step === step);
  });

  const runId = computed(() => detail.value?.id ?? 0);
  const reel = computed<Reel>((before) => {
    before?.stop();
    const [id] = [runId.value, project.generation, takes.value];
    return new Reel((at) => fetchDesign({ runId: id, frame: at }));
  });
  watch([reel, () => timeline.value?.frames.length ?? 0], ([own, count]) => own.extendTo(count));

  onWorkspace('frame', (event) => {
    if (event.runId !== detail.value?.id) return;
    if (event.frame === 0) takes.value++;
    const longer = extended(timeline.value, event.frame, event.moments);
    if (longer) detail.value = { ...detail.value, timeline: longer };
    else reload();
  });

  return { timeline, pickedFrame, frame, moment, reel };
}
