/** `swage ui` and `npm start`: the desktop application where it can run, and otherwise the browser host. */
import { join, resolve } from 'node:path';
import { runDesktop } from '../electron/runtime.ts';
import { dispatch } from '../workspace/dispatch.ts';
import { rendererFolder } from '../workspace/locations.ts';
import { stopSignals } from '../workspace/solver-process.ts';
import { userFolders } from '../workspace/user-folders.ts';
import { Workspace } from '../workspace/workspace.ts';
import { hasDisplay, openInBrowser } from './desktop.ts';
import { startHost } from './host.ts';

export interface UiOptions {
  project?: string;
  browser: boolean;
  /** Only the browser host has a port, so naming one asks for it. */
  port?: number;
  threads?: number;
  json: boolean;
}

async function withWorkspace(
  options: UiOptions,
  work?: (workspace: Workspace) => Promise<void>,
): Promise<void> {
  const workspace = new Workspace({ threads: options.threads, folders: userFolders() });
  try {
    if (options.project !== undefined) await workspace.openProject({ path: resolve(options.project) });
    await work?.(workspace);
  } finally {
    await workspace.dispose();
  }
}

/** The handlers stay: under npm one Ctrl-C arrives twice, and the second must not cut the shutdown short. */
const stopSignal = (): Promise<unknown> =>
  new Promise((stop) => stopSignals.forEach((signal) => process.on(signal, stop)));

async function serve(workspace: Workspace, { browser, port, json }: UiOptions): Promise<void> {
  const host = await startHost({
    rendererFolder,
    port,
    call: (name, request) => dispatch(workspace, name, request),
  });
  workspace.onEvent((event) => host.broadcast(event));
  const stopped = stopSignal();
  console.error('Swage is at the address below, for this computer only. Press Ctrl-C to stop it.');
  console.log(json ? JSON.stringify({ url: host.url }) : host.url);
  if (browser && !json && process.stdout.isTTY && hasDisplay()) openInBrowser(host.singleUseUrl);
  await stopped;
  await host.close();
}

/** Returns the reason, if there can be no desktop window. */
async function openWindow(options: UiOptions): Promise<string | undefined> {
  if (!hasDisplay()) return 'There is no display for an Electron window';
  // A project that cannot be opened is reported here, where it was named.
  await withWorkspace(options);
  return runDesktop(join(rendererFolder, '../..'), [
    ...(options.threads === undefined ? [] : [`--threads=${options.threads}`]),
    ...(options.project === undefined ? [] : [resolve(options.project)]),
  ]);
}

/** Returns when the window has been closed or the host stopped. */
export async function openUi(options: UiOptions): Promise<void> {
  if (!options.browser && options.port === undefined) {
    const obstacle = await openWindow(options);
    if (obstacle === undefined) {
      if (options.json) console.log(JSON.stringify({ url: null }));
      return;
    }
    console.error(`${obstacle}, so the same application is served to your browser instead.`);
  }
  await withWorkspace(options, (workspace) => serve(workspace, options));
}
