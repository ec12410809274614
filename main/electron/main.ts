/** Electron's main process: `Swage [--threads=N] [--smoke-test] [PROJECT]`. */
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app } from 'electron';
import { z } from 'zod';
import { rendererFolder } from '../workspace/locations.ts';
import { userFolders } from '../workspace/user-folders.ts';
import { Workspace } from '../workspace/workspace.ts';
import { confineApplication, confineSession, pageAddress } from './confinement.ts';
import { mayLeaveProject, showError } from './dialogs.ts';
import { SmokeTest } from './smoke-test.ts';
import { createWindow } from './window.ts';

/** Unpackaged, the first operand is the application's own folder. */
const operands = process.argv.slice(1).filter((argument) => !argument.startsWith('-'));
const named = operands.at(process.defaultApp ? 1 : 0);
// A Linux desktop may name a double-clicked file by its URL.
let firstProject = named && resolve(named.startsWith('file:///') ? fileURLToPath(named) : named);
const smokeTest = process.argv.includes('--smoke-test') ? new SmokeTest() : undefined;
/** With no path, the window only comes to the front. */
let openFile = (path?: string): void => void (firstProject = path ?? firstProject);

async function start(): Promise<void> {
  confineSession(rendererFolder);
  const threads = Number(app.commandLine.getSwitchValue('threads'));
  const workspace = new Workspace({
    threads: Number.isInteger(threads) && threads > 0 ? threads : undefined,
    folders: userFolders(),
  });
  const window = createWindow(workspace);

  async function open(path: string): Promise<void> {
    await workspace
      .openProject({ path })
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
  openFile = (path): void => {
    if (window.isMinimized()) window.restore();
    window.focus();
    if (path === undefined) return;
    workspace.project({}).then(
      (project) => project?.path === path || leaveProject(() => open(path)),
      () => open(path),
    );
  };

  if (smokeTest) return smokeTest.run(window, workspace);
  if (firstProject) await open(firstProject);
  await window.loadURL(pageAddress);
}

confineApplication();
if (process.env.SWAGE_HOME) {
  // Chromium's caches, and the lock by which a second instance finds the first.
  const folder = join(userFolders().data, 'chromium');
  mkdirSync(folder, { recursive: true });
  app.setPath('userData', folder);
}
// Windows and Linux start another instance for a double-clicked file. Chromium reorders its arguments on the way.
const isFirst = app.requestSingleInstanceLock({ path: firstProject });
app.on('second-instance', (_event, _arguments, _folder, data) =>
  openFile(z.object({ path: z.string() }).safeParse(data).data?.path),
);
// macOS names a double-clicked file by this event, which may come before the application is ready.
app.on('open-file', (event, path) => {
  event.preventDefault();
  openFile(path);
});
app.on('window-all-closed', () => app.quit());
// Electron is not ready until this module has been evaluated, so a top-level await would hang.
app
  .whenReady()
  .then(() => (isFirst ? start() : app.quit()))
  .catch((error: unknown) => {
    if (smokeTest) return smokeTest.fail(error);
    showError('Swage could not start', error);
    app.exit(1);
  });
