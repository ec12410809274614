/** The open project, as the workspace has it. */
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch, type Ref } from 'vue';
import type { CaseEntry, Example, ProjectState } from '../../main/workspace/api.ts';
import { fingerprint } from '../forms/values.ts';
import { remembered } from './remembered.ts';
import { ask, onWorkspace } from './workspace.ts';

export const useProject = defineStore('project', () => {
  const state = shallowRef<ProjectState | null>(null);
  const examples = shallowRef<Example[]>([]);
  /** Counts the projects that have replaced the one found at the start. */
  const generation = ref(0);
  /** Whether the start screen is in front of the project. */
  const browsing = remembered('browsing', false);
  let awaited: 'replacement' | 'move' | undefined;

  const newest = computed(() => state.value?.cases.at(-1));
  /** Without the copies of the files that its case names, which are the workspace's business. */
  const entry = computed((): CaseEntry | undefined => {
    if (!newest.value) return undefined;
    const { files: _, ...settings } = newest.value.case;
    return { id: newest.value.id, case: settings };
  });
  /** Changes when a file is imported again under the same name. */
  const copies = computed(() => fingerprint(newest.value?.case.files));
  const runs = computed(() => state.value?.runs.toSorted((a, b) => b.id - a.id) ?? []);
  const running = computed(() => runs.value.find(({ status }) => status === 'running'));

  function adopt(project: ProjectState | null): void {
    state.value = project;
    browsing.value = false;
    generation.value++;
  }

  async function load(): Promise<void> {
    examples.value = await ask('examples', {});
    state.value = await ask('project', {});
    onWorkspace('project', ({ project }) => {
      if (awaited === 'replacement') return;
      // The system or another window may have opened something else.
      const same = project && state.value && (awaited === 'move' || project.path === state.value.path);
      if (same) state.value = project;
      else adopt(project);
    });
    onWorkspace('iteration', ({ runId, record }) => advance(runId, record.iteration));
    onWorkspace('point', ({ runId, point }) => advance(runId, point.iteration));
  }

  function advance(runId: number, iterations: number): void {
    if (!state.value) return;
    const runs = state.value.runs.map((run) => (run.id === runId ? { ...run, iterations } : run));
    state.value = { ...state.value, runs };
  }

  async function replace(open: () => Promise<ProjectState>): Promise<void> {
    awaited = 'replacement';
    try {
      adopt(await open());
    } catch (error) {
      state.value = await ask('project', {});
      throw error;
    } finally {
      awaited = undefined;
    }
  }

  async function moveTo(path: string, overwrite: boolean): Promise<void> {
    awaited = 'move';
    try {
      state.value = await ask('saveProjectAs', { path, overwrite });
    } finally {
      awaited = undefined;
    }
  }

  return { state, examples, generation, browsing, entry, copies, runs, running, load, replace, moveTo };
});

/** For use in a store: `state` goes back to `initial` when another project is opened. */
export function perProject<Value>(state: Ref<Value>, initial: Value): Ref<Value> {
  const project = useProject();
  watch(
    () => project.generation,
    () => (state.value = initial),
    { flush: 'sync' },
  );
  return state;
}

/** For use in a store: a value that outlives a reload of the page, but not the project. */
export const rememberedPerProject = <Value>(key: string, initial: Value): Ref<Value> =>
  perProject(remembered(key, initial), initial);
