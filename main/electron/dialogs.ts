import { dialog, type BrowserWindow } from 'electron';
import type { FileChoice } from '../workspace/api.ts';
import type { Workspace } from '../workspace/workspace.ts';

export async function chooseFile(window: BrowserWindow, choice: FileChoice): Promise<string | null> {
  const { mode, title, filters, suggestedName } = choice;
  if (mode === 'open') {
    const { canceled, filePaths } = await dialog.showOpenDialog(window, {
      title,
      filters,
      properties: ['openFile'],
    });
    return canceled ? null : filePaths[0];
  }
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title,
    filters,
    ...(suggestedName && { defaultPath: suggestedName }),
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  return canceled ? null : filePath;
}

export function showError(title: string, error: unknown): void {
  dialog.showErrorBox(title, error instanceof Error ? error.message : String(error));
}

async function ask(
  window: BrowserWindow,
  message: string,
  detail: string,
  choices: string[],
): Promise<string> {
  const buttons = [...choices, 'Cancel'];
  const options = {
    type: 'warning' as const,
    message,
    detail,
    buttons,
    cancelId: choices.length,
    noLink: true,
  };
  return buttons[(await dialog.showMessageBox(window, options)).response];
}

/** Whether the open project may be closed. It asks if that would stop a run, or lose work that could not be kept for recovery. */
export async function mayLeaveProject(window: BrowserWindow, workspace: Workspace): Promise<boolean> {
  const project = await workspace.project({});
  if (!project) return true;
  const running = project.runs.some(({ status }) => status === 'running');

  if (!project.unsaved || project.unsaved.id !== undefined) {
    if (!running) return true;
    const detail = [
      project.unsaved
        ? 'The start screen will offer this project again.'
        : 'Finished iterations are in the project file.',
      'An optimization can be resumed.',
      ...(project.queue.length > 0 ? ['The queue will be emptied.'] : []),
    ].join(' ');
    return (await ask(window, 'Stop the run in progress?', detail, ['Stop'])) === 'Stop';
  }

  const detail = `${running ? 'The run in progress will stop. ' : ''}Its cases and runs are lost unless you save them.`;
  const answer = await ask(window, 'Save this project first?', detail, ['Save…', 'Discard']);
  if (answer !== 'Save…') return answer === 'Discard';
  const path = await chooseFile(window, {
    mode: 'save',
    title: 'Save the project',
    suggestedName: 'project.swage',
    filters: [{ name: 'Swage project', extensions: ['swage'] }],
  });
  if (path === null) return false;
  try {
    await workspace.saveProjectAs({ path, overwrite: true });
    return true;
  } catch (error) {
    showError('The project could not be saved', error);
    return false;
  }
}
