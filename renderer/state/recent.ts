/** The projects that were open before: saved ones, and unsaved ones that can be recovered. `files` opens them. */
import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';
import type { RecentProject, UnsavedProject } from '../../main/workspace/api.ts';
import { coalesce } from './coalesce.ts';
import { useDialogs } from './dialogs.ts';
import { useProject } from './project.ts';
import { ask } from './workspace.ts';

export const useRecent = defineStore('recent', () => {
  const [project, dialogs] = [useProject(), useDialogs()];
  /** The newest first. */
  const projects = shallowRef<RecentProject[]>([]);
  const unsaved = shallowRef<UnsavedProject[]>([]);

  const refresh = coalesce(async () => {
    // Without them the start screen still works.
    const lists = await ask('recentProjects', {}).catch(() => undefined);
    if (lists) [projects.value, unsaved.value] = [lists.recent, lists.unsaved];
  });

  /** Takes a project off the list, or with no path all of them. No file is deleted. */
  async function forget(path?: string): Promise<void> {
    await ask('forgetRecent', { path });
    await refresh();
  }

  /** Asks first. */
  async function discard(id: string): Promise<void> {
    const answer = await dialogs.confirm({
      title: `Discard “${unsaved.value.find((each) => each.id === id)?.name}”?`,
      detail: 'It was never saved, so its cases and runs will be lost.',
      answers: ['Discard'],
    });
    if (answer === null) return;
    await ask('discardUnsaved', { id });
    await refresh();
  }

  watch(() => `${project.state?.opening} ${project.state?.path} ${project.browsing}`, refresh, {
    immediate: true,
  });

  return { projects, unsaved, refresh, forget, discard };
});
