/** New, open, import and save. */
import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { FileChoice, FileContents, ProjectState, WorkspaceApi } from '../../main/workspace/api.ts';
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
import { useContents } from './contents.ts';
import { useDialogs } from './dialogs.ts';
import { useDraft } from './draft.ts';
import { useMessages } from './messages.ts';
import { usePreview } from './preview.ts';
import { rememberedPerCase, useProject } from './project.ts';
import { useRecent } from './recent.ts';
import { useStart } from './start.ts';
import { useSteps } from './steps.ts';
import { ask, bridge } from './workspace.ts';

const jsonExtensions = ['json', 'jsonc'];
const caseExtensions = [...jsonExtensions, ...tableExtensions];
const caseFilters = [{ name: 'Cases and geometries', extensions: [...caseExtensions, ...partExtensions] }];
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

const sent = async (source: Source): Promise<FileContents | { path: string }> =>
  source instanceof File ? contentsOf(source) : source;

export const useFiles = defineStore('files', () => {
  const [project, draft, preview] = [useProject(), useDraft(), usePreview()];
  const [contents, recent, steps] = [useContents(), useRecent(), useSteps()];
  const [dialogs, messages] = [useDialogs(), useMessages()];
  /** What the last import said, and the fingerprint of the geometry that it made. */
  const imported = rememberedPerCase<{ of: string; notices: string[] } | null>('imported', null);
  const geometry = computed(() => fingerprint([project.entry?.case.geometry, project.entry?.case.unit]));
  const repairs = computed(() => (imported.value?.of === geometry.value ? imported.value.notices : []));

  const path = computed(() => project.state?.path);
  const stem = computed(() =>
    path.value ? withoutExtension(fileName(path.value)) : fileStem(project.entry?.case.name ?? ''),
  );
  const unsavedWork = computed(() => project.state?.unsaved !== undefined || (!path.value && !draft.settled));

  async function confirmSaved(): Promise<void> {
    if (await draft.flush()) messages.note(`Saved in ${path.value}`);
    else messages.note(`Saved in ${path.value}, with edits that still have errors.`);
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
    project.state = await ask('saveProjectAs', {
      path: complete ? chosen : `${chosen}.swage`,
      overwrite: complete,
    });
    await confirmSaved();
  }

  const save = (): Promise<void> => (path.value ? confirmSaved() : saveAs());

  /** Null if the user would rather stay. */
  async function leave(): Promise<'keep' | 'discard' | null> {
    if (!project.state) return 'keep';
    await draft.flush();
    const queued = project.queue.length > 0 ? ', and the queue will be emptied' : '';
    const stops = project.running ? `The run in progress will stop${queued}. ` : '';
    if (unsavedWork.value) {
      const answer = await dialogs.confirm({
        title: 'Save this project first?',
        detail: `Its settings and runs are in no file yet. ${stops}`,
        answers: ['Discard', 'Save…'],
      });
      if (answer !== 'Save…') return answer === null ? null : 'discard';
      await saveAs();
      return path.value === undefined ? null : leave();
    }
    if (!stops) return 'keep';
    const answer = await dialogs.confirm({ title: 'Leave this project?', detail: stops, answers: ['Leave'] });
    return answer === null ? null : 'keep';
  }

  /** What an airfoil, a drawing or a mesh needs first is its flow or its boundary conditions. */
  async function read(source: Source, work: () => Promise<unknown>): Promise<void> {
    if (hasExtension(nameOf(source), [...jsonExtensions, 'swage'])) return void (await work());
    const notices = await messages.during(`Reading ${nameOf(source)}…`, work);
    imported.value = { of: geometry.value, notices };
    steps.step = 'Physics';
  }

  /** Work is discarded only once its successor is open. */
  async function replace(open: () => Promise<ProjectState>, source?: Source): Promise<void> {
    const fate = await leave();
    if (fate === null) return;
    const id = project.state?.unsaved?.id;
    const adopt = async (): Promise<void> => void (project.state = await open());
    try {
      await (source ? read(source, adopt) : adopt());
      if (fate === 'discard' && id !== undefined) await ask('discardUnsaved', { id });
    } finally {
      void recent.refresh();
    }
  }

  const create = (request: Parameters<WorkspaceApi['newProject']>[0]): Promise<void> =>
    replace(() => ask('newProject', request));
  const recover = (id: string): Promise<void> => replace(() => ask('recoverProject', { id }));

  const openSource = (source: Source): Promise<void> =>
    replace(
      async () =>
        source instanceof File ? ask('openContents', await contentsOf(source)) : ask('openProject', source),
      source,
    );

  /** Such as a recent project. The one that is open only comes to the front. */
  async function openPath(chosen: string): Promise<void> {
    if (chosen === path.value) project.browsing = false;
    else await openSource({ path: chosen });
  }

  const addSource = (source: Source): Promise<void> =>
    read(source, async () => contents.addCase(await sent(source)));

  async function importSource(source: Source): Promise<void> {
    const { caseId } = project;
    if (caseId === undefined || project.browsing) return openSource(source);
    if (!(await draft.flush()) && draft.problems.some(({ path }) => path[0] !== 'geometry')) {
      await draft.reveal();
      throw new Error('Correct the marked settings first, or discard these edits.');
    }
    const work = async (): Promise<ProjectState> =>
      ask('importGeometry', { caseId, ...(await sent(source)) });
    await read(source, () => draft.change(caseId, `Import ${nameOf(source)}`, work));
    preview.retry();
    preview.preferred = true;
  }

  /** Adds a case to the project, from a file that the user chooses. */
  async function addFile(filters = caseFilters): Promise<void> {
    const chosen = await dialogs.chooseFile({
      mode: 'open',
      title: 'Add a case from a file',
      filters,
    });
    if (chosen !== null) await addSource({ path: chosen });
  }

  async function open(): Promise<void> {
    const extensions = ['swage', ...caseExtensions, ...partExtensions];
    const chosen = await dialogs.chooseFile({
      mode: 'open',
      title: 'Open a project, a case or a geometry',
      filters: [{ name: 'Projects, cases and geometries', extensions }],
    });
    if (chosen !== null) await openPath(chosen);
  }

  async function importFile(filters = importFilters): Promise<void> {
    const chosen = await dialogs.chooseFile({
      mode: 'open',
      title: 'Import a geometry',
      filters,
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
    if (useStart().adding && !hasExtension(name, ['swage'])) return addSource(source);
    if (hasExtension(name, ['swage']) || !project.entry || project.browsing) return openSource(source);
    const isGeometry = !hasExtension(name, jsonExtensions);
    const uses = {
      'New project': openSource,
      'New case': addSource,
      ...(isGeometry && { 'Use in this case': importSource }),
    };
    const answer = await dialogs.confirm({
      title: `Import ${name}`,
      detail: isGeometry
        ? 'It can start a new project or a new case, or replace the geometry of this case. Boundaries whose names it shares then keep their conditions.'
        : 'It can start a new project, or become a case of this one.',
      answers: Object.keys(uses),
    });
    await Object.entries(uses).find(([title]) => title === answer)?.[1](source);
  }

  return {
    path,
    stem,
    unsavedWork,
    repairs,
    create,
    open,
    openPath,
    recover,
    addFile,
    importFile,
    openDropped,
    save,
    saveAs,
  };
});
