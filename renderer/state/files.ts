/** New, open, import and save. */
import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { FileChoice, FileContents, ProjectState, WorkspaceApi } from '../../main/workspace/api.ts';
import { sectionOf } from '../forms/sections.ts';
import { fingerprint } from '../forms/values.ts';
import {
  cadExtensions,
  fileName,
  fileStem,
  hasExtension,
  partExtensions,
  tableExtensions,
  withoutExtension,
} from '../text/paths.ts';
import { useDialogs } from './dialogs.ts';
import { useDraft } from './draft.ts';
import { useMessages } from './messages.ts';
import { usePreview } from './preview.ts';
import { rememberedPerProject, useProject } from './project.ts';
import { remembered } from './remembered.ts';
import { ask, bridge } from './workspace.ts';

const caseExtensions = ['json', 'jsonc', ...tableExtensions];
const importFilters: FileChoice['filters'] = [
  { name: 'Drawings and meshes', extensions: partExtensions },
  { name: 'Airfoils', extensions: tableExtensions },
  { name: 'CAD files, to be converted first', extensions: cadExtensions },
];
/** Half of what one call may hold, and enough for the workspace to see that a file is too long for a case. */
const partBytes = 8 * 2 ** 20;

/** A file on the workspace's disk, or one that a browser has given the page. */
type Source = { path: string } | File;
const nameOf = (source: Source): string => (source instanceof File ? source.name : fileName(source.path));

/** Sends all but the last part of a drawing or mesh ahead. Of any other file, the start is enough. */
async function contentsOf(file: File): Promise<FileContents> {
  const { name, size } = file;
  for (let offset = 0; ; offset += partBytes) {
    const part = {
      name,
      offset,
      bytes: new Uint8Array(await file.slice(offset, offset + partBytes).arrayBuffer()),
    };
    if (offset + partBytes >= size || !hasExtension(name, partExtensions)) return part;
    await ask('sendPart', part);
  }
}

export const useFiles = defineStore('files', () => {
  const [project, draft, preview] = [useProject(), useDraft(), usePreview()];
  const [dialogs, messages] = [useDialogs(), useMessages()];
  /** The fingerprint of the case as it was opened. */
  const original = remembered('original', '');
  /** What the last import said, and the fingerprint of the geometry that it made. */
  const imported = rememberedPerProject<{ of: string; notices: string[] } | null>('imported', null);
  const geometry = computed(() => fingerprint([project.entry?.case.geometry, project.entry?.case.unit]));
  const repairs = computed(() => (imported.value?.of === geometry.value ? imported.value.notices : []));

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

  async function adopt(open: () => Promise<ProjectState>): Promise<void> {
    await project.replace(open);
    original.value = fingerprint(project.entry?.case);
    // What an airfoil needs first is its Mach number and incidence.
    if (project.entry?.case.geometry.kind === 'airfoil') draft.section = sectionOf(['physics']).title;
  }

  async function replace(open: () => Promise<ProjectState>): Promise<void> {
    if (await mayLeave()) await adopt(open);
  }

  const create = (request: Parameters<WorkspaceApi['newProject']>[0]): Promise<void> =>
    replace(() => ask('newProject', request));

  /** What a new part needs first is its boundary conditions. */
  async function read(source: Source, work: () => Promise<unknown>): Promise<void> {
    const notices = await messages.during(`Reading ${nameOf(source)}…`, work);
    imported.value = { of: geometry.value, notices };
    draft.section = sectionOf(['physics']).title;
  }

  async function openSource(source: Source): Promise<void> {
    const request = async (): Promise<ProjectState> =>
      source instanceof File ? ask('openContents', await contentsOf(source)) : ask('openProject', source);
    if (!hasExtension(nameOf(source), partExtensions)) return replace(request);
    if (await mayLeave()) await read(source, () => adopt(request));
  }

  async function importSource(source: Source): Promise<void> {
    const caseId = project.entry?.id;
    if (caseId === undefined || project.browsing) return openSource(source);
    if (!(await draft.flush()) && draft.problems.some(({ path }) => path[0] !== 'geometry')) {
      await draft.reveal();
      throw new Error('Correct the marked settings first, or discard these edits.');
    }
    await read(source, async () => {
      const file = source instanceof File ? await contentsOf(source) : source;
      project.state = await ask('importGeometry', { caseId, ...file });
    });
    draft.revert();
    preview.retry();
    preview.preferred = true;
  }

  async function open(): Promise<void> {
    const extensions = ['swage', ...caseExtensions, ...partExtensions];
    const chosen = await dialogs.chooseFile({
      mode: 'open',
      title: 'Open a project, a case or a geometry',
      filters: [{ name: 'Projects, cases and geometries', extensions }],
    });
    if (chosen !== null) await openSource({ path: chosen });
  }

  async function importFile(): Promise<void> {
    const chosen = await dialogs.chooseFile({
      mode: 'open',
      title: 'Import a geometry',
      filters: importFilters,
    });
    if (chosen !== null) await importSource({ path: chosen });
  }

  /** A browser tells a page what a dropped file holds, but not where it lies. */
  async function openDropped([file, ...others]: File[]): Promise<void> {
    if (others.length > 0) throw new Error('Drop one file at a time.');
    const [{ name }, place] = [file, (await bridge()).pathOf?.(file)];
    const source = place ? { path: place } : file;
    if (hasExtension(name, cadExtensions)) return importSource(source);
    if (!place && !hasExtension(name, [...caseExtensions, ...partExtensions]))
      throw new Error(
        `Only a case, a drawing, a mesh or an airfoil can be dropped here. Use Open for ${name}.`,
      );
    if (!hasExtension(name, partExtensions) || !project.entry || project.browsing) return openSource(source);
    const answer = await dialogs.confirm({
      title: `Import ${name}`,
      detail:
        'It can start a new project, or replace the geometry of this case. Boundaries whose names it shares then keep their conditions.',
      answers: ['New project', 'Use in this case'],
    });
    if (answer !== null) await (answer === 'New project' ? openSource : importSource)(source);
  }

  return { path, stem, unsavedWork, repairs, create, open, importFile, openDropped, save, saveAs };
});
