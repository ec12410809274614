/** The open project, as the workspace has it, and the case of it that is in use. */
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch, type Ref } from 'vue';
import type { CaseEntry, Example, ProjectState } from '../../main/workspace/api.ts';
import { fingerprint } from '../forms/values.ts';
import { Memory, memoryRef } from './memory.ts';
import { loadPreferences } from './remembered.ts';
import { ask, onWorkspace } from './workspace.ts';

function memoryOf(project: ProjectState | null): Memory {
  if (!project) return new Memory(async () => undefined);
  const { opening, remembered } = project;
  return new Memory((values) => ask('remember', { opening, values })).load(remembered);
}

/** Without the copies of the files that it names, which are the workspace's business. */
export function withoutFiles({ case: { files: _, ...settings }, ...rest }: CaseEntry): CaseEntry {
  return { ...rest, case: settings };
}

export const useProject = defineStore('project', () => {
  /** In one value, so that nothing sees the memory of one project beside the state of another. */
  const held = shallowRef({ state: null as ProjectState | null, memory: memoryOf(null) });
  const examples = shallowRef<Example[]>([]);
  /** Counts the times that another case has come into use, of this project or of another. */
  const generation = ref(0);
  /** Whether the start screen is in front of the project. */
  const browsing = ref(false);

  const state = computed({
    get: () => held.value.state,
    set(next) {
      const same = next?.opening === held.value.state?.opening;
      held.value = { state: next, memory: same ? held.value.memory : memoryOf(next) };
      if (!same) browsing.value = false;
    },
  });
  const memory = computed(() => held.value.memory);

  /** In the order in which they were added. */
  const cases = computed(() => state.value?.cases ?? []);
  const chosen = computed(
    () => cases.value.find(({ id }) => id === memory.value.get('case', 0)) ?? cases.value.at(-1),
  );
  const caseId = computed(() => chosen.value?.id);
  /** The case in use. */
  const entry = computed(() => chosen.value && withoutFiles(chosen.value));
  /** Changes when a file is imported again under the same name. */
  const copies = computed(() => fingerprint(chosen.value?.case.files));

  /** Of every case, the newest first. */
  const allRuns = computed(() => state.value?.runs.toSorted((a, b) => b.id - a.id) ?? []);
  /** Of the case in use, the newest first. */
  const runs = computed(() => allRuns.value.filter((run) => run.caseId === caseId.value));
  /** Of any case. */
  const running = computed(() => allRuns.value.find(({ status }) => status === 'running'));
  /** The runs that wait, the next first. */
  const queue = computed(() =>
    (state.value?.queue ?? []).flatMap((runId) => allRuns.value.filter(({ id }) => id === runId)),
  );

  /** Takes effect at once: what is then set through `rememberedPerCase` belongs to this case. */
  const choose = (id: number): void => memory.value.set('case', id);

  async function load(): Promise<void> {
    [examples.value] = await Promise.all([ask('examples', {}), loadPreferences()]);
    state.value = await ask('project', {});
    onWorkspace('project', ({ project }) => (state.value = project));
    onWorkspace('iteration', ({ runId, record }) => advance(runId, record.iteration));
    onWorkspace('snapshot', ({ runId, record }) => advance(runId, record.iteration));
    onWorkspace('point', ({ runId, point }) => advance(runId, point.iteration));
  }

  function advance(runId: number, iterations: number): void {
    if (!state.value) return;
    const runs = state.value.runs.map((run) => (run.id === runId ? { ...run, iterations } : run));
    state.value = { ...state.value, runs };
  }

  watch(
    () => `${state.value?.opening} ${caseId.value}`,
    () => generation.value++,
    { flush: 'sync' },
  );

  return {
    state,
    memory,
    examples,
    generation,
    browsing,
    cases,
    caseId,
    entry,
    copies,
    allRuns,
    runs,
    running,
    queue,
    choose,
    load,
  };
});

/** For use in a store: `state` goes back to `initial` when another case or project comes into use. */
export function perCase<Value>(state: Ref<Value>, initial: Value): Ref<Value> {
  const project = useProject();
  watch(
    () => project.generation,
    () => (state.value = initial),
    { flush: 'sync' },
  );
  return state;
}

/** The project drops the keys of this form with their case. */
export const caseKey = (caseId: number | undefined, key: string): string => `${caseId}.${key}`;

/** A value that the project's file keeps, one for each case. It is replaced, never changed in place. */
export function rememberedPerCase<Value>(key: string, initial: Value): Ref<Value> {
  const project = useProject();
  return memoryRef(() => [project.memory, caseKey(project.caseId, key)], initial);
}
