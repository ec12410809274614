/** Electron's main process and preload script on the real workspace, with a mock in place of Electron. */
import { EventEmitter } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { mayLeaveProject } from '../../main/electron/dialogs.ts';
import type { Bridge, WorkspaceEvent } from '../../main/workspace/api.ts';

type Handler = (...args: unknown[]) => unknown;

function mockElectron(isFirst = true) {
  const handlers = new Map<string, Handler>();
  const page = {
    swage: undefined,
    document: { querySelector: () => ({}) },
    Worker: class extends EventTarget {},
  };
  const ipcRenderer = Object.assign(new EventEmitter(), {
    invoke: async (channel: string, ...args: unknown[]) =>
      handlers.get(channel)!({ senderFrame: contents.mainFrame }, ...structuredClone(args)),
  });
  const contents = Object.assign(new EventEmitter(), {
    mainFrame: { url: '' },
    setWindowOpenHandler: vi.fn(),
    undo: vi.fn(),
    executeJavaScript: async (code: string) => runInNewContext(code, page),
    send: (channel: string, message: unknown) => ipcRenderer.emit(channel, {}, structuredClone(message)),
  });
  const window = Object.assign(new EventEmitter(), {
    webContents: contents,
    loadURL: vi.fn(async (url: string) => void (contents.mainFrame.url = url)),
    destroy: vi.fn(),
    isDestroyed: () => false,
    isMinimized: () => true,
    restore: vi.fn(),
    focus: vi.fn(),
    maximize: vi.fn(),
    isMaximized: () => true,
    getNormalBounds: () => ({ x: 2500, y: 40, width: 1000, height: 1200 }),
  });
  const app = Object.assign(new EventEmitter(), {
    enableSandbox: vi.fn(),
    setPath: vi.fn(),
    quit: vi.fn(),
    exit: vi.fn(),
    requestSingleInstanceLock: vi.fn(() => isFirst),
    whenReady: async () => {},
    commandLine: { getSwitchValue: () => '1', hasSwitch: (name) => process.argv.includes(`--${name}`) },
  });
  return {
    handlers,
    page,
    window,
    app,
    ipcRenderer,
    ipcMain: { handle: (channel: string, handler: Handler) => handlers.set(channel, handler) },
    BrowserWindow: vi.fn(function () {
      app.emit('web-contents-created', {}, contents);
      return window;
    }),
    Menu: { setApplicationMenu: vi.fn(), buildFromTemplate: vi.fn((template) => template) },
    nativeTheme: { themeSource: 'system' },
    screen: { getDisplayMatching: () => ({ workArea: { x: 0, y: 30, width: 1920, height: 1050 } }) },
    contextBridge: { exposeInMainWorld: vi.fn((name, value) => (page[name] = value)) },
    webUtils: { getPathForFile: ({ name }: File) => `/dropped/${name}` },
    protocol: { registerSchemesAsPrivileged: vi.fn(), handle: vi.fn() },
    session: {
      defaultSession: {
        setPermissionRequestHandler: vi.fn(),
        setPermissionCheckHandler: vi.fn(),
        setDevicePermissionHandler: vi.fn(),
      },
    },
    dialog,
  };
}

const dialog = vi.hoisted(() => ({
  showMessageBox: vi.fn(),
  showErrorBox: vi.fn(),
  showOpenDialog: vi.fn(),
  showSaveDialog: vi.fn(),
}));
vi.mock('electron', () => ({ dialog }));

const folder = mkdtempSync(join(tmpdir(), 'swage-electron-'));
afterAll(() => rmSync(folder, { recursive: true }));

const press = (button: string) =>
  dialog.showMessageBox.mockImplementationOnce(async (_, { buttons }) => ({
    response: buttons.indexOf(button),
  }));

async function launch(args: string[], isFirst = true, electron = mockElectron(isFirst)) {
  vi.resetModules();
  vi.doMock('electron', () => electron);
  process.argv = ['swage', ...args];
  await import('../../main/electron/main.ts');
  return electron;
}

async function start(...args: string[]) {
  const electron = await launch(args);
  await import('../../main/electron/preload.ts');
  await vi.waitUntil(() => electron.window.loadURL.mock.calls.length > 0, 60_000);
  const bridge: Required<Bridge> = electron.contextBridge.exposeInMainWorld.mock.calls[0][1];
  async function close() {
    electron.window.emit('close', { preventDefault() {} });
    await vi.waitUntil(() => electron.window.destroy.mock.calls.length > 0, 60_000);
  }
  onTestFinished(close);
  return { ...electron, bridge, close };
}

