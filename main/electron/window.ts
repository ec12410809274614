/** The one window, and its line to the workspace. */
import { join } from 'node:path';
import { BrowserWindow, ipcMain, nativeTheme, type IpcMainInvokeEvent } from 'electron';
import { z } from 'zod';
import { dispatch } from '../workspace/dispatch.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { channels } from './channels.ts';
import { pageAddress } from './confinement.ts';
import { chooseFile } from './dialogs.ts';
import { asLastLeft, theme } from './frame.ts';
import { pageMenus, setMenus } from './menus.ts';

const fileChoice = z.strictObject({
  mode: z.enum(['open', 'save']),
  title: z.string(),
  suggestedName: z.string().optional(),
  filters: z.array(z.strictObject({ name: z.string(), extensions: z.array(z.string()) })),
});

function connect(window: BrowserWindow, workspace: Workspace): void {
  const { webContents } = window;
  function checkSender({ senderFrame }: IpcMainInvokeEvent): void {
    if (senderFrame !== webContents.mainFrame || !senderFrame.url.startsWith(pageAddress)) {
      throw new Error("Only Swage's own page may use the workspace");
    }
  }
  const handle = (channel: string, answer: (...values: unknown[]) => unknown): void =>
    ipcMain.handle(channel, (event, ...values: unknown[]) => {
      checkSender(event);
      return answer(...values);
    });
  handle(channels.call, (name, request) => dispatch(workspace, name, request));
  handle(channels.chooseFile, (choice) => chooseFile(window, fileChoice.parse(choice)));
  handle(channels.setMenus, (menus) => setMenus(pageMenus.parse(menus), webContents));
  handle(channels.setTheme, (chosen) => void (nativeTheme.themeSource = theme.parse(chosen)));
  workspace.onEvent((event) => {
    if (!window.isDestroyed()) webContents.send(channels.event, event);
  });
}

export function createWindow(workspace: Workspace): BrowserWindow {
  const window = asLastLeft(
    (bounds) =>
      new BrowserWindow({
        title: 'Swage',
        icon: join(import.meta.dirname, '../resources/icons/icon.png'),
        ...bounds,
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
      }),
  );
  setMenus([], window.webContents);
  connect(window, workspace);
  return window;
}
