/** Gives the page `window.swage`, and nothing of Electron or Node. It runs in the sandbox. */
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge, WorkspaceEvent } from '../workspace/api.ts';
import { channels } from './channels.ts';

const bridge: Bridge = {
  call: (name, request) => ipcRenderer.invoke(channels.call, name, request),
  onEvent(listener) {
    // Electron's own event object would hand the page the whole of ipcRenderer.
    ipcRenderer.on(channels.event, (_, event: WorkspaceEvent) => listener(event));
  },
  chooseFile: (choice) => ipcRenderer.invoke(channels.chooseFile, choice),
  setMenus: (menus) => void ipcRenderer.invoke(channels.setMenus, menus),
  onCommand: (listener) => void ipcRenderer.on(channels.command, (_, id: string) => listener(id)),
  setTheme: (theme) => void ipcRenderer.invoke(channels.setTheme, theme),
  pathOf: (file) => webUtils.getPathForFile(file),
};

contextBridge.exposeInMainWorld('swage', bridge);