describe('the desktop application', () => {
  it('tells the page where a dropped file lies', async () => {
    const { bridge } = await start();
    expect(bridge.pathOf(new File([], 'foil.dat'))).toBe('/dropped/foil.dat');
  });

  it('confines the page', async () => {
    const { app, BrowserWindow, window, session } = await start();
    expect(app.enableSandbox).toHaveBeenCalled();
    expect(BrowserWindow.mock.calls).toMatchObject([
      [{ webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false } }],
    ]);
    expect(window.webContents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' });
    for (const name of ['will-navigate', 'will-frame-navigate', 'will-attach-webview']) {
      const preventDefault = vi.fn();
      window.webContents.emit(name, { preventDefault });
      expect(preventDefault).toHaveBeenCalled();
    }
    const answer = vi.fn();
    session.defaultSession.setPermissionRequestHandler.mock.calls[0][0]({}, 'media', answer);
    expect(answer).toHaveBeenCalledWith(false);
    expect(session.defaultSession.setPermissionCheckHandler.mock.calls[0][0]()).toBe(false);
  });

  it('does not insist on a sandbox that its launcher has turned off', async () => {
    expect((await start('--no-sandbox')).app.enableSandbox).not.toHaveBeenCalled();
  });

  it('serves the renderer under its content policy, and no other file', async () => {
    const { protocol, window } = await start();
    const load = (url: string): Promise<Response> => protocol.handle.mock.calls[0][1]({ url });
    const page = await load(window.webContents.mainFrame.url);
    expect(await page.text()).toContain('<script');
    expect(page.headers.get('content-security-policy')).toContain("default-src 'none'");
    for (const url of ['swage://app/..%2Fcli.js', 'swage://app/../cli.js', 'swage://other/']) {
      expect((await load(url)).status).toBe(404);
    }
  });

  it('answers only its own main frame', async () => {
    const { handlers, window, bridge } = await start();
    for (const handler of handlers.values()) {
      for (const senderFrame of [null, { ...window.webContents.mainFrame }]) {
        expect(() => handler({ senderFrame }, 'examples', {})).toThrow('own page');
      }
    }
    window.webContents.mainFrame.url = 'about:blank';
    await expect(bridge.call('examples', {})).rejects.toThrow('own page');
  });

  it('saves through the system dialog, and opens a project named at the start or by the system', async () => {
    const [first, second] = ['first.swage', 'second.swage'].map((name) => join(folder, name));
    const saving = await start();
    const events: WorkspaceEvent[] = [];
    saving.bridge.onEvent((event) => events.push(event));
    await saving.bridge.call('newProject', { example: 'bypass' });
    expect(events).toMatchObject([{ kind: 'project' }]);
    const choice = { mode: 'save' as const, title: 'Save', filters: [] };
    dialog.showSaveDialog.mockResolvedValueOnce({ canceled: true, filePath: '' });
    expect(await saving.bridge.chooseFile(choice)).toBeNull();
    for (const filePath of [first, second]) {
      dialog.showSaveDialog.mockResolvedValueOnce({ canceled: false, filePath });
      await saving.bridge.call('saveProjectAs', { path: (await saving.bridge.chooseFile(choice))! });
    }
    await saving.close();

    const { app, bridge, window } = await start('--threads=1', pathToFileURL(first).href);
    expect(await bridge.call('project', {})).toMatchObject({ value: { path: first } });
    app.emit('open-file', { preventDefault() {} }, second);
    await expect
      .poll(() => bridge.call('project', {}), { timeout: 60_000 })
      .toMatchObject({ value: { path: second } });

    const late = await launch([relative('.', first)], false);
    await vi.waitUntil(() => late.app.quit.mock.calls.length > 0);
    expect(late.BrowserWindow).not.toHaveBeenCalled();
    app.emit('second-instance', {}, [], '/', ...late.app.requestSingleInstanceLock.mock.calls[0]);
    await expect
      .poll(() => bridge.call('project', {}), { timeout: 60_000 })
      .toMatchObject({ value: { path: first } });
    expect(window.restore).toHaveBeenCalled();
  });

  it('comes back with its theme, and on a screen that is still there', async () => {
    const before = await start();
    before.bridge.setTheme('dark');
    expect(before.nativeTheme.themeSource).toBe('dark');
    await before.close();
    const { nativeTheme, BrowserWindow, window } = await start();
    expect(nativeTheme.themeSource).toBe('dark');
    expect(BrowserWindow.mock.calls).toMatchObject([[{ x: 920, y: 30, width: 1000, height: 1050 }]]);
    expect(window.maximize).toHaveBeenCalled();
  });

  it.each(['linux', 'darwin'])(
    "shows the page's menus on %s, and leaves shortcuts to the page",
    async (system) => {
      const { bridge, Menu, window } = await start();
      const commands = [];
      bridge.onCommand((id) => commands.push(id));
      const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue(system);
      const recent = { title: 'Open Recent', items: [{ id: 'recent:0', title: 'R&D.swage', enabled: true }] };
      bridge.setMenus([
        {
          title: 'File',
          items: [recent, 'separator', { id: 'save', title: 'Save', enabled: false, keys: 'Ctrl+S' }],
        },
        { title: 'Edit', items: [{ id: 'undo', title: 'Undo', enabled: true, keys: 'Ctrl+Z' }] },
        { title: 'Help', items: [] },
      ]);
      platform.mockRestore();
      const [bar] = Menu.setApplicationMenu.mock.lastCall;
      expect(bar.map(({ role, label }) => role ?? label)).toEqual(
        system === 'darwin' ? ['appMenu', 'File', 'Edit', 'windowMenu', 'help'] : ['&File', '&Edit', '&Help'],
      );
      const [file, edit] = bar.filter(({ label }) => label).map(({ submenu }) => submenu);
      expect(file[2]).toMatchObject({
        enabled: false,
        accelerator: 'CmdOrCtrl+S',
        registerAccelerator: false,
      });
      expect(file[0].submenu[0].label).toBe('R&&D.swage');
      expect(edit).toContainEqual({ role: 'paste' });
      file[0].submenu[0].click({}, window, {});
      edit[0].click({}, window, { triggeredByAccelerator: true });
      expect(commands).toEqual(['recent:0']);
      expect(window.webContents.undo).toHaveBeenCalledOnce();
    },
  );

  it('still opens when its project does not', async () => {
    await start(join(folder, 'absent.swage'));
    expect(dialog.showErrorBox).toHaveBeenLastCalledWith(
      expect.any(String),
      expect.stringContaining('absent.swage'),
    );
  });

  it('asks before it stops a run, and keeps an unsaved project for recovery', async () => {
    const { bridge, close } = await start();
    const created = await bridge.call('newProject', { example: 'heated-section' });
    await bridge.call('startRun', { caseId: created.ok ? created.value.cases[0].id : NaN, kind: 'optimize' });
    press('Stop');
    await close();
    expect(dialog.showMessageBox.mock.lastCall[1].message).toBe('Stop the run in progress?');
    expect(await (await start()).bridge.call('recentProjects', {})).toMatchObject({
      value: { unsaved: [{ cases: 1, runs: 1 }] },
    });
  });
});

