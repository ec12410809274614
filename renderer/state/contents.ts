/** Naming, copying and deleting the cases and runs of the project, and the room that they take. */
import { defineStore } from 'pinia';
import type { CaseOrigin, ProjectSizes } from '../../main/workspace/api.ts';
import { withKey } from '../forms/values.ts';
import { useDialogs } from './dialogs.ts';
import { useDraft } from './draft.ts';
import { useMessages } from './messages.ts';
import { useProject } from './project.ts';
import { ask } from './workspace.ts';

export const useContents = defineStore('contents', () => {
  const [project, draft, dialogs, messages] = [useProject(), useDraft(), useDialogs(), useMessages()];

  /** The new case comes into use. For a file that the user is to choose, see `files.addFile`. */
  async function addCase(origin: CaseOrigin): Promise<void> {
    await draft.flush();
    const added = await ask('newCase', origin);
    project.state = added.project;
    project.choose(added.caseId);
    project.browsing = false;
  }

  const duplicateCase = (caseId: number): Promise<void> => addCase({ copyOf: caseId });

  /** It can be undone, like any edit of that case. */
  const renameCase = (caseId: number, name: string): Promise<void> =>
    draft.change(
      caseId,
      'Rename case',
      () => ask('labelCase', { caseId, name }),
      (unsent) => ({ ...unsent, value: withKey(unsent.value, 'name', name.trim() || undefined) }),
    );

  async function annotateCase(caseId: number, note: string): Promise<void> {
    project.state = await ask('labelCase', { caseId, note });
  }

  /** What is absent stays as it is, and what is empty is removed. */
  async function labelRun(runId: number, label: { name?: string; note?: string }): Promise<void> {
    project.state = await ask('labelRun', { runId, ...label });
  }

  async function mayDelete(what: string, detail: string): Promise<boolean> {
    const question = { title: `Delete ${what}?`, detail: `${detail} This cannot be undone.` };
    return (await dialogs.confirm({ ...question, answers: ['Delete'] })) !== null;
  }

  /** Asks first. The last case cannot be deleted. */
  async function deleteCase(caseId: number): Promise<void> {
    const name = project.cases.find(({ id }) => id === caseId)?.case.name;
    const { length } = project.allRuns.filter((run) => run.caseId === caseId);
    const runs = ['It has no runs.', 'Its run goes with it.'][length] ?? `Its ${length} runs go with it.`;
    const stops = project.running?.caseId === caseId ? ' The run in progress will stop.' : '';
    if (await mayDelete(name ? `the case “${name}”` : `case ${caseId}`, runs + stops))
      project.state = await ask('deleteCase', { caseId });
  }

  /** Asks first. */
  async function deleteRun(runId: number): Promise<void> {
    const name = project.allRuns.find(({ id }) => id === runId)?.name;
    const stops = project.running?.id === runId ? 'It will stop. ' : '';
    if (await mayDelete(name ? `the run “${name}”` : `run ${runId}`, `${stops}Its results go with it.`))
      project.state = await ask('deleteRun', { runId });
  }

  const sizes = (): Promise<ProjectSizes> => ask('projectSizes', {});

  /** Returns the sizes after. With `dropFields`, intermediate iterates keep only their shapes and figures. */
  async function compact(dropFields: boolean): Promise<ProjectSizes> {
    const after = ask('compactProject', { dropFields });
    await messages.during('Compacting the project…', () => after);
    return after;
  }

  return {
    addCase,
    duplicateCase,
    renameCase,
    annotateCase,
    deleteCase,
    labelRun,
    deleteRun,
    sizes,
    compact,
  };
});
