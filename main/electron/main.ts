/** Electron's main process: `Swage [--threads=N] [PROJECT]`. */
import { resolve } from 'node:path';
import { app } from 'electron';
import { rendererFolder } from '../workspace/locations.ts';
import { Workspace } from '../workspace/workspace.ts';
import { confineApplication, confineSession, pageAddress } from './confinement.ts';
import { mayLeaveProject, showError } from './dialogs.ts';
import { createWindow } from './window.ts';

/** Unpackaged, the first operand is the application's own folder. */
const operands = process.argv.slice(1).filter((argument) => !argument.startsWith('-'));
let firstProject = operands.at(process.defaultApp ? 1 : 0);
let openFile = (path: string): void => void (firstProject = path);

async function start(): Promise<void> {
  confineSession(rendererFolder);
  const threads = Number(app.commandLine.getSwitchValue('threads'));
  const workspace = new Workspace({
    threads: Number.isInteger(threads) && threads > 0 ? threads : undefined,
  });
  const window = createWindow(workspace);

  async function open(path: string): Promise<void> {
    await workspace
      .openProject({ path: resolve(path) })
      .catch((error: unknown) => showError('The project could not be opened', error));
  }

  let leaving = false;
  /** One question at a time, however often the user presses Close. */
  function leaveProject(then: () => Promise<void>): void {
    if (leaving) return;
    leaving = true;
    mayLeaveProject(window, workspace)
      .then((agreed) => (agreed ? then() : undefined))
      .catch((error: unknown) => showError('The project could not be closed', error))
      .finally(() => (leaving = false));
  }

  window.on('close', (event) => {
    event.preventDefault();
    leaveProject(async () => {
      await workspace.dispose();
      window.destroy();
    });
  });
  openFile = (path): void => leaveProject(() => open(path));

  if (firstProject !== undefined) await open(firstProject);
  await window.loadURL(pageAddress);
}

confineApplication();
// macOS names a double-clicked file by this event, which may come before the application is ready.
app.on('open-file', (event, path) => {
  event.preventDefault();
  openFile(path);
});
app.on('window-all-closed', () => app.quit());
// Electron is not ready until this module has been evaluated, so a top-level await would hang.
app
  .whenReady()
  .then(start)
  .catch((error: unknown) => {
    showError('Swage could not start', error);
    app.exit(1);
  });
