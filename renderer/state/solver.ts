/** What the solver is doing. It does one job at a time, and the newest request has it. */
import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { useProject } from './project.ts';
import { ask, onWorkspace } from './workspace.ts';

export type Task = 'preview' | 'gradient' | 'start';

export const useSolver = defineStore('solver', () => {
  const project = useProject();
  const task = ref<Task>();
  const progress = ref<{ message: string; residual?: number }>();
  let newest = 0;
  let queue: Promise<unknown> = Promise.resolve();

  /** A mesh preview does not count: it gives way to anything else. */
  const busy = computed(() => project.running !== undefined || (task.value ?? 'preview') !== 'preview');

  /** Resolves to undefined if the job was stopped or gave way to another. */
  function occupy<Value>(kind: Task, job: () => Promise<Value>): Promise<Value | undefined> {
    const [ticket, earlier] = [++newest, queue];
    const current = (): boolean => ticket === newest;
    task.value = kind;
    async function takeTurn(): Promise<Value | undefined> {
      try {
        // The job to stop may also be one that this page asked for before it was reloaded.
        if (!project.running) await ask('cancel', {});
        await earlier;
        const value = current() ? await job() : undefined;
        return current() ? value : undefined;
      } catch (error) {
        if (current()) throw error;
        return undefined;
      } finally {
        if (current()) task.value = undefined;
      }
    }
    const result = takeTurn();
    queue = result.catch(() => undefined);
    return result;
  }

  function abandon(): void {
    newest++;
    task.value = undefined;
  }

  async function stop(): Promise<void> {
    abandon();
    await ask('cancel', {});
  }

  watch(() => project.generation, abandon, { flush: 'sync' });
  watch([task, (): unknown => project.running?.id], () => (progress.value = undefined));
  onWorkspace('progress', ({ message, residual }) => (progress.value = { message, residual }));

  return { task, progress, busy, occupy, stop };
});
