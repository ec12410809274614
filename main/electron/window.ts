/** The one window, and its line to the workspace. */
import { join } from 'node:path';
import { BrowserWindow, ipcMain, Menu, type IpcMainInvokeEvent } from 'electron';
import { z } from 'zod';
import { dispatch } from '../workspace/dispatch.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { channels } from './channels.ts';
import { pageAddress } from './confinement.ts';
import { chooseFile } from './dialogs.ts';

const fileChoice = z.strictObject({
  mode: z.enum(['open', 'save']),
  title: z.string(),
  suggestedName: z.string().optional(),
  filters: z.array(z.strictObject({ name: z.string(), extensions: z.array(z.string()) })),
});

/** Projects are opened and saved from the page's own toolbar, which the browser host has too. */
function setMenu(): void {
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(process.platform === 'darwin' ? [{ role: 'appMenu' as const }] : []),
      { role: 'fileMenu' },
      { role: 'editMenu' },
      {
        label: 'View',
        submenu: [
          { role: 'resetZoom' },
          { role: 'zoomIn' },
          { role: 'zoomOut' },
          { role: 'togglefullscreen' },
        ],
      },
      { role: 'windowMenu' },
    ]),
  );
}

function connect(window: BrowserWindow, workspace: Workspace): void {
  const { webContents } = window;
  function checkSender({ senderFrame }: IpcMainInvokeEvent): void {
    if (senderFrame !== webContents.mainFrame || !senderFrame.url.startsWith(pageAddress)) {
      throw new Error("Only Swage's own page may use the workspace");
    }
  }
  ipcMain.handle(channels.call, (event, name: unknown, request: unknown) => {
    checkSender(event);
    return dispatch(workspace, name, request);
  });
  ipcMain.handle(channels.chooseFile, (event, choice: unknown) => {
    checkSender(event);
    return chooseFile(window, fileChoice.parse(choice));
  });
  workspace.onEvent((event) => {
    if (!window.isDestroyed()) webContents.send(channels.event, event);
  });
}

export function createWindow(workspace: Workspace): BrowserWindow {
  setMenu();
  const window = new BrowserWindow({
    title: 'Swage',
    icon: join(import.meta.dirname, '../resources/icons/icon.png'),
    width: 1400,
    height: 900,
    minWidth: 900,
    minHeight: 600,
    webPreferences: {
      preload: join(import.meta.dirname, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The spelling checker would download dictionaries.
      spellcheck: false,
    },
  });
  connect(window, workspace);
  return window;
}
