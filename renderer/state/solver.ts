/** What the solver is doing: the run in progress, and beside it the short jobs, the newest of each kind. */
import { defineStore } from 'pinia';
import { computed, ref, shallowReactive, watch } from 'vue';
import type { Job } from '../../solver/process/protocol.ts';
import { useProject } from './project.ts';
import { ask, onWorkspace } from './workspace.ts';

/** The kind of a short job. */
export type Task = Exclude<Job['kind'], 'solve' | 'sweep' | 'optimize' | 'train'>;

export const useSolver = defineStore('solver', () => {
  const project = useProject();
  /** By kind, the request that is still wanted. */
  const wanted = shallowReactive(new Map<Task, object>());
  /** Of the run in progress, or else of a short job. */
  const progress = ref<{ message: string; residual?: number }>();

  /** The short job that began last. */
  const task = computed(() => [...wanted.keys()].at(-1));
  /** Whether a run goes on. Nothing has to wait for that: another run is queued, and a short job goes beside it. */
  const busy = computed(() => project.running !== undefined);
  const doing = (kind: Task): boolean => wanted.has(kind);

  /** Resolves to undefined if the job was stopped, gave way to another of its kind, or its case went out of use. */
  async function occupy<Value>(kind: Task, job: () => Promise<Value>): Promise<Value | undefined> {
    const ticket = {};
    const current = (): boolean => wanted.get(kind) === ticket;
    wanted.set(kind, ticket);
    try {
      const value = await job();
      return current() ? value : undefined;
    } catch (error) {
      if (current()) throw error;
      return undefined;
    } finally {
      if (current()) wanted.delete(kind);
    }
  }

  /** Stops the short job of this kind, or else all of them. */
  async function stop(kind?: Task): Promise<void> {
    const kinds = kind ? [kind] : [...wanted.keys()];
    for (const each of kinds) wanted.delete(each);
    await Promise.all(kinds.map((each) => ask('stopJob', { kind: each })));
  }

  watch(
    () => project.generation,
    () => stop().catch(() => undefined),
    { flush: 'sync' },
  );
  watch(
    () => project.running?.id ?? task.value,
    () => (progress.value = undefined),
  );
  onWorkspace('progress', ({ runId, message, residual }) => {
    if (runId === project.running?.id) progress.value = { message, residual };
  });

  return { task, progress, busy, doing, occupy, stop };
});
