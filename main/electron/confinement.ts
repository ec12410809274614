/** What the page may load and do: its own files, and nothing else. */
import { app, protocol, session } from 'electron';
import { rendererPage } from '../browser/pages.ts';

const scheme = 'swage';
export const pageAddress = `${scheme}://app/`;

/** Electron takes these settings only before it is ready. */
export function confineApplication(): void {
  // An AppImage passes this where the system has no sandbox to give, and insisting would leave the window blank.
  if (!app.commandLine.hasSwitch('no-sandbox')) app.enableSandbox();
  protocol.registerSchemesAsPrivileged([
    { scheme, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  app.on('web-contents-created', (_, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-frame-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
}

export function confineSession(rendererFolder: string): void {
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
  session.defaultSession.setDevicePermissionHandler(() => false);
  protocol.handle(scheme, async ({ url }) => {
    if (!url.startsWith(pageAddress)) return new Response(null, { status: 404 });
    const { body, ...head } = await rendererPage(rendererFolder, new URL(url).pathname.slice(1));
    return new Response(body, head);
  });
}