describe('the smoke test', () => {
  async function exitStatus(spoil = (_) => {}) {
    const electron = mockElectron();
    const home = process.env.SWAGE_HOME;
    electron.window.loadURL.mockImplementation(async (url) => {
      electron.window.webContents.mainFrame.url = url;
      await import('../../main/electron/preload.ts');
      spoil(electron);
    });
    await launch(['--smoke-test'], true, electron);
    await vi.waitUntil(() => electron.app.exit.mock.calls.length > 0, 120_000);
    expect(process.env.SWAGE_HOME).not.toBe(home);
    expect(existsSync(process.env.SWAGE_HOME)).toBe(false);
    return electron.app.exit.mock.calls.flat();
  }

  it('solves and exports through the bridge, in a home of its own', async () => {
    expect(await exitStatus()).toEqual([0]);
  });

  it.each([
    ['no bridge', ({ page }) => delete page.swage],
    ['an empty page', ({ page }) => (page.document.querySelector = () => null)],
    [
      'a dead page',
      ({ window: { webContents } }) => {
        webContents.executeJavaScript = () => new Promise(() => {});
        webContents.emit('render-process-gone', {}, { reason: 'oom' });
      },
    ],
  ])('fails with %s', async (_, spoil) => expect(await exitStatus(spoil)).toEqual([1]));
});

describe('leaving a project', () => {
  const mayLeave = (path: string | undefined, status: string) =>
    mayLeaveProject(
      {} as never,
      {
        project: async () => ({ path, unsaved: path ? undefined : {}, runs: [{ status }], queue: [] }),
        saveProjectAs: () => Promise.reject(new Error('The disk is full')),
      } as never,
    );

  it.each([
    ['a.swage', 'running', 'Stop', true],
    ['a.swage', 'running', 'Cancel', false],
    [undefined, 'converged', 'Discard', true],
    [undefined, 'converged', 'Cancel', false],
  ])('at %s with a %s run follows the answer %s', async (path, status, answer, leaves) => {
    press(answer);
    expect(await mayLeave(path, status)).toBe(leaves);
  });

  it('needs no question when all is saved', async () => {
    dialog.showMessageBox.mockClear();
    expect(await mayLeave('a.swage', 'converged')).toBe(true);
    expect(dialog.showMessageBox).not.toHaveBeenCalled();
  });

  it.each([true, false])('is called off when the save is cancelled (%s) or fails', async (canceled) => {
    press('Save…');
    dialog.showSaveDialog.mockResolvedValueOnce({ canceled, filePath: 'a.swage' });
    expect(await mayLeave(undefined, 'converged')).toBe(false);
  });
});
