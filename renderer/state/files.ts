/** New, open, save and export. */
import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { FileChoice, ProjectState, WorkspaceApi } from '../../main/workspace/api.ts';
import { sectionOf } from '../forms/sections.ts';
import { fingerprint } from '../forms/values.ts';
import { fileName, fileStem, hasExtension, tableExtensions, withoutExtension } from '../text/paths.ts';
import { useDialogs } from './dialogs.ts';
import { useDraft } from './draft.ts';
import { useMessages } from './messages.ts';
import { useProject } from './project.ts';
import { remembered } from './remembered.ts';
import { useResults } from './results.ts';
import { ask, bridge } from './workspace.ts';

const exportFilters: FileChoice['filters'] = [
  { name: 'Outline for CAD', extensions: ['dxf'] },
  { name: 'Outline as a table', extensions: ['csv'] },
  { name: 'Outline as a drawing', extensions: ['svg'] },
  { name: 'Mesh and fields for ParaView', extensions: ['vtu'] },
];
const sectionFilter = { name: 'Airfoil in Selig order', extensions: ['dat'] };
const sweepFilter = { name: 'Table of the sweep', extensions: ['csv'] };
const caseExtensions = ['json', 'jsonc', ...tableExtensions];
/** Enough for the workspace to see that a file is too long for a case. */
const droppedBytes = 8 * 2 ** 20;

export const useFiles = defineStore('files', () => {
  const [project, draft, results] = [useProject(), useDraft(), useResults()];
  const [dialogs, messages] = [useDialogs(), useMessages()];
  /** The fingerprint of the case as it was opened. */
  const original = remembered('original', '');

  const path = computed(() => project.state?.path);
  const stem = computed(() =>
    path.value ? withoutExtension(fileName(path.value)) : fileStem(project.entry?.case.name ?? ''),
  );
  const unsavedWork = computed(
    () => !path.value && (project.runs.length > 0 || fingerprint(draft.value) !== original.value),
  );

  async function confirmSaved(): Promise<void> {
    if (await draft.flush()) messages.note(`Saved in ${path.value}`);
    else messages.complain('The project is saved, but without your last edits, which have errors.');
  }

  async function saveAs(): Promise<void> {
    const chosen = await dialogs.chooseFile({
      mode: 'save',
      title: 'Save the project',
      suggestedName: `${stem.value}.swage`,
      filters: [{ name: 'Swage project', extensions: ['swage'] }],
    });
    if (chosen === null) return;
    // The user has agreed to replace the file they chose, and no other.
    const complete = hasExtension(chosen, ['swage']);
    await project.moveTo(complete ? chosen : `${chosen}.swage`, complete);
    await confirmSaved();
  }

  const save = (): Promise<void> => (path.value ? confirmSaved() : saveAs());

  async function mayLeave(): Promise<boolean> {
    if (!project.state) return true;
    await draft.flush();
    const stops = project.running ? 'The run in progress will stop. ' : '';
    if (unsavedWork.value) {
      const answer = await dialogs.confirm({
        title: 'Save this project first?',
        detail: `Its settings and runs are in no file yet. ${stops}`,
        answers: ['Discard', 'Save…'],
      });
      if (answer !== 'Save…') return answer !== null;
      await saveAs();
      return path.value !== undefined && mayLeave();
    }
    const loses = draft.settled ? '' : 'Your last edits have errors, so they are not in the project file.';
    if (!stops && !loses) return true;
    const question = { title: 'Leave this project?', detail: stops + loses, answers: ['Leave'] };
    return (await dialogs.confirm(question)) !== null;
  }

  async function replace(open: () => Promise<ProjectState>): Promise<void> {
    if (!(await mayLeave())) return;
    await project.replace(open);
    original.value = fingerprint(project.entry?.case);
    // What an airfoil needs first is its Mach number and incidence.
    if (project.entry?.case.geometry.kind === 'airfoil') draft.section = sectionOf(['physics']).title;
  }

  const create = (request: Parameters<WorkspaceApi['newProject']>[0]): Promise<void> =>
    replace(() => ask('newProject', request));

  async function open(): Promise<void> {
    const chosen = await dialogs.chooseFile({
      mode: 'open',
      title: 'Open a project, a case or an airfoil',
      filters: [{ name: 'Projects, cases and airfoils', extensions: ['swage', ...caseExtensions] }],
    });
    if (chosen !== null) await replace(() => ask('openProject', { path: chosen }));
  }

  /** A browser tells a page what a dropped file holds, but not where it lies. */
  async function openDropped([file, ...others]: File[]): Promise<void> {
    if (others.length > 0) throw new Error('Drop one file at a time.');
    const [{ name }, place] = [file, (await bridge()).pathOf?.(file)];
    if (place) return replace(() => ask('openProject', { path: place }));
    if (!hasExtension(name, caseExtensions))
      throw new Error(`Only a case or an airfoil's coordinates can be dropped here. Use Open for ${name}.`);
    const bytes = new Uint8Array(await file.slice(0, droppedBytes).arrayBuffer());
    await replace(() => ask('openContents', { name, bytes }));
  }

  async function exportShown(): Promise<void> {
    if (!results.shown) return;
    const {
      runId,
      iteration,
      case: { geometry },
    } = results.shown;
    const swept = results.detail?.kind === 'sweep';
    const subject =
      iteration === undefined
        ? `run ${runId}`
        : `run ${runId}, ${swept ? 'point' : 'iteration'} ${iteration}`;
    const filters = [
      ...(swept ? [sweepFilter] : []),
      ...(geometry.kind === 'airfoil' ? [sectionFilter] : []),
      ...exportFilters.filter(({ extensions }) => !swept || extensions[0] !== 'csv'),
    ];
    const chosen = await dialogs.chooseFile({
      mode: 'save',
      title: `Export ${subject}`,
      suggestedName: `${stem.value}-${fileStem(swept ? `run ${runId}` : subject)}.${filters[0].extensions[0]}`,
      filters,
    });
    if (chosen === null) return;
    const table = swept && hasExtension(chosen, sweepFilter.extensions);
    await ask('exportDesign', { runId, iteration: table ? undefined : iteration, path: chosen });
    messages.note(`Exported ${table ? `the table of run ${runId}` : subject} to ${chosen}`);
  }

  return { path, unsavedWork, create, open, openDropped, save, saveAs, exportShown };
});
